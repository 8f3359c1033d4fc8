package forest

import (
	"slices"
)

// subtrees is the forest of one node, in the making.
//
// A subtree is a tree of members in which each is connected, by links as heavy
// as its own level, to a head, whose level is the subtree's top. No link within
// a subtree can improve on those. A link that weighs as much as the top of
// either of its subtrees is the heaviest that can leave that one, so it is part
// of a maximum spanning forest, and the two subtrees become one. Any other link
// is light, and waits for Kruskal's algorithm at the end.
type subtrees struct {
	members    []member  // from firstMember on
	name       []uint32  // of each member's subtree, which one of its members names
	state      []subtree // of each member
	lightLinks []lightLink

	// The members before upperEnd are upper neighbours, and upperHeads are the
	// heads of the subtrees that they form among themselves.
	upperEnd   uint32
	upperHeads []uint32

	// The forest, by position in the node's list; nil if it is only retraced.
	parent []uint32
	weight []uint16
}

// subtree holds a member's successor in the ring of its subtree's members. The
// rest counts only for the member that names the subtree.
type subtree struct {
	next, size, head uint32
	// spare is scratch space: a union-find parent, and then the subtree's number.
	spare uint32
	// The latest light link into this subtree came from offeredBy and weighed offer.
	offeredBy uint32
	offer     uint16
	top       uint16
}

type lightLink struct {
	y, z   uint32
	weight uint16
}

// lightLinksEach is how many light links may wait, for each member, before they are thinned.
const lightLinksEach = 3

// reset makes each member a subtree of its own.
func (c *subtrees) reset(members []member) {
	c.members, c.name, c.state = members, sized(c.name, len(members)), sized(c.state, len(members))
	c.lightLinks, c.upperEnd, c.upperHeads = c.lightLinks[:0], 0, c.upperHeads[:0]
	c.name[manyMembers] = manyMembers
	for y := uint32(firstMember); int(y) < len(members); y++ {
		s := &c.state[y]
		c.name[y], s.next, s.size, s.head = y, y, 1, y
		s.offeredBy, s.offer, s.top = y, 0, members[y].level
	}
}

// plant makes each neighbour a root.
func (c *subtrees) plant(parent []uint32, weight []uint16) {
	c.parent, c.weight = parent, weight
	for i := range parent {
		parent[i] = uint32(i)
	}
	clear(weight)
}

// endUppers is called when the members before end, the upper neighbours, have
// all their links to each other and none to a later member.
func (c *subtrees) endUppers(end uint32) {
	c.upperEnd = end
	for y := uint32(firstMember); y < end; y++ {
		if c.name[y] == y {
			c.upperHeads = append(c.upperHeads, c.state[y].head)
		}
	}
}

// offered reports whether a light link of at least weight w is known to wait between the subtrees of y and z.
func (c *subtrees) offered(y, z uint32, w uint16) bool {
	s := &c.state[c.name[z]]
	return s.offer >= w && c.name[s.offeredBy] == c.name[y]
}

// link takes a link of weight w between members of different subtrees.
func (c *subtrees) link(y, z uint32, w uint16) {
	if other := &c.state[c.name[z]]; w == c.state[c.name[y]].top || w == other.top {
		c.join(y, z, w)
	} else if !c.offered(y, z, w) {
		other.offeredBy, other.offer = y, w
		if c.lightLinks = append(c.lightLinks, lightLink{y, z, w}); len(c.lightLinks) > lightLinksEach*len(c.members) {
			c.thinLightLinks()
		}
	}
}

// join puts a link into the forest. The smaller tree is renamed and hangs from
// the larger, and y's from z's if they tie.
func (c *subtrees) join(y, z uint32, w uint16) {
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

// thinLightLinks keeps those of a maximum spanning forest over the subtrees.
func (c *subtrees) thinLightLinks() {
	name, state, kept := c.name, c.state, c.lightLinks[:0]
	for _, s := range c.lightLinks {
		if y, z := name[s.y], name[s.z]; y != z {
			state[y].spare, state[z].spare, kept = y, z, append(kept, s)
		}
	}
	if c.lightLinks = kept; len(kept) < 2 {
		return
	}
	slices.SortFunc(kept, func(a, b lightLink) int { return int(b.weight) - int(a.weight) })
	find := func(y uint32) uint32 {
		for ; state[y].spare != y; y = state[y].spare {
			state[y].spare = state[state[y].spare].spare
		}
		return y
	}
	c.lightLinks = kept[:0]
	for _, s := range kept {
		if y, z := find(name[s.y]), find(name[s.z]); y != z {
			state[y].spare, c.lightLinks = z, append(c.lightLinks, s)
		}
	}
}

// joinLightLinks completes the forest with the thinned light links, and so ends the subtrees.
func (c *subtrees) joinLightLinks() {
	for _, s := range c.lightLinks {
		c.join(s.y, s.z, s.weight)
	}
}

// number numbers the subtrees by their first members, in their spare fields, and returns their count.
func (c *subtrees) number() (count uint32) {
	const unnumbered = ^uint32(0)
	if members := len(c.name) - firstMember; members > 0 && int(c.state[c.name[firstMember]].size) == members {
		c.state[c.name[firstMember]].spare = 0
		return 1
	}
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
