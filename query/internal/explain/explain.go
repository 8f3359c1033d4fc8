// Package explain finds what shows an answer to a person: the edges among its
// nodes, the paths that lead to them, and a sample of the nodes around them.
// It reads only as much of the community as it needs.
package explain

import (
	"cmp"
	"context"
	"slices"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/query/internal/shape"
)

// diameterBudget is the number of steps, some tenths of a second's worth, after
// which a diameter is given as a lower bound.
const diameterBudget = 100_000_000

// Ties is the edges among the key-members, which it numbers by position.
type Ties struct {
	*graph.Graph
	Diameter int
	// Measured is unset if Diameter is only a lower bound.
	Measured bool
}

// Ties returns the ties of the key-members, which are nodes.
func (e *Edges) Ties(ctx context.Context, keyMembers []uint32) (t Ties, err error) {
	var edges []graph.Edge
	if err := e.among(ctx, keyMembers, func(i, j uint32, _ uint16) { edges = append(edges, graph.Edge{U: i, V: j}) }); err != nil {
		return t, err
	}
	t.Graph = graph.FromEdges(len(keyMembers), edges)
	t.Diameter, t.Measured, err = shape.Diameter(ctx, t.Graph, diameterBudget)
	return t, err
}

// Density returns the share of the pairs of key-members that are tied.
func (t Ties) Density() float64 {
	n := float64(t.Nodes())
	return float64(t.Edges()) / max(n*(n-1)/2, 1)
}

// Parts returns the parts that ties connect, largest first, given what stands for
// each key-member.
func (t Ties) Parts(keyMembers []uint32) [][]uint32 {
	parts := LargestFirst(shape.Parts(t.Graph))
	for _, part := range parts {
		for i, position := range part {
			part[i] = keyMembers[position]
		}
	}
	return parts
}

// LargestFirst sorts lists by falling length, and then by their contents.
func LargestFirst(lists [][]uint32) [][]uint32 {
	slices.SortFunc(lists, func(a, b []uint32) int { return cmp.Or(cmp.Compare(len(b), len(a)), slices.Compare(a, b)) })
	return lists
}
