package tcp

import (
	"math"
	"slices"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/internal/kernel"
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
	graph     *graph.Graph
	levels    []uint16 // of each entry of the graph
	positions []uint32 // 0, 1, 2...
	forests   *Forests

	// The views of x.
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

	inX, inY []uint32 // the positions of common neighbours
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
	// firstProbe is how much of the shorter list is tried first. Lists start
	// with the hubs, through which most neighbours reach the anchor.
	firstProbe = 16
	// lookahead is how many neighbours before its turn a list is prefetched.
	lookahead = 4
)

func sized[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }

func (b *builder) build(x uint32) {
	from, to := b.graph.Offsets[x], b.graph.Offsets[x+1]
	b.list, b.level = b.graph.Targets[from:to], b.levels[from:to]
	b.parent, b.weight = b.forests.Parent[from:to], b.forests.Weight[from:to]
	copy(b.parent, b.positions)
	top := uint16(0)
	for _, level := range b.level {
		top = max(top, level)
	}
	if top < 3 {
		return
	}
	b.sortNeighbors(top)
	b.anchor, b.waiting = b.order[0], b.waiting[:0]
	next := 1
	for k := top; k >= 3; k-- {
		for at := b.chains[k]; at != endOfChain; at = b.waiting[at].next {
			b.join(b.waiting[at].y, b.waiting[at].z, k)
		}
		for ; next < len(b.order) && b.level[b.order[next]] == k; next++ {
			if next+lookahead < len(b.order) {
				ahead := b.graph.Offsets[b.list[b.order[next+lookahead]]]
				kernel.Prefetch(&b.graph.Targets[ahead], &b.levels[ahead])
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
	if b.members[y].tree == b.members[b.anchor].tree {
		return
	}
	from, to := b.graph.Offsets[b.list[y]], b.graph.Offsets[b.list[y]+1]
	list, level := b.graph.Targets[from:to], b.levels[from:to]
	shorter := min(len(list), len(b.list))
	if len(b.inX) < shorter+kernel.Slack {
		b.inX, b.inY = make([]uint32, 2*shorter+kernel.Slack), make([]uint32, 2*shorter+kernel.Slack)
	}
	// The lists are intersected in pieces that grow fourfold.
	for i, j, piece := 0, 0, firstProbe; i < len(b.list) && j < len(list); piece *= 4 {
		iEnd, jEnd := min(i+2*piece, len(b.list)), min(j+piece, len(list))
		n := kernel.Common(b.list[i:iEnd], b.positions[i:], list[j:jEnd], b.positions[j:], math.MaxUint32, b.inX, b.inY)
		for c, z := range b.inX[:n] {
			if b.members[z].tree == b.members[y].tree {
				continue
			}
			if w := min(b.level[z], level[b.inY[c]]); w < k {
				b.offer(y, z, w)
			} else if b.join(y, z, k); b.members[y].tree == b.members[b.anchor].tree {
				return
			}
		}
		// Move past everything up to the smaller of the pieces' last keys.
		if lastX, lastY := b.list[iEnd-1], list[jEnd-1]; lastX < lastY {
			i, j = iEnd, j+kernel.Rank(list[j:jEnd], lastX)
		} else {
			i, j = i+kernel.Rank(b.list[i:iEnd], lastY), jEnd
		}
	}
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
