package graphfile

import (
	"encoding/xml"
	"errors"
	"strings"
)

// graphML reads GraphML. The nodes of nested graphs join the outer one.
type graphML struct {
	*sink
	// labelKeys rates the keys whose data may be a node's label.
	labelKeys map[string]int
	graphs    int
	// open holds the nodes whose elements have not ended.
	open []graphMLNode
	// reading is the rating of the label whose text is being read, or 0.
	reading int
}

type graphMLNode struct {
	id     string
	label  []byte
	rating int
	line   int64
}

// labelRating ranks the attributes that programs keep a node's label in: Gephi's
// label, igraph's name, and yEd's NodeLabel element.
func labelRating(name string) int {
	switch strings.ToLower(name) {
	case "label":
		return 3
	case "name":
		return 2
	case "nodelabel":
		return 1
	}
	return 0
}

func (g *graphML) start(element xml.StartElement, parent string) error {
	g.reading = 0
	switch name := element.Name.Local; {
	case name == "key" && attribute(element, "for") != "edge":
		g.labelKeys[attribute(element, "id")] = labelRating(attribute(element, "attr.name"))
	case name == "graph" && parent == "graphml":
		if g.graphs++; g.graphs > 1 {
			return errorAt(g.line, "a second graph starts here; save each in a file of its own")
		}
	case name == "node":
		g.open = append(g.open, graphMLNode{id: attribute(element, "id"), line: g.line})
	case name == "edge":
		return g.xmlEdge(element)
	case name == "hyperedge":
		return g.reject(errHyperedge)
	case name == "data" && parent == "node":
		key := attribute(element, "key")
		g.startLabel(max(g.labelKeys[key], labelRating(key)))
	case name == "nodelabel" && len(g.open) > 0:
		g.startLabel(labelRating(name))
	}
	return nil
}

var errHyperedge = errors.New("a hyperedge is no edge between two nodes")

func (g *graphML) startLabel(rating int) {
	if node := &g.open[len(g.open)-1]; rating > node.rating {
		node.label, node.rating, g.reading = node.label[:0], rating, rating
	}
}

func (g *graphML) text(data []byte) {
	if g.reading > 0 {
		node := &g.open[len(g.open)-1]
		node.label = append(node.label, data[:min(len(data), maxID-len(node.label))]...)
	}
}

func (g *graphML) end(name string) error {
	if g.reading = 0; name != "node" {
		return nil
	}
	node := g.open[len(g.open)-1]
	g.open, g.line = g.open[:len(g.open)-1], node.line
	return g.reject(g.node([]byte(node.id), node.label))
}
