// Package project turns a two-mode graph into the graph of one of its modes, in
// which two nodes are joined if they share a thing of the other.
package project

import (
	"context"
	"fmt"
	"slices"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/graphfile/internal/report"
)

// ThingMark starts the id of each thing. No other id holds this byte.
const ThingMark = 0

// A thing that n nodes share makes n(n-1)/2 pairs and about n³/6 triangles. Unless
// the user has set a limit, these keep a projection to about a minute.
const (
	MaxShared = 2000
	MaxPairs  = 100_000_000
)

// Target takes the projection.
type Target interface {
	Node(id []byte)
	// Shared takes two nodes, and the number of things that they share.
	Shared(u, v []byte, things int)
}

// Onto passes each node of g that is no thing to out, and each pair that shares
// a thing, once. If maxShared is above 0 it leaves out the things that more nodes
// share, and returns their number. It fails before any work if there are too many pairs.
func Onto(ctx context.Context, out Target, g *graph.Graph, ids *graph.IDs, maxShared int) (leftOut int, err error) {
	members := make([][]byte, g.Nodes()) // nil for a thing
	var sizes []int
	var largest uint32
	for u := range uint32(g.Nodes()) {
		switch id, size := ids.At(u), int(g.Degree(u)); {
		case id[0] != ThingMark:
			members[u] = []byte(id)
		case maxShared > 0 && size > maxShared:
			leftOut++
		default:
			if sizes = append(sizes, size); len(sizes) == 1 || g.Degree(u) > g.Degree(largest) {
				largest = u
			}
		}
	}
	if len(sizes) > 0 {
		if err := checkSize(sizes, ids.At(largest)[1:], maxShared > 0); err != nil {
			return 0, err
		}
	}
	shared := make([]uint32, g.Nodes()) // the things that each node shares with the one at hand
	var joined []uint32
	for u := range uint32(g.Nodes()) {
		if members[u] == nil {
			continue
		}
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		out.Node(members[u])
		for _, thing := range g.Neighbors(u) {
			sharers := g.Neighbors(thing)
			if maxShared > 0 && len(sharers) > maxShared {
				continue
			}
			own, _ := slices.BinarySearch(sharers, u)
			for _, v := range sharers[own+1:] {
				if shared[v]++; shared[v] == 1 {
					joined = append(joined, v)
				}
			}
		}
		for _, v := range joined {
			out.Shared(members[u], members[v], int(shared[v]))
			shared[v] = 0
		}
		joined = joined[:0]
	}
	return leftOut, nil
}

// checkSize takes the number of nodes that share each thing. Its error names
// the largest --max-shared that keeps within the limits.
func checkSize(sizes []int, largest string, told bool) error {
	slices.Sort(sizes)
	most, limit := sizes[len(sizes)-1], float64(MaxPairs)
	if told {
		limit = graph.MaxEdges
	}
	pairs, advice := 0.0, MaxShared
	for _, size := range sizes {
		if pairs += float64(size) * float64(size-1) / 2; pairs > MaxPairs {
			advice = min(advice, max(2, size-1))
		}
	}
	if pairs <= limit && (told || most <= MaxShared) {
		return nil
	}
	limits := fmt.Sprintf("the limits are %d nodes to a thing and %d pairs", MaxShared, MaxPairs)
	if told {
		limits = fmt.Sprintf("the limit is %d pairs", graph.MaxEdges)
	}
	return fmt.Errorf("%s is shared by %d nodes, and the projection would join %.0f pairs; %s; give --max-shared %d to leave out the things that more nodes share",
		report.Quote(largest), most, pairs, limits, advice)
}
