package clusters

import (
	"cmp"
	"slices"

	"github.com/cks-graph/cks/index/internal/memory"
	"github.com/cks-graph/cks/internal/base/cover"
)

// number lists each node's clusters and each cluster's members, and numbers the
// clusters. Two parts that have grown into the same set are one cluster.
func (f *finder) number(parts groups, joins []join) (*cover.Cover, error) {
	c := f.listByNode(parts, joins)
	if err := f.orderByTies(c, parts); err != nil {
		return nil, err
	}
	f.listMembers(c, parts.len())
	members := func(part uint32) []uint32 { return c.Members[c.MemberStart[part]:c.MemberStart[part+1]] }
	type entry struct {
		key  uint64 // by falling size and rising first member
		part uint32
	}
	sorted := make([]entry, parts.len())
	for part := range uint32(len(sorted)) {
		sorted[part] = entry{uint64(^uint32(len(members(part))))<<32 | uint64(members(part)[0]), part}
	}
	compare := func(a, b entry) int {
		if a.key != b.key {
			return cmp.Compare(a.key, b.key)
		}
		return slices.Compare(members(a.part), members(b.part))
	}
	slices.SortFunc(sorted, compare)
	number, count := make([]uint32, len(sorted)), 0
	for i, e := range sorted {
		if i == 0 || compare(sorted[i-1], e) != 0 {
			count++
		}
		number[e.part] = uint32(count - 1)
	}
	for i, part := range c.Of {
		c.Of[i] = number[part]
	}
	if count < len(sorted) {
		dropRepeats(c, count)
	}
	memory.Release(c.Members)
	memory.Release(c.MemberStart)
	f.listMembers(c, count)
	return c, nil
}

// listByNode gives each node its own part and those that it has joined, rising.
func (f *finder) listByNode(parts groups, joins []join) *cover.Cover {
	slices.SortFunc(joins, func(a, b join) int { return cmp.Compare(a.node, b.node) })
	c := &cover.Cover{OfStart: memory.Make[uint32](f.Graph.Nodes() + 1), Of: memory.Make[uint32](f.linked + len(joins))[:0]}
	for u := range uint32(f.Graph.Nodes()) {
		if int(u) < f.linked {
			c.Of = append(c.Of, parts.label[u])
		}
		for ; len(joins) > 0 && joins[0].node == u; joins = joins[1:] {
			c.Of = append(c.Of, joins[0].part)
		}
		if c.OfStart[u+1] = uint32(len(c.Of)); c.OfStart[u+1]-c.OfStart[u] > 1 {
			slices.Sort(c.Of[c.OfStart[u]:])
		}
	}
	return c
}

// orderByTies sorts each node's clusters by the falling strength of its ties to their
// members. Among equals its own part comes first.
func (f *finder) orderByTies(c *cover.Cover, parts groups) error {
	g, rising := f.Graph, c.Of
	defer memory.Release(rising)
	c.Of = memory.Make[uint32](len(rising))
	copy(c.Of, rising)
	return f.eachNode(func(s *sums, u uint32) {
		own := rising[c.OfStart[u]:c.OfStart[u+1]]
		if len(own) == 1 {
			return
		}
		s.reset(0)
		held := slices.Grow(s.list, len(own))
		for _, part := range own {
			if held = append(held, sum{key: part}); part == parts.label[u] {
				held[len(held)-1].total = 1
			}
		}
		for entry := g.Offsets[u]; entry < g.Offsets[u+1]; entry++ {
			v := g.Targets[entry]
			eachShared(own, rising[c.OfStart[v]:c.OfStart[v+1]], func(i int) { held[i].total += 2 * f.strengthAt(entry) })
		}
		slices.SortStableFunc(held, func(a, b sum) int { return cmp.Compare(b.total, a.total) })
		for i, e := range held {
			c.Of[int(c.OfStart[u])+i] = e.key
		}
		s.list = held[:0]
	})
}

// eachShared visits the places in own of the values that other has too. Both rise.
func eachShared(own, other []uint32, visit func(i int)) {
	if len(own) < len(other) {
		for i, value := range own {
			if _, ok := slices.BinarySearch(other, value); ok {
				visit(i)
			}
		}
		return
	}
	for _, value := range other {
		if i, ok := slices.BinarySearch(own, value); ok {
			visit(i)
		}
	}
}

// listMembers turns the nodes' lists round.
func (f *finder) listMembers(c *cover.Cover, clusters int) {
	start := memory.Make[uint32](clusters + 2)
	for _, cluster := range c.Of {
		start[cluster+2]++
	}
	for cluster := range clusters {
		start[cluster+2] += start[cluster+1]
	}
	c.MemberStart, c.Members = start[:clusters+1], memory.Make[uint32](len(c.Of))
	for order, u := range f.Graph.Node {
		for _, cluster := range c.Of[c.OfStart[u]:c.OfStart[u+1]] {
			c.Members[start[cluster+1]] = uint32(order)
			start[cluster+1]++
		}
	}
}

// dropRepeats leaves each cluster once in each node's list.
func dropRepeats(c *cover.Cover, clusters int) {
	last, kept, lo := make([]uint32, clusters), c.Of[:0], uint32(0) // 1 more than the last node of each
	for u, hi := range c.OfStart[1:] {
		for _, cluster := range c.Of[lo:hi] {
			if last[cluster] != uint32(u+1) {
				last[cluster], kept = uint32(u+1), append(kept, cluster)
			}
		}
		lo, c.OfStart[u+1] = hi, uint32(len(kept))
	}
	c.Of = kept
}
