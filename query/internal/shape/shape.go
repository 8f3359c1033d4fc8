// Package shape measures a group of nodes: its connected parts and its diameter.
package shape

import (
	"context"
	"slices"

	"github.com/cks-graph/cks/index/graph"
)

const unreached = -1

// Parts returns the connected components of g by their smallest node, each in
// rising order.
func Parts(g *graph.Graph) [][]uint32 {
	s := newSweeper(g)
	var parts [][]uint32
	for u := range uint32(g.Nodes()) {
		if s.distance[u] == unreached {
			s.sweep(u, g.Nodes())
			parts = append(parts, slices.Sorted(slices.Values(s.queue)))
		}
	}
	return parts
}

// Diameter returns the largest distance between two connected nodes of g.
//
// It bounds every node's eccentricity by sweeps from a few nodes (Takes and
// Kosters, CIKM 2011), which is nearly always linear. A ring-like graph needs a
// sweep from every node, so after budget steps each part gets two sweeps only.
// If that leaves the matter open, exact is false and diameter is a lower bound.
func Diameter(ctx context.Context, g *graph.Graph, budget int) (diameter int, exact bool, err error) {
	s := newSweeper(g)
	low, high := make([]int32, g.Nodes()), make([]int32, g.Nodes())
	best, unsettled := int32(0), int32(0)
	for _, part := range Parts(g) {
		for _, u := range part {
			high[u] = int32(len(part) - 1)
		}
		open := slices.Clone(part) // the nodes that may lie further than best from some node
		for sweeps := 0; len(open) > 0; sweeps++ {
			if err := ctx.Err(); err != nil {
				return 0, false, err
			}
			if sweeps >= 2 && s.steps > budget {
				unsettled = max(unsettled, high[nextSource(open, low, high, true)])
				break
			}
			reach := s.sweep(nextSource(open, low, high, sweeps%2 == 1), len(part))
			best = max(best, reach)
			open = slices.DeleteFunc(open, func(u uint32) bool {
				d := s.distance[u]
				low[u], high[u] = max(low[u], d, reach-d), min(high[u], reach+d)
				return high[u] <= best
			})
			s.reset()
		}
	}
	return int(best), unsettled <= best, nil
}

// nextSource picks the node that looks most peripheral, which raises the lower
// bound, or else most central, which lowers the upper bounds.
func nextSource(open []uint32, low, high []int32, peripheral bool) uint32 {
	if peripheral {
		return slices.MaxFunc(open, func(u, v uint32) int { return int(high[u] - high[v]) })
	}
	return slices.MinFunc(open, func(u, v uint32) int { return int(low[u] - low[v]) })
}

// sweeper runs breadth-first searches.
type sweeper struct {
	g        *graph.Graph
	distance []int32
	queue    []uint32 // the nodes that the last sweep reached
	steps    int
}

func newSweeper(g *graph.Graph) *sweeper {
	return &sweeper{g: g, distance: slices.Repeat([]int32{unreached}, g.Nodes())}
}

// sweep returns the eccentricity of source. It stops once it has reached size
// nodes, which in a dense group is after a few lists.
func (s *sweeper) sweep(source uint32, size int) int32 {
	s.distance[source] = 0
	s.queue = append(s.queue[:0], source)
	for i := 0; i < len(s.queue) && len(s.queue) < size; i++ {
		u := s.queue[i]
		s.steps += int(s.g.Degree(u))
		for _, v := range s.g.Neighbors(u) {
			if s.distance[v] == unreached {
				s.distance[v] = s.distance[u] + 1
				s.queue = append(s.queue, v)
			}
		}
	}
	return s.distance[s.queue[len(s.queue)-1]]
}

func (s *sweeper) reset() {
	for _, u := range s.queue {
		s.distance[u] = unreached
	}
}
