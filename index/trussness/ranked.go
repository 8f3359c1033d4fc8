package trussness

import "github.com/cks-graph/cks/index/graph"

// Ranked is a graph whose nodes are renumbered by falling degree, ties in
// their original order, and whose edges are numbered.
type Ranked struct {
	graph.Graph
	// Original is each node's number in the graph that was ranked.
	Original []uint32
	// EdgeOf is the edge of each entry of Targets.
	EdgeOf []uint32
}
