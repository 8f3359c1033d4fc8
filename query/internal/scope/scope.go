// Package scope picks the nodes that an answer is confined to, and builds the
// subgraph that they induce.
package scope

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/internal/stored/induce"
	"github.com/cks-graph/cks/query/internal/filter"
)

// The largest scope. Solving one of this size takes some seconds and about 600 MB.
const (
	MaxNodes = 1_000_000
	MaxEdges = 10_000_000
)

// ErrTooLarge matches the error of a scope beyond the limits.
var ErrTooLarge = errors.New("the scope is too large")

// Graph is the graph that scopes are taken from.
type Graph interface {
	// Nodes returns the number of nodes.
	Nodes() int
	// AppendBelow appends u's neighbours that are numbered below the given node.
	AppendBelow(dst []uint32, u, below uint32) []uint32
}

// Ego returns the query nodes and their neighbours, with repeats.
func Ego(ctx context.Context, g Graph, query []uint32) ([]uint32, error) {
	nodes := slices.Clone(query)
	for _, u := range query {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		nodes = g.AppendBelow(nodes, u, uint32(g.Nodes()))
		if len(nodes) > MaxNodes {
			slices.Sort(nodes)
			if nodes = slices.Compact(nodes); len(nodes) > MaxNodes {
				return nil, tooLarge(MaxNodes, "nodes")
			}
		}
	}
	return nodes, nil
}

// Linked returns the nodes of a view that have an edge left.
func Linked(ctx context.Context, v *filter.View) (nodes []uint32, err error) {
	linked, edges := make([]bool, v.Nodes()), 0
	var list []uint32
	for u := range uint32(v.Nodes()) {
		if u%1024 == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		} else if !v.Keeps(u) {
			continue
		}
		if list = v.AppendBelow(list[:0], u, u); len(list) == 0 {
			continue
		}
		edges += len(list)
		for _, w := range append(list, u) {
			if !linked[w] {
				linked[w], nodes = true, append(nodes, w)
			}
		}
		if edges > MaxEdges {
			return nil, tooLarge(MaxEdges, "edges")
		} else if len(nodes) > MaxNodes {
			return nil, tooLarge(MaxNodes, "nodes")
		}
	}
	return nodes, nil
}

// Reached returns the nodes that a view's edges lead to from its query. No others
// can change an answer.
func Reached(ctx context.Context, v *filter.View) ([]uint32, error) {
	seen, nodes, ends := make([]bool, v.Nodes()), slices.Clone(v.Query), 0
	for _, u := range nodes {
		seen[u] = true
	}
	var list []uint32
	for i := 0; i < len(nodes) && ctx.Err() == nil; i++ {
		list = v.AppendBelow(list[:0], nodes[i], uint32(v.Nodes()))
		for _, w := range list {
			if !seen[w] {
				seen[w], nodes = true, append(nodes, w)
			}
		}
		if ends += len(list); ends > 2*MaxEdges {
			return nil, tooLarge(MaxEdges, "edges")
		} else if len(nodes) > MaxNodes {
			return nil, tooLarge(MaxNodes, "nodes")
		}
	}
	return nodes, ctx.Err()
}

// Induce is [induce.Subgraph] within the limits of a scope.
func Induce(ctx context.Context, g Graph, nodes []uint32) (*graph.Graph, error) {
	if len(nodes) > MaxNodes {
		return nil, tooLarge(MaxNodes, "nodes")
	}
	subgraph, err := induce.Subgraph(ctx, g.AppendBelow, nodes, MaxEdges)
	if errors.Is(err, induce.ErrTooManyEdges) {
		return nil, tooLarge(MaxEdges, "edges")
	}
	return subgraph, err
}

// Bytes returns about the memory that a solved scope holds.
func Bytes(nodes, edges int) int { return 1<<12 + 80*nodes + 36*edges }

func tooLarge(limit int, things string) error {
	return fmt.Errorf("%w: it has more than %d %s; use scope circle, or build an index of that part alone", ErrTooLarge, limit, things)
}
