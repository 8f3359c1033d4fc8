package format

import (
	"encoding/xml"
	"strings"

	"github.com/cks-graph/cks/index/graphfile/internal/report"
	"github.com/cks-graph/cks/index/graphfile/internal/scan"
	"github.com/cks-graph/cks/index/graphfile/internal/sink"
)

// gexf reads GEXF. It takes every node and edge, whatever their times.
type gexf struct {
	*sink.Sink
	// lists holds the <nodes> and <edges> that have not ended.
	lists []gexfList
	// edges holds those that have not ended.
	edges []xmlEdge
	// weightKey is the id of the edges' attribute called weightName, and ofEdges
	// says that theirs are being declared.
	weightKey, weightName string
	ofEdges               bool
}

type gexfList struct {
	line            int64
	declared, found int64
}

func (g *gexf) start(element xml.StartElement, parent string) error {
	name := element.Name.Local
	if parent == name+"s" && (name == "node" || name == "edge") {
		for i := range g.lists { // a count may include nested nodes
			g.lists[i].found++
		}
	}
	switch name {
	case "nodes", "edges":
		list := gexfList{line: g.Line}
		if count, ok := scan.Count(attribute(element, "count")); ok {
			list.declared = count
		}
		g.lists = append(g.lists, list)
	case "node":
		return g.Reject(g.Node([]byte(attribute(element, "id")), []byte(attribute(element, "label"))))
	case "edge":
		g.edges = append(g.edges, startEdge(element, g.weightName, g.Line))
	case "attributes":
		g.ofEdges = attribute(element, "class") == "edge"
	case "attribute":
		if g.ofEdges && strings.EqualFold(attribute(element, "title"), g.weightName) {
			g.weightKey = attribute(element, "id")
		}
	case "attvalue":
		if n := len(g.edges); n > 0 && g.weightKey != "" && attribute(element, "for") == g.weightKey {
			g.edges[n-1].raiseWeight([]byte(attribute(element, "value")))
		}
	}
	return nil
}

// raiseWeight keeps the greatest of the weights that an edge has over time.
func (e *xmlEdge) raiseWeight(text []byte) {
	old, had := scan.Weight(e.weight)
	if weight, _ := scan.Weight(text); !had || weight > old {
		e.weight = text
	}
}

func (g *gexf) text([]byte) {}

func (g *gexf) end(name string) error {
	if name == "edge" {
		edge := g.edges[len(g.edges)-1]
		g.edges = g.edges[:len(g.edges)-1]
		return edge.add(g.Sink)
	}
	if name != "nodes" && name != "edges" {
		return nil
	}
	list := g.lists[len(g.lists)-1]
	if g.lists = g.lists[:len(g.lists)-1]; list.found < list.declared {
		return report.ErrShort(list.line, list.declared, list.found, name)
	}
	return nil
}
