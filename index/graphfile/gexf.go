package graphfile

import "encoding/xml"

// gexf reads GEXF. It takes every node and edge, whatever their times.
type gexf struct {
	*sink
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
		list := gexfList{line: g.line}
		if count, ok := parseCount(attribute(element, "count")); ok {
			list.declared = count
		}
		g.lists = append(g.lists, list)
	case "node":
		return g.reject(g.node([]byte(attribute(element, "id")), []byte(attribute(element, "label"))))
	case "edge":
		return g.xmlEdge(element)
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
		return errShort(list.line, list.declared, list.found, name)
	}
	return nil
}
