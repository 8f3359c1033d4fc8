package format

import (
	"cmp"
	"encoding/xml"
	"errors"
	"strings"

	"github.com/cks-graph/cks/index/graphfile/internal/attributes"
	"github.com/cks-graph/cks/index/graphfile/internal/report"
	"github.com/cks-graph/cks/index/graphfile/internal/scan"
	"github.com/cks-graph/cks/index/graphfile/internal/sink"
)

// graphML reads GraphML. The nodes of nested graphs join the outer one.
type graphML struct {
	*sink.Sink
	// labelKeys rates the keys whose data may be a node's label.
	labelKeys map[string]int
	// attributes holds the nodes' other keys, in order, and declared the one being declared, if any.
	attributes []*xmlAttribute
	keys       map[string]int
	declared   *xmlAttribute
	// weightKeys holds the keys whose data is an edge's weight, inWeightKey says
	// that one is being declared, and usual is its default.
	weightKeys  map[string]bool
	inWeightKey bool
	usual       []byte
	weightName  string
	graphs      int
	// inData counts the open <data> elements, whose content is no part of the graph.
	inData int
	// edges holds those whose elements have not ended.
	edges []xmlEdge
	// value is where the text being read goes, if that is a weight or an attribute.
	value *[]byte
	// open holds the nodes whose elements have not ended.
	open []xmlNode
	// reading is the rating of the label whose text is being read, or 0.
	reading int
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
	if g.value != nil && len(g.open) > 0 && len(g.edges) == 0 {
		*g.value = nil // it is markup, as yEd's shapes are
	}
	g.reading, g.value = 0, nil
	switch name := element.Name.Local; {
	case strings.TrimPrefix(name, ":") == "nodelabel" && len(g.open) > 0:
		g.startLabel(labelRating("nodelabel"))
	case name == "data":
		g.startData(attribute(element, "key"), parent)
	case g.inData > 0:
	case name == "key":
		g.declare(attribute(element, "id"), attribute(element, "for"), attribute(element, "attr.name"))
	case name == "default" && parent == "key" && g.inWeightKey:
		g.usual, g.value = nil, &g.usual
	case name == "default" && parent == "key" && g.declared != nil:
		g.value = &g.declared.usual
	case name == "graph" && parent == "graphml":
		if g.graphs++; g.graphs > 1 {
			return report.At(g.Line, "a second graph starts here; save each in a file of its own")
		}
	case name == "node":
		g.open = append(g.open, xmlNode{id: attribute(element, "id"), line: g.Line})
	case name == "edge":
		g.edges = append(g.edges, startEdge(element, g.weightName, g.Line))
	case name == "hyperedge":
		return g.Reject(errHyperedge)
	}
	return nil
}

func (g *graphML) declare(key, owner, name string) {
	if owner != "edge" {
		g.labelKeys[key] = labelRating(name)
	} else {
		g.Offer(name)
	}
	if g.declared = nil; name != "" && labelRating(name) == 0 && scan.IsAmong(cmp.Or(owner, "all"), " node all ") && len(g.attributes) <= attributes.Most {
		g.declared = &xmlAttribute{name: name}
		g.keys[key], g.attributes = len(g.attributes), append(g.attributes, g.declared)
	}
	if g.inWeightKey = owner != "node" && owner != "graph" && strings.EqualFold(name, g.weightName); g.inWeightKey {
		g.weightKeys[key] = true
	}
}

func (g *graphML) startData(key, parent string) {
	switch g.inData++; {
	case g.inData > 1:
	case parent == "node":
		g.startLabel(max(g.labelKeys[key], labelRating(key)))
		if i, ok := g.keys[key]; ok {
			node := &g.open[len(g.open)-1]
			node.values = append(node.values, make([][]byte, max(0, i+1-len(node.values)))...)
			node.values[i], g.value = []byte{}, &node.values[i]
		}
	case parent == "edge" && g.weightKeys[key]:
		g.value = &g.edges[len(g.edges)-1].weight
		*g.value = nil
	}
}

var errHyperedge = errors.New("a hyperedge is no edge between two nodes")

func (g *graphML) startLabel(rating int) {
	if node := &g.open[len(g.open)-1]; rating > node.rating {
		node.label, node.rating, g.reading = node.label[:0], rating, rating
	}
}

func (g *graphML) text(data []byte) {
	if g.value != nil && len(*g.value) <= report.MaxID {
		*g.value = append(*g.value, data...)
	}
	if g.reading > 0 {
		node := &g.open[len(g.open)-1]
		node.label = append(node.label, data[:min(len(data), report.MaxID-len(node.label))]...)
	}
}

func (g *graphML) end(name string) error {
	switch g.reading, g.value = 0, nil; {
	case name == "data":
		g.inData--
	case g.inData > 0:
	case name == "node":
		node := g.open[len(g.open)-1]
		g.open, g.Line = g.open[:len(g.open)-1], node.line
		node.tell(g.Sink, g.attributes)
		return g.Reject(g.Node([]byte(node.id), node.label))
	case name == "edge":
		edge := g.edges[len(g.edges)-1]
		if g.edges = g.edges[:len(g.edges)-1]; len(edge.weight) == 0 {
			edge.weight = g.usual
		}
		return edge.add(g.Sink)
	}
	return nil
}
