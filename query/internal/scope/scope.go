// Package scope picks the nodes that an answer is confined to, and builds the
// subgraph that they induce.
package scope

import (
	"context"
	"errors"
	"fmt"
	"slices"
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

func tooLarge(limit int, things string) error {
	return fmt.Errorf("%w: it has more than %d %s; use scope circle, or build an index of those nodes alone", ErrTooLarge, limit, things)
}
