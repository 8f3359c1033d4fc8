package work

import "slices"

// NodeSet numbers some of a graph's nodes from 0, in the order of their
// arrival. Its table is as long as the graph, but only the members' entries are
// ever written or cleared, so a reused set costs nothing by the graph's size.
type NodeSet struct {
	Nodes []uint32
	place []uint32 // of each node of the graph: its number plus 1, or 0
}

// Reset empties the set, and readies it for a graph of the given size.
func (s *NodeSet) Reset(graphNodes int) {
	for _, u := range s.Nodes {
		s.place[u] = 0
	}
	s.Nodes = s.Nodes[:0]
	if len(s.place) < graphNodes {
		s.place = make([]uint32, graphNodes)
	}
}

// Find returns u's number, or -1 if u is not a member.
func (s *NodeSet) Find(u uint32) int { return int(s.place[u]) - 1 }

// Add makes u a member, if it is not one, and returns its number.
func (s *NodeSet) Add(u uint32) int {
	if s.place[u] == 0 {
		s.Nodes = append(s.Nodes, u)
		s.place[u] = uint32(len(s.Nodes))
	}
	return s.Find(u)
}

// Zeroed returns n zeros, in s's memory if that is large enough.
func Zeroed[T any](s []T, n int) []T {
	s = slices.Grow(s[:0], n)[:n]
	clear(s)
	return s
}

// Partition is a union-find structure. The root of a part is its least member.
type Partition []uint32

// Singletons returns a partition of n members, each on its own, in p's memory.
func (p Partition) Singletons(n int) Partition {
	p = Zeroed(p, n)
	for i := range p {
		p[i] = uint32(i)
	}
	return p
}

// Root returns the least member of the part that holds i.
func (p Partition) Root(i uint32) uint32 {
	for p[i] != i {
		p[i] = p[p[i]]
		i = p[i]
	}
	return i
}

// Join merges the parts that hold i and j.
func (p Partition) Join(i, j uint32) {
	if p[i] != p[j] {
		i, j = p.Root(i), p.Root(j)
		p[max(i, j)] = min(i, j)
	}
}
