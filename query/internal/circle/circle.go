// Package circle finds the close-knit group around a query, in four steps:
//
//   - A walk that restarts at the query ranks the nodes near it (walk.go).
//   - A sweep down that ranking picks where the group ends (sweep.go).
//   - Nodes that are as well tied to the group as its members join it (complete.go).
//   - Each query node gets a triangle (anchor.go) and a path to the others
//     (link.go), where the group gives it none. A cap spares these (cut.go).
//
// It reads only neighbours, degrees, supports and the strengths of edges (ties.go), and only near the query.
// docs/internals/algorithms.md gives the reasons for each step and the measured quality.
package circle

import (
	"context"
	"fmt"

	"github.com/cks-graph/cks/query/walk"
)

// DefaultMaxSize is the cap on a circle's nodes where the caller sets none.
const DefaultMaxSize = 300

// The walk reads lists in rounds: firstRound of them and half as many as it
// has. It ends once it has read leastRead lists, and lookAhead times as many as
// the best group has nodes.
const (
	firstRound = 12
	leastRead  = 24
	lookAhead  = 3
)

// Circle is the close-knit group around a query.
type Circle struct {
	// Nodes holds the query nodes, and then the others.
	Nodes []uint32
	// Cut is set if maxSize ended the circle, and Unread if the limits on what the
	// walk reads kept it from some of the edges around.
	Cut, Unread bool
}

// Find returns the circle of the distinct query nodes, which come first.
// A maxSize of 0 is DefaultMaxSize. The query nodes are kept whatever the cap.
// A cap below the default only cuts the circle short; a larger one also lets
// the walk go further.
func Find(ctx context.Context, g walk.Graph, ties Ties, query []uint32, maxSize int) (Circle, error) {
	if maxSize < 0 {
		return Circle{}, fmt.Errorf("a circle cannot have at most %d nodes", maxSize)
	}
	if maxSize == 0 {
		maxSize = DefaultMaxSize
	}
	r := newRegion(g, ties, query, min(max(maxSize, DefaultMaxSize), g.Nodes()))
	defer r.release()
	members, err := r.explore(ctx)
	if err != nil {
		return Circle{}, err
	}
	members = r.link(r.anchor(r.complete(members)))

	size := min(len(members), max(maxSize, r.queries))
	c := Circle{Nodes: make([]uint32, size), Cut: size < len(members), Unread: r.exhausted}
	if c.Cut {
		members = r.cut(members, size)
	}
	for i, m := range members {
		c.Nodes[i] = r.nodes[m].number
		c.Unread = c.Unread || r.nodes[m].degree > longestList
	}
	return c, ctx.Err()
}

// explore widens the walk until the best group lies well inside what it has read.
func (r *region) explore(ctx context.Context) ([]place, error) {
	for q := range place(r.queries) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		r.nodes[q].waiting = 1
		r.readList(q)
	}
	for {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		r.step()
		grew := r.widen(min(firstRound+len(r.read)/2, r.room-len(r.read)))
		if grew && len(r.read) < leastRead {
			continue
		}
		r.step()
		group := r.sweep(r.rank())
		if !grew || len(r.read) >= lookAhead*len(group) {
			return group, nil
		}
	}
}
