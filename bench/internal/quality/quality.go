// Package quality grades an answer: by its overlap with the true key-members,
// and by the shape of the subgraph that it induces.
package quality

import (
	"slices"

	"github.com/cks-graph/cks/index/graph"
)

// Overlap holds shares from 0 to 1.
type Overlap struct{ Precision, Recall, F1 float64 }

// Compare grades an answer against the truth, both read as sets. An empty
// answer scores 1 if the truth is empty too, and otherwise 0.
func Compare[Node comparable](answer, truth []Node) Overlap {
	got, want := set(answer), set(truth)
	if len(got) == 0 && len(want) == 0 {
		return Overlap{1, 1, 1}
	}
	var hits float64
	for u := range got {
		if want[u] {
			hits++
		}
	}
	if hits == 0 {
		return Overlap{}
	}
	return Overlap{hits / float64(len(got)), hits / float64(len(want)), 2 * hits / float64(len(got)+len(want))}
}

func set[Node comparable](nodes []Node) map[Node]bool {
	s := make(map[Node]bool, len(nodes))
	for _, u := range nodes {
		s[u] = true
	}
	return s
}

// Shape describes the subgraph that some nodes induce.
type Shape struct {
	// Diameter is the longest shortest path within any one component.
	Diameter int
	// Density is edges per node, as in Wang et al.: (n-1)/2 for an n-clique.
	Density   float64
	Connected bool
}

// ShapeOf measures the subgraph of g that nodes induce.
func ShapeOf(g *graph.Graph, nodes []uint32) Shape {
	if len(nodes) == 0 {
		return Shape{}
	}
	sub := induce(g, slices.Compact(slices.Sorted(slices.Values(nodes))))
	shape := Shape{Density: float64(sub.Edges()) / float64(sub.Nodes())}

	// Each bit of a word follows the breadth-first search from one source.
	reached, next := make([]uint64, sub.Nodes()), make([]uint64, sub.Nodes())
	for first := 0; first < sub.Nodes(); first += 64 {
		clear(reached)
		for i := range min(64, sub.Nodes()-first) {
			reached[first+i] = 1 << i
		}
		for depth := 1; widen(sub, reached, next); depth++ {
			reached, next = next, reached
			shape.Diameter = max(shape.Diameter, depth)
		}
	}
	shape.Connected = !slices.ContainsFunc(reached, func(sources uint64) bool { return sources&1 == 0 })
	return shape
}

// widen takes every search one step further, and reports whether any grew.
func widen(g *graph.Graph, reached, next []uint64) bool {
	for u, sources := range reached {
		for _, v := range g.Neighbors(uint32(u)) {
			sources |= reached[v]
		}
		next[u] = sources
	}
	return !slices.Equal(reached, next)
}

// induce returns the subgraph on sorted nodes, numbered by their positions.
func induce(g *graph.Graph, nodes []uint32) *graph.Graph {
	sub := &graph.Graph{Offsets: make([]uint32, 1, len(nodes)+1)}
	for _, u := range nodes {
		for _, v := range g.Neighbors(u) {
			if at, ok := slices.BinarySearch(nodes, v); ok {
				sub.Targets = append(sub.Targets, uint32(at))
			}
		}
		sub.Offsets = append(sub.Offsets, uint32(len(sub.Targets)))
	}
	return sub
}
