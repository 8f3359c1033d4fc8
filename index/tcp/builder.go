package tcp

import (
	"math"
	"slices"

	"github.com/cks-graph/cks/index/internal/adjacency"
	"github.com/cks-graph/cks/internal/kernel"
)

// builder runs Kruskal's algorithm for one node x at a time, without looking
// at most triangles.
//
// A neighbour y, named by its position in x's list, has the trussness of xy as
// its level, and no link of y weighs more. Neighbours are taken by falling
// level; the first is the anchor. The links of y are listed only until y joins
// the anchor's tree. That loses nothing: a link that neither end lists is
// between two neighbours that each joined the anchor at their own level, and
// so are already connected by links at least as heavy.
type builder struct {
	lists   *adjacency.Lists
	levels  []uint16 // of each entry of the graph
	forests *Forests

	// The node and its views.
	x      uint32
	list   []uint32
	level  []uint16
	parent []uint32
	weight []uint16

	order   []uint32 // the neighbours of level 3 or more, by falling level
	members []member // by position
	anchor  uint32

	// Links that weigh less than the current level wait in one chain for each weight.
	chains  []uint32
	waiting []link

	inLong, inShort []uint32 // the positions of common neighbours

	// deepReads is a saturating count that stays positive while more than one in
	// deepShare of the latest lists were read past their first part.
	deepReads int
}

// member is a neighbour's place in its tree. A tree is named by one of its
// members, and merging renames the smaller tree.
type member struct {
	tree uint32
	next uint32 // in a ring of the tree's members
	size uint32 // of the tree, kept by the member that names it
	// The last link to this member that was made to wait came from offeredBy and weighed offered.
	offeredBy uint32
	offered   uint16
}

type link struct{ y, z, next uint32 }

const (
	endOfChain = math.MaxUint32
	// firstPart is how much of the shorter list is tried first. Lists start
	// with the hubs, through which most neighbours reach the anchor.
	firstPart = 16
	// Each later part is eight times as long, up to maxPart.
	maxPart = 1 << 28
	// lookahead is how many neighbours before its turn a list is prefetched.
	lookahead = 6
	// entriesAhead is the same distance across short lists.
	entriesAhead = 24
	// offsetsAhead is how many neighbours' offsets are prefetched before a node is begun.
	offsetsAhead = 512
	// Whole lists are prefetched once one in deepShare is read past its first part.
	deepShare = 4
)

func sized[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }

func (b *builder) build(x uint32) {
	from, to := b.lists.Offsets[x], b.lists.Offsets[x+1]
	b.list, b.level = b.lists.Targets[from:to], b.levels[from:to]
	b.parent, b.weight = b.forests.Parent[from:to], b.forests.Weight[from:to]
	b.x = x
	top := uint16(0)
	for y, level := range b.level {
		b.parent[y], top = uint32(y), max(top, level)
	}
	// A short list leaves no time to prefetch within it, so earlier nodes do that.
	for at := int(from) + entriesAhead; len(b.list) <= entriesAhead && at < min(int(to)+entriesAhead, len(b.levels)); at++ {
		if b.levels[at] >= 3 {
			b.prefetch(b.lists.Targets[at])
		}
	}
	if top < 3 {
		return
	}
	// A prefetch needs the list's offset, which is itself a cache miss on a large graph.
	for _, y := range b.list[:min(len(b.list), offsetsAhead)] {
		kernel.Prefetch(&b.lists.Offsets[y], 1)
	}
	b.sortNeighbors(top)
	for next := 1; len(b.list) > entriesAhead && next <= lookahead && next < len(b.order); next++ {
		b.prefetch(b.list[b.order[next]])
	}
	b.anchor, b.waiting = b.order[0], b.waiting[:0]
	next := 1
	for k := top; k >= 3; k-- {
		for at := b.chains[k]; at != endOfChain; at = b.waiting[at].next {
			b.join(b.waiting[at].y, b.waiting[at].z, k)
		}
		for ; next < len(b.order) && b.level[b.order[next]] == k; next++ {
			if len(b.list) > entriesAhead && next+lookahead < len(b.order) {
				b.prefetch(b.list[b.order[next+lookahead]])
			}
			b.connect(b.order[next], k)
		}
	}
}

// sortNeighbors fills order, and starts each neighbour as a tree of its own.
// A node's top level is at most its degree plus 1, so counting is linear.
func (b *builder) sortNeighbors(top uint16) {
	b.chains = sized(b.chains, int(top)+1)
	b.order, b.members = sized(b.order, len(b.list)), sized(b.members, len(b.list))
	starts := b.chains
	clear(starts)
	for _, level := range b.level {
		starts[level]++
	}
	placed := uint32(0)
	for k := top; k >= 2; k-- {
		starts[k], placed = placed, placed+starts[k]
	}
	for y, level := range b.level {
		b.order[starts[level]] = uint32(y)
		starts[level]++
		b.members[y] = member{tree: uint32(y), next: uint32(y), size: 1}
	}
	b.order = b.order[:starts[3]]
	for k := range b.chains {
		b.chains[k] = endOfChain
	}
}

// connect lists the links of y, whose level is k, until y is in the anchor's tree.
func (b *builder) connect(y uint32, k uint16) {
	members := b.members
	if members[y].tree == members[b.anchor].tree {
		return
	}
	b.deepReads = max(b.deepReads-1, -2*deepShare)
	pair := b.lists.Pair(b.x, b.list[y])
	if room := pair.Short.Len() + kernel.Slack; len(b.inLong) < room {
		b.inLong, b.inShort = make([]uint32, 2*room), make([]uint32, 2*room)
	}
	from, inX, inY := b.lists.Offsets[b.x], b.inLong, b.inShort
	if pair.Short.Start == from {
		inX, inY = inY, inX
	}
	for part, size := pair.Short, uint32(firstPart); part.Start < pair.Short.End; part.Start, size = part.End, min(8*size, maxPart) {
		if size == 8*firstPart {
			b.deepReads = min(b.deepReads+deepShare, 8*deepShare)
		}
		part.End = part.Start + min(size, pair.Short.End-part.Start)
		for c, at := range inX[:b.lists.Common(&pair, part, b.inLong, b.inShort)] {
			z := at - from
			if members[z].tree == members[y].tree {
				continue
			}
			if w := min(b.level[z], b.levels[inY[c]]); w < k {
				b.offer(y, z, w)
			} else if b.join(y, z, k); members[y].tree == members[b.anchor].tree {
				return
			}
		}
	}
}

// prefetch starts loading the list of a node, as far as it is likely to be read, and its levels.
func (b *builder) prefetch(y uint32) {
	start, entries := b.lists.Offsets[y], firstPart
	if b.deepReads > 0 {
		entries = int(b.lists.Degree(y)) + kernel.Slack
	}
	kernel.Prefetch(&b.lists.Targets[start], entries)
	kernel.Prefetch(&b.levels[start], 1)
}

// offer makes the link from y to z wait for its weight, unless y's tree has
// just made z as good an offer.
func (b *builder) offer(y, z uint32, w uint16) {
	m := &b.members[z]
	if m.offered >= w && b.members[m.offeredBy].tree == b.members[y].tree {
		return
	}
	m.offeredBy, m.offered = y, w
	b.waiting = append(b.waiting, link{y: z, z: y, next: b.chains[w]})
	b.chains[w] = uint32(len(b.waiting) - 1)
}

// join links y and z with weight w, unless they are in one tree already. The
// smaller tree hangs from the larger, and y's from z's if they tie.
func (b *builder) join(y, z uint32, w uint16) {
	members := b.members
	small, large := members[y].tree, members[z].tree
	if small == large {
		return
	}
	if members[small].size > members[large].size {
		y, z, small, large = z, y, large, small
	}
	for at := small; members[at].tree == small; at = members[at].next {
		members[at].tree = large
	}
	members[small].next, members[large].next = members[large].next, members[small].next
	members[large].size += members[small].size
	// Turn round the path from y to its old root.
	for {
		above, aboveWeight := b.parent[y], b.weight[y]
		b.parent[y], b.weight[y] = z, w
		if above == y {
			return
		}
		y, z, w = above, y, aboveWeight
	}
}
