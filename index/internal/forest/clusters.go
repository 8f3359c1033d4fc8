package forest

import (
	"slices"
)

// clusters is the forest of one node, in the making.
//
// A cluster is a tree of members in which each is connected, by links as heavy
// as its own level, to a head, whose level is the cluster's top. No link within
// a cluster can improve on those. A link that weighs as much as the top of
// either of its clusters is the heaviest that can leave that one, so it is part
// of a maximum spanning forest, and the two clusters become one. A lighter link
// is a saddle, and waits for Kruskal's algorithm at the end.
type clusters struct {
	members []member  // from firstMember on
	name    []uint32  // of each member's cluster, which one of its members names
	state   []cluster // of each member
	saddles []saddle

	// The members before upperEnd are upper neighbours, and upperHeads are the
	// heads of the clusters that they form among themselves.
	upperEnd   uint32
	upperHeads []uint32

	// The forest, by position in the node's list; nil if it is only retraced.
	parent []uint32
	weight []uint16
}

// cluster holds a member's successor in the ring of its cluster's members. The
// rest counts only for the member that names the cluster.
type cluster struct {
	next, size, head uint32
	// spare is scratch space: a union-find parent, and then the cluster's number.
	spare uint32
	// The latest saddle into this cluster came from offeredBy and weighed offer.
	offeredBy uint32
	offer     uint16
	top       uint16
}

type saddle struct {
	y, z   uint32
	weight uint16
}

// saddlesEach is how many saddles may wait, for each member, before they are thinned.
const saddlesEach = 3

// reset makes each member a cluster of its own.
func (c *clusters) reset(members []member) {
	c.members, c.name, c.state = members, sized(c.name, len(members)), sized(c.state, len(members))
	c.saddles, c.upperEnd, c.upperHeads = c.saddles[:0], 0, c.upperHeads[:0]
	c.name[manyMembers] = manyMembers
	for y := uint32(firstMember); int(y) < len(members); y++ {
		s := &c.state[y]
		c.name[y], s.next, s.size, s.head = y, y, 1, y
		s.offeredBy, s.offer, s.top = y, 0, members[y].level
	}
}

// plant makes each neighbour a root.
func (c *clusters) plant(parent []uint32, weight []uint16) {
	c.parent, c.weight = parent, weight
	for i := range parent {
		parent[i] = uint32(i)
	}
	clear(weight)
}

// endUppers is called when the members before end, the upper neighbours, have
// all their links to each other and none to a later member.
func (c *clusters) endUppers(end uint32) {
	c.upperEnd = end
	for y := uint32(firstMember); y < end; y++ {
		if c.name[y] == y {
			c.upperHeads = append(c.upperHeads, c.state[y].head)
		}
	}
}

// offered reports whether a saddle of at least weight w is known to wait between the clusters of y and z.
func (c *clusters) offered(y, z uint32, w uint16) bool {
	s := &c.state[c.name[z]]
	return s.offer >= w && c.name[s.offeredBy] == c.name[y]
}

// link takes a link of weight w between members of different clusters.
func (c *clusters) link(y, z uint32, w uint16) {
	if other := &c.state[c.name[z]]; w == c.state[c.name[y]].top || w == other.top {
		c.join(y, z, w)
	} else if !c.offered(y, z, w) {
		other.offeredBy, other.offer = y, w
		if c.saddles = append(c.saddles, saddle{y, z, w}); len(c.saddles) > saddlesEach*len(c.members) {
			c.thinSaddles()
		}
	}
}

// join puts a link into the forest. The smaller tree is renamed and hangs from
// the larger, and y's from z's if they tie.
func (c *clusters) join(y, z uint32, w uint16) {
	name, state := c.name, c.state
	if state[name[y]].size > state[name[z]].size {
		y, z = z, y
	}
	from, into := name[y], name[z]
	small, large := &state[from], &state[into]
	for at := from; name[at] == from; at = state[at].next {
		name[at] = into
	}
	small.next, large.next = large.next, small.next
	large.size += small.size
	if small.top > large.top {
		large.top, large.head = small.top, small.head
	}
	if c.parent == nil {
		return
	}
	// Turn round the path from y to its old root.
	for y, z = c.members[y].position, c.members[z].position; ; {
		above, aboveWeight := c.parent[y], c.weight[y]
		c.parent[y], c.weight[y] = z, w
		if above == y {
			return
		}
		y, z, w = above, y, aboveWeight
	}
}

// thinSaddles keeps those of a maximum spanning forest over the clusters.
func (c *clusters) thinSaddles() {
	name, state, kept := c.name, c.state, c.saddles[:0]
	for _, s := range c.saddles {
		if y, z := name[s.y], name[s.z]; y != z {
			state[y].spare, state[z].spare, kept = y, z, append(kept, s)
		}
	}
	if c.saddles = kept; len(kept) < 2 {
		return
	}
	slices.SortFunc(kept, func(a, b saddle) int { return int(b.weight) - int(a.weight) })
	find := func(y uint32) uint32 {
		for ; state[y].spare != y; y = state[y].spare {
			state[y].spare = state[state[y].spare].spare
		}
		return y
	}
	c.saddles = kept[:0]
	for _, s := range kept {
		if y, z := find(name[s.y]), find(name[s.z]); y != z {
			state[y].spare, c.saddles = z, append(c.saddles, s)
		}
	}
}

// joinSaddles completes the forest with the thinned saddles, and so ends the clusters.
func (c *clusters) joinSaddles() {
	for _, s := range c.saddles {
		c.join(s.y, s.z, s.weight)
	}
}

// number numbers the clusters by their first members, in their spare fields, and returns their count.
func (c *clusters) number() (count uint32) {
	const unnumbered = ^uint32(0)
	for y := firstMember; y < len(c.state); y++ {
		c.state[y].spare = unnumbered
	}
	for _, name := range c.name[firstMember:] {
		if s := &c.state[name]; s.spare == unnumbered {
			s.spare = count
			count++
		}
	}
	return count
}
