package format

import (
	"encoding/xml"
	"errors"
	"strings"

	"github.com/cks-graph/cks/index/graphfile/internal/report"
	"github.com/cks-graph/cks/index/graphfile/internal/sink"
)

// graphML reads GraphML. The nodes of nested graphs join the outer one.
type graphML struct {
	*sink.Sink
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
			return report.At(g.Line, "a second graph starts here; save each in a file of its own")
		}
	case name == "node":
		g.open = append(g.open, graphMLNode{id: attribute(element, "id"), line: g.Line})
	case name == "edge":
		return xmlEdge(g.Sink, element)
	case name == "hyperedge":
		return g.Reject(errHyperedge)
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
		node.label = append(node.label, data[:min(len(data), report.MaxID-len(node.label))]...)
	}
}

func (g *graphML) end(name string) error {
	if g.reading = 0; name != "node" {
		return nil
	}
	node := g.open[len(g.open)-1]
	g.open, g.Line = g.open[:len(g.open)-1], node.line
	return g.Reject(g.Node([]byte(node.id), node.label))
}
