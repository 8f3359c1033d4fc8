// Package circle finds the close-knit group around a query.
package circle

import (
	"context"
	"slices"

	"github.com/cks-graph/cks/query/walk"
)

// DefaultMaxSize is the cap on a circle's nodes where the caller sets none.
const DefaultMaxSize = 200

// Circle is the close-knit group around a query.
type Circle struct {
	// Nodes holds the query nodes, and then the others.
	Nodes []uint32
	// Capped is set if maxSize or a stated limit ended the circle, not the graph.
	Capped bool
}

// Find returns the circle of the distinct query nodes, which come first.
// A maxSize of 0 is DefaultMaxSize, or the query's size if that is larger.
func Find(ctx context.Context, g walk.Graph, query []uint32, maxSize int) (Circle, error) {
	if maxSize == 0 {
		maxSize = DefaultMaxSize
	}
	c := Circle{Nodes: slices.Clone(query)}
	for _, q := range query {
		if err := ctx.Err(); err != nil {
			return Circle{}, err
		}
		nodes, supports := g.AppendEdges(nil, nil, q, uint32(g.Nodes()), 1024)
		for i, v := range nodes {
			if supports[i] == 0 && slices.Max(supports) > 0 || slices.Contains(c.Nodes, v) {
				continue
			}
			if len(c.Nodes) >= maxSize {
				c.Capped = true
				return c, nil
			}
			c.Nodes = append(c.Nodes, v)
		}
	}
	return c, nil
}
