package forest

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/cks-graph/cks/index/internal/memory"
	"github.com/cks-graph/cks/internal/base/kernel"
)

// builder grows the forest of one node x at a time, without looking at most
// triangles.
//
// The members of the forest are x's neighbours along edges in a triangle. A
// member's level is that of its edge to x, and no link of it weighs more. The
// members are taken in list order, and each looks for links to earlier ones,
// which are among its upper neighbours. Only links that leave its subtree (see
// subtrees.go) matter, so it stops once its subtree holds every earlier member,
// and asks for them by name when only a few are outside. A clique thus costs
// its edges and not its triangles.
type builder struct {
	*Grower
	subtrees

	// queue holds the members of all the nodes in the range, so that lists can be
	// prefetched from one node into the next. members is x's part of it.
	queue []member

	// slots finds a member by the low bits of its node. It holds the member's
	// number, or noMember, or manyMembers. It is all noMember between nodes.
	slots []uint32

	// outside lists the members before listed that were not in outsideOf's subtree when last looked at.
	outside           []uint32
	outsideOf, listed uint32

	// deepReads is a saturating count that stays positive while more than one in
	// deepShare of the latest lists were read past their first part.
	deepReads int

	notes
}

// member is a neighbour of x.
type member struct {
	node       uint32
	position   uint32 // in x's list
	start, end uint32 // of its upper neighbours
	level      uint16
}

const (
	// Members are numbered from firstMember, and the two numbers below stand for
	// an empty slot and for a slot that several members share.
	noMember, manyMembers, firstMember = 0, 1, 2

	// slotsEach is the number of slots for each member, until they number cachedSlots.
	slotsEach, cachedSlots = 32, 1 << 17
	// firstPart is how much of a list is read before anything is sought in it.
	// Lists start with the hubs, through which most members reach their subtree.
	firstPart = 16
	// seekCost is the cost of seeking one node in a list, in entries scanned.
	seekCost = 32
	// lookahead is how many members before its turn a list is prefetched.
	lookahead = 6
	// Whole lists are prefetched once one in deepShare is read past its first part.
	deepShare = 4
)

// sized returns n elements of any content.
func sized[T any](s []T, n int) []T {
	if n <= cap(s) {
		return s[:n]
	}
	memory.Release(s)
	return memory.Make[T](n + n/4)[:n]
}

func (b *builder) release() {
	memory.Release(b.queue)
	memory.Release(b.slots)
	memory.Release(b.name)
	memory.Release(b.state)
}

// growRange grows the forests of the nodes from lo up to hi, or retraces them
// if they are given.
func (b *builder) growRange(lo, hi uint32, parent []uint32, weight []uint16) part {
	offsets := b.graph.Offsets
	b.fillQueue(lo, hi)
	rest := b.queue
	for x := lo; x < hi; x++ {
		from, to := offsets[x]-offsets[lo], offsets[x+1]-offsets[lo]
		n := 0
		for _, level := range b.levels[offsets[x]:offsets[x+1]] {
			n += counts(level)
		}
		b.reset(rest[:firstMember+n])
		if b.uppers == nil {
			b.retrace(x, parent[from:to], weight[from:to])
		} else {
			b.plant(parent[from:to], weight[from:to])
			b.grow(x, rest)
		}
		b.thinLightLinks()
		if b.outline != nil {
			b.note(b.outline, x, &b.subtrees)
		}
		b.joinLightLinks()
		rest = rest[n:]
	}
	if b.outline == nil {
		return part{}
	}
	return part{first: lo, marks: b.keep(b.outline)}
}

// fillQueue has no branch that waits for memory, so its cache misses overlap.
func (b *builder) fillQueue(lo, hi uint32) {
	g, total := b.graph, firstMember
	for _, level := range b.levels[g.Offsets[lo]:g.Offsets[hi]] {
		total += counts(level)
	}
	queue, n := sized(b.queue, total+1), firstMember
	for x := lo; x < hi; x++ {
		levels := b.levels[g.Offsets[x]:g.Offsets[x+1]]
		for i, y := range g.Neighbors(x) {
			m := &queue[n]
			m.node, m.position, m.level = y, uint32(i), levels[i]
			n += counts(levels[i])
		}
	}
	b.queue = queue[:total]
	if b.uppers != nil {
		for i, start := firstMember, b.uppers.start; i < total; i++ {
			m := &queue[i]
			m.start, m.end = start[m.node], start[m.node+1]
		}
	}
}

// grow finds the subtrees of x, whose members start queue.
func (b *builder) grow(x uint32, queue []member) {
	members := b.members
	if len(members) == firstMember {
		return
	}
	slots := b.slotsFor(members)
	mask := uint32(len(slots) - 1)
	b.outsideOf, b.listed, b.outside = firstMember, firstMember, b.outside[:0]
	for y := uint32(firstMember); int(y) < len(members); y++ {
		if int(y)+lookahead < len(queue) {
			b.prefetch(&queue[y+lookahead])
		}
		node := members[y].node
		if node > x && b.upperEnd == 0 {
			b.endUppers(y)
		}
		if y > firstMember && !b.attach(y, slots) {
			b.connect(y, slots)
		}
		if slots[node&mask] == noMember {
			slots[node&mask] = y
		} else {
			slots[node&mask] = manyMembers
		}
	}
	if b.upperEnd == 0 {
		b.endUppers(uint32(len(members)))
	}
	for i := firstMember; i < len(members); i++ {
		slots[members[i].node&mask] = noMember
	}
}

// slotsFor returns a power of two of empty slots.
func (b *builder) slotsFor(members []member) []uint32 {
	n := len(members)
	want := min(max(min(slotsEach*(n+firstPart), cachedSlots), 2*n), b.graph.Nodes())
	size := 1 << bits.Len(uint(want-1))
	if size > len(b.slots) {
		memory.Release(b.slots)
		b.slots = memory.Make[uint32](size)
	}
	return b.slots[:size]
}

func (b *builder) prefetch(m *member) {
	entries := int(m.end - m.start)
	if b.deepReads <= 0 {
		entries = min(entries, firstPart)
	}
	kernel.Prefetch(&b.uppers.entries[m.start], entries+firstPart/2)
}

// attach is connect for the commonest case, and reports whether this is it: the earlier
// members are one subtree, and y's list starts with a link to it as heavy as y's level.
func (b *builder) attach(y uint32, slots []uint32) bool {
	members, name, mask := b.members, b.name[firstMember], len(slots)-1
	whole, m := &b.state[name], &members[y]
	if whole.size != y-firstMember {
		return false
	}
	list := b.uppers.entries[m.start:min(m.end, m.start+firstPart)]
	for i := range list {
		node := list[i].node()
		z := slots[int(node)&mask]
		if z == noMember {
			continue
		}
		if other := &members[z]; z == manyMembers || other.node != node || min(other.level, list[i].level) < m.level {
			return false
		}
		b.name[y], b.state[y].next, whole.next, whole.size = name, whole.next, y, whole.size+1
		b.parent[m.position], b.weight[m.position] = members[z].position, m.level
		if m.end-m.start > firstPart {
			b.deepReads = max(b.deepReads-1, -2*deepShare)
		}
		return true
	}
	return false
}

// connect finds the links from y to earlier members of other subtrees.
func (b *builder) connect(y uint32, slots []uint32) {
	m := &b.members[y]
	list := b.uppers.entries[m.start:m.end]
	whole := len(list)
	for outsiders := int(y - firstMember); outsiders > 0 && len(list) > 0; {
		part := list
		if outsiders*seekCost < len(list) {
			if whole-len(list) >= firstPart {
				b.seekOutsiders(y, list)
				break
			}
			part = list[:firstPart]
		}
		b.name[noMember] = b.name[y]
		at := skipSubtree(part, slots, b.name)
		if at == len(part) {
			list = list[at:]
			continue
		}
		hit := &list[at]
		list = list[at+1:]
		z := slots[hit.node()&uint32(len(slots)-1)]
		if z == manyMembers {
			z = b.findMember(hit.node(), y)
		}
		if b.members[z].node == hit.node() && b.name[z] != b.name[y] {
			b.link(y, z, min(m.level, b.members[z].level, hit.level))
			outsiders = int(y + 1 - firstMember - b.state[b.name[y]].size)
		}
	}
	if whole-len(list) > firstPart {
		b.deepReads = min(b.deepReads+deepShare, 8*deepShare)
	} else if whole > firstPart {
		b.deepReads = max(b.deepReads-1, -2*deepShare)
	}
}

// skipSubtree returns the number of entries that start list and are surely no
// member of another subtree than name[noMember]. It is the innermost loop.
//
//go:noinline
func skipSubtree(list []upper, slots, name []uint32) int {
	own, mask := name[noMember], len(slots)-1
	_ = slots[mask]
	for i := range list {
		if name[slots[int(list[i].node())&mask]] != own {
			return i
		}
	}
	return len(list)
}

// findMember returns the first member up to last whose node is not below the given one, or else last.
func (b *builder) findMember(node, last uint32) uint32 {
	lo := uint32(firstMember)
	for n := last - lo; n > 0; n /= 2 {
		lo += (n - n/2) & uint32((int64(b.members[lo+n/2].node)-int64(node))>>63)
	}
	return lo
}

// seekOutsiders looks in list, the rest of y's upper neighbours, for each earlier
// member that is outside y's subtree and might give a better link than is known.
func (b *builder) seekOutsiders(y uint32, list []upper) {
	if b.name[b.outsideOf] != b.name[y] {
		b.listed, b.outside = firstMember, b.outside[:0]
	}
	for b.outsideOf = y; b.listed < y; b.listed++ {
		b.outside = append(b.outside, b.listed)
	}
	outside := b.outside[:0]
	for _, z := range b.outside {
		if b.name[z] == b.name[y] {
			continue
		}
		outside = append(outside, z)
		most, node := min(b.members[y].level, b.members[z].level), b.members[z].node
		if len(list) == 0 || node < list[0].node() || b.offered(y, z, most) {
			continue
		}
		if list = seek(list, node); len(list) > 0 && list[0].node() == node {
			b.link(y, z, min(most, list[0].level))
		}
	}
	b.outside = outside
}

// retrace finds the subtrees of x from its forest, first among its upper neighbours.
func (b *builder) retrace(x uint32, parent []uint32, weight []uint16) {
	members := b.members[firstMember:]
	uppers, _ := slices.BinarySearchFunc(members, x, func(m member, x uint32) int { return cmp.Compare(m.node, x) })
	for _, amongUppers := range []bool{true, false} {
		for y, m := range members {
			z, found := slices.BinarySearchFunc(members, parent[m.position], func(m member, at uint32) int { return cmp.Compare(m.position, at) })
			if found && z != y && (max(y, z) < uppers) == amongUppers && b.name[firstMember+y] != b.name[firstMember+z] {
				b.link(uint32(firstMember+y), uint32(firstMember+z), weight[m.position])
			}
		}
		if amongUppers {
			b.endUppers(uint32(firstMember + uppers))
		}
	}
}
