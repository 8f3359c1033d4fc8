package format

import (
	"encoding/xml"

	"github.com/cks-graph/cks/index/graphfile/internal/report"
	"github.com/cks-graph/cks/index/graphfile/internal/scan"
	"github.com/cks-graph/cks/index/graphfile/internal/sink"
)

// gexf reads GEXF. It takes every node and edge, whatever their times.
type gexf struct {
	*sink.Sink
	// lists holds the <nodes> and <edges> that have not ended.
	lists []gexfList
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
		return xmlEdge(g.Sink, element)
	}
	return nil
}

func (g *gexf) text([]byte) {}

func (g *gexf) end(name string) error {
	if name != "nodes" && name != "edges" {
		return nil
	}
	list := g.lists[len(g.lists)-1]
	if g.lists = g.lists[:len(g.lists)-1]; list.found < list.declared {
		return report.ErrShort(list.line, list.declared, list.found, name)
	}
	return nil
}
