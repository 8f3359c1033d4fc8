package format

import (
	"cmp"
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
	// attributes holds those of the nodes, whose places keys has, and open the nodes that have not ended.
	attributes []*xmlAttribute
	keys       map[string]int
	open       []xmlNode
	// usual is where the text being read goes, if that is an attribute's default.
	usual *[]byte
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
		g.open = append(g.open, xmlNode{id: attribute(element, "id"), values: make([][]byte, len(g.attributes))})
		return g.Reject(g.Node([]byte(attribute(element, "id")), []byte(attribute(element, "label"))))
	case "edge":
		g.edges = append(g.edges, startEdge(element, g.weightName, g.Line))
	case "attributes":
		g.ofEdges = attribute(element, "class") == "edge"
	case "attribute":
		g.declare(attribute(element, "id"), attribute(element, "title"))
	case "default":
		if n := len(g.attributes); n > 0 && !g.ofEdges && parent == "attribute" {
			g.usual = &g.attributes[n-1].usual
		}
	case "attvalue":
		g.setValue(cmp.Or(attribute(element, "for"), attribute(element, "id")), []byte(attribute(element, "value")))
	}
	return nil
}

func (g *gexf) declare(key, title string) {
	if !g.ofEdges {
		g.keys[key], g.attributes = len(g.attributes), append(g.attributes, &xmlAttribute{name: cmp.Or(title, key)})
	} else if g.Offer(title); strings.EqualFold(title, g.weightName) {
		g.weightKey = key
	}
}

// setValue keeps the last of the values that a node's attribute has over time.
func (g *gexf) setValue(key string, value []byte) {
	if n := len(g.edges); n > 0 && g.weightKey != "" && key == g.weightKey {
		g.edges[n-1].raiseWeight(value)
	} else if i, ok := g.keys[key]; ok && n == 0 && len(g.open) > 0 && i < len(g.open[len(g.open)-1].values) {
		g.open[len(g.open)-1].values[i] = value
	}
}

// raiseWeight keeps the greatest of the weights that an edge has over time.
func (e *xmlEdge) raiseWeight(text []byte) {
	old, had := scan.Weight(e.weight)
	if weight, _ := scan.Weight(text); !had || weight > old {
		e.weight = text
	}
}

func (g *gexf) text(data []byte) {
	if g.usual != nil && len(*g.usual) <= report.MaxID {
		*g.usual = append(*g.usual, data...)
	}
}

func (g *gexf) end(name string) error {
	if g.usual = nil; name == "node" {
		g.open[len(g.open)-1].tell(g.Sink, g.attributes)
		g.open = g.open[:len(g.open)-1]
	}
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
