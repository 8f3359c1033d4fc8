package explain

import (
	"context"
	"slices"
)

// Paths returns, for each source, a shortest path to the nearest target, with
// both its ends, or nil if there is none.
//
// It searches from both ends, each time advancing the one that has less to
// read, and so covers a small part of a giant community. All the sources share
// the search from the targets.
func (e *Edges) Paths(ctx context.Context, sources, targets []uint32) ([][]uint32, error) {
	far := newSearch(e, targets...)
	paths := make([][]uint32, len(sources))
	spent := 0 // by the sources since far last advanced
	for i, source := range sources {
		near := newSearch(e, source)
		meeting, met := near.meets(far)
		for !met && len(near.ring) > 0 && len(far.ring) > 0 {
			side, other := near, far
			if spent += near.cost; spent >= far.cost {
				side, other, spent = far, near, 0
			}
			if err := side.advance(ctx); err != nil {
				return nil, err
			}
			meeting, met = side.meets(other)
		}
		if met {
			path := near.appendWayBack(nil, meeting)
			slices.Reverse(path)
			paths[i] = far.appendWayBack(path[:len(path)-1], meeting)
		}
	}
	return paths, nil
}

// search is a breadth-first search that advances a whole ring at a time. While
// two searches have no node in common, their starts are further apart than
// their depths together, so any node at which they then meet is on a shortest path.
type search struct {
	edges *Edges
	back  map[uint32]uint32 // the node from which each was reached; a start has itself
	ring  []uint32
	cost  int // of reading the ring's lists
	list  []neighbor
}

func newSearch(e *Edges, starts ...uint32) *search {
	s := &search{edges: e, back: make(map[uint32]uint32, len(starts))}
	for _, u := range starts {
		s.reach(u, u)
	}
	return s
}

func (s *search) reach(u, from uint32) {
	if _, seen := s.back[u]; !seen {
		s.back[u] = from
		s.ring = append(s.ring, u)
		s.cost += s.edges.cost(u)
	}
}

func (s *search) advance(ctx context.Context) error {
	ring := s.ring
	s.ring, s.cost = nil, 0
	for _, u := range ring {
		if err := ctx.Err(); err != nil {
			return err
		}
		s.list = s.edges.appendNeighbors(s.list[:0], u, s.edges.cost(u))
		for _, v := range s.list {
			s.reach(v.node, u)
		}
	}
	return nil
}

// meets returns the first node of the ring that the other search has reached.
func (s *search) meets(other *search) (uint32, bool) {
	for _, u := range s.ring {
		if _, ok := other.back[u]; ok {
			return u, true
		}
	}
	return 0, false
}

func (s *search) appendWayBack(path []uint32, u uint32) []uint32 {
	for path = append(path, u); s.back[u] != u; path = append(path, u) {
		u = s.back[u]
	}
	return path
}
