package store

import (
	"context"
	"math"
	"slices"

	"github.com/cks-graph/cks/index"
	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/store/internal/blockfile"
	"github.com/cks-graph/cks/store/internal/column"
)

// VerifyChecksums reads the whole file afresh, and finds any byte that has
// changed since the build. It runs at about the speed of the disk.
func (r *Reader) VerifyChecksums(ctx context.Context) error {
	return r.View(func(*View) error { return about(r.path, r.file.CheckAll(ctx)) })
}

// Verify checks every checksum, and then that the arrays agree with each other
// and with the manifest. It returns [ErrDamaged] for the first fault. It takes
// linear time on one thread, and stops promptly when ctx is done.
func (r *Reader) Verify(ctx context.Context) error {
	if err := r.VerifyChecksums(ctx); err != nil {
		return err
	}
	return r.View(func(v *View) error {
		c := checker{View: v, ctx: ctx, info: &r.info}
		for _, p := range r.manifest.parts() {
			if p.check != nil && ctx.Err() == nil {
				p.check(&c)
			}
		}
		return ctx.Err()
	})
}

// checker checks the invariants of a file whose checksums hold. A fault unwinds
// to Reader.View, and once ctx is done every check returns early.
type checker struct {
	*View
	ctx  context.Context
	info *Info
	// nodeTrussness is filled by checkGraph, for the trees.
	nodeTrussness []uint16
}

// require reports a broken rule about the i-th node, class or other thing.
func require(holds bool, thing string, i uint32, fault string) {
	if !holds {
		blockfile.Fail("%s %d: %s", thing, i, fault)
	}
}

// below yields 0 up to n, and stops early when ctx is done.
func (c *checker) below(n uint64) func(func(uint32) bool) {
	return func(yield func(uint32) bool) {
		for i := range uint32(n) {
			if c.ctx.Err() != nil || !yield(i) {
				return
			}
		}
	}
}

// mix hashes a pair. Adding it up over a collection gives a fingerprint that
// does not depend on order, so two collections are compared without sorting.
func mix(a, b uint64) uint64 {
	x := (a ^ a>>31) * 0x9e3779b97f4a7c15
	x = (x ^ x>>29 ^ b) * 0xbf58476d1ce4e5b9
	return x ^ x>>32
}

func (c *checker) checkIDs() {
	var previous string
	for order := range c.below(c.order.Len) {
		require(c.Order(c.NodeAt(order)) == order, "id", order, "its node has another id")
		if c.ids == nil {
			require(order == 0 || c.number(order-1) < c.number(order), "id", order, "out of order")
			continue
		}
		id := string(c.AppendIDAt(make([]byte, 0, 64), order))
		require(order == 0 || graph.CompareIDs(previous, id, c.info.NumericIDs) < 0, "id", order, "out of order")
		previous = id
	}
}

// checkLabels checks that the search table rises strictly and misses nothing.
func (c *checker) checkLabels(l *labels, thing string) {
	previous, current := l.cursor(), l.cursor()
	var listed uint32
	for order := range c.below(c.order.Len) {
		if lo, hi := l.texts.Offsets.Pair(order); lo == hi {
			continue
		}
		previous, current = current, previous
		require(current.load(int(listed)) && len(current.text) > 0 && (listed == 0 || previous.before(current)),
			thing, listed, "out of place in the search table")
		listed++
	}
	require(uint64(listed) == l.sorted.Len || c.ctx.Err() != nil, thing, listed, "surplus in the search table")
}

func (c *checker) checkHighestBounds() {
	bounds := column.Append([]uint16(nil), &c.tightBound, 0, c.tightBound.Len)
	if !slices.Equal(c.AppendPeaks(nil), highestBounds(bounds)) {
		blockfile.Fail("the listed nodes are not those of the highest bounds")
	}
}

// list is one node's entries.
type list struct {
	node                         uint32
	neighbors, supports, parents []uint32
	trussness, weights           []uint16
	visits                       []uint32
}

// totals is what the lists add up to. It counts every edge twice.
type totals struct {
	maxDegree, maxSupport uint32
	supports              uint64
	byTrussness           []int
	// asymmetry adds an edge's fingerprint at one end and takes it off at the other.
	asymmetry uint64
}

func (c *checker) checkGraph() {
	exact := c.info.Level == index.Exact
	sums := totals{byTrussness: make([]int, math.MaxUint16+1)}
	c.nodeTrussness = make([]uint16, c.Nodes())
	var l list
	for node := range c.below(c.order.Len) {
		previousDegree := len(l.neighbors)
		l.node = node
		l.neighbors = c.AppendNeighbors(l.neighbors[:0], node, All)
		l.supports = c.AppendSupports(l.supports[:0], node, All)
		require(node == 0 || len(l.neighbors) <= previousDegree, "node", node, "its degree is above the one before")
		if exact {
			l.trussness = c.AppendTrussness(l.trussness[:0], node, All)
			l.parents, l.weights = c.AppendForest(l.parents[:0], l.weights[:0], node)
			c.nodeTrussness[node] = l.checkTrussness(&sums)
			l.checkForest()
		}
		l.checkEdges(uint32(c.Nodes()), &sums)
		l.checkFeatures(c.Features(node), c.nodeTrussness[node])
	}
	if c.ctx.Err() == nil {
		c.checkTotals(&sums)
	}
}

func (l *list) checkEdges(nodes uint32, sums *totals) {
	degree := uint32(len(l.neighbors))
	sums.maxDegree = max(sums.maxDegree, degree)
	for i, neighbor := range l.neighbors {
		support := l.supports[i]
		require(neighbor < nodes && neighbor != l.node && (i == 0 || neighbor > l.neighbors[i-1]),
			"node", l.node, "its neighbours are out of order or range")
		require(support < degree, "node", l.node, "a support is too large for its degree")
		sums.maxSupport = max(sums.maxSupport, support)
		sums.supports += uint64(support)
		values := uint64(support)
		if l.trussness != nil {
			values |= uint64(l.trussness[i]) << 32
		}
		if l.node < neighbor {
			sums.asymmetry += mix(uint64(l.node)<<32|uint64(neighbor), values)
		} else {
			sums.asymmetry -= mix(uint64(neighbor)<<32|uint64(l.node), values)
		}
	}
}

// checkTrussness returns the node's trussness.
func (l *list) checkTrussness(sums *totals) (top uint16) {
	atTop := 0
	for i, k := range l.trussness {
		require(uint32(k) >= min(l.supports[i], 1)+2 && uint32(k) <= l.supports[i]+2,
			"node", l.node, "a trussness does not fit its support")
		sums.byTrussness[k]++
		if k > top {
			top, atTop = k, 0
		}
		if k == top {
			atTop++
		}
	}
	require(atTop >= int(top)-1, "node", l.node, "it has too few edges in its highest truss")
	return top
}

func (l *list) checkFeatures(f Features, trussness uint16) {
	var sum uint64
	var atBound, aboveBound int
	for _, support := range l.supports {
		sum += uint64(support)
		if support+2 >= uint32(f.Bound) {
			atBound++
		}
		if support+2 > uint32(f.Bound) {
			aboveBound++
		}
	}
	skew := float64(f.Skew)
	require(sum == f.SupportSum && !math.IsNaN(skew) && !math.IsInf(skew, 0), "node", l.node, "its features do not fit its supports")
	largest := aboveBound < int(f.Bound) || f.Bound == math.MaxUint16 || len(l.supports) == 0
	require(atBound >= int(f.Bound)-1 && largest && f.TightBound <= f.Bound && f.TightBound >= trussness,
		"node", l.node, "its bounds do not fit its edges")
}

func (l *list) checkForest() {
	for i, parent := range l.parents {
		weight := l.weights[i]
		require(int(parent) == i && weight == 0 ||
			int(parent) != i && int(parent) < len(l.parents) && weight >= 3 && weight <= min(l.trussness[i], l.trussness[parent]),
			"node", l.node, "a link of its forest is out of range")
	}
	// Climb from each entry until an entry that has been seen. If this very climb
	// saw it, and it is no root, the links form a cycle.
	l.visits = append(l.visits[:0], make([]uint32, len(l.parents))...)
	for start := range uint32(len(l.parents)) {
		at := start
		for ; l.visits[at] == 0; at = l.parents[at] {
			l.visits[at] = start + 1
		}
		require(l.visits[at] != start+1 || l.parents[at] == at, "node", l.node, "its forest has a cycle")
	}
}

func (c *checker) checkTotals(sums *totals) {
	info := c.info
	if c.entryStart.Get(0) != 0 || c.entryStart.Get(uint32(info.Nodes)) != c.neighbor.Len || sums.asymmetry != 0 {
		blockfile.Fail("the two ends of some edge disagree")
	}
	agree := int(sums.maxDegree) == info.MaxDegree && int(sums.maxSupport) == info.MaxSupport && sums.supports == 6*uint64(info.Triangles)
	top := 0
	for k, entries := range sums.byTrussness {
		if entries > 0 {
			top = k
		}
		agree = agree && (k < len(info.EdgesByTrussness) && entries == 2*info.EdgesByTrussness[k] || k >= len(info.EdgesByTrussness) && entries == 0)
	}
	if !agree || top != info.MaxTrussness {
		blockfile.Fail("the manifest's counts do not fit the graph")
	}
}
