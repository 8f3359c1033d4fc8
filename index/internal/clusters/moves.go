package clusters

import (
	"math/bits"
	"slices"
	"sync/atomic"

	"github.com/cks-graph/cks/index/internal/memory"
)

// level is a weighted graph: the finest, or one whose nodes are the modules of another.
type level[W uint16 | uint32] struct {
	// The list of node u is to[start[u]:end[u]].
	start, end, to []uint32
	weight         []W
	// own holds each node as a module. At the finest level it is nil, and follows from the list.
	own []module
	// seed is a hash of each node's id, or of its first member's.
	seed []uint16
	// bands holds the first node of each range but the first, within which degrees are alike.
	bands []uint32
}

const (
	// turns is the number of sets into which chance divides a band. The nodes of one set
	// move at once, so this is the odds against a node's neighbour doing so with it.
	turnBits, turns = 3, 1 << 3
	// faint is the factor by which a weight must be less than others to be passed over.
	// A node does not try a module whose ties to it are faint beside its best one's, and
	// does not wake a neighbour whose edge is faint beside its mean.
	faint = 4
)

// mover moves the nodes of a level between modules, while that shortens the code.
//
// Invariant: between turns, label equals next, and modules and cut are exact.
type mover[W uint16 | uint32] struct {
	*finder
	*level[W]
	label, next []uint32
	modules     []module
	cut         atomic.Int64 // of all modules
	// waiting holds the nodes around which something has changed since their last turn.
	waiting nodeSet
	order   []uint32 // scratch space
	moved   atomic.Bool
}

// newMover puts each node in a module of its own, and takes over waiting.
func newMover[W uint16 | uint32](f *finder, l *level[W], waiting nodeSet) *mover[W] {
	n := len(l.start)
	m := &mover[W]{
		finder: f, level: l, label: memory.Make[uint32](n), next: memory.Make[uint32](n), modules: memory.Make[module](n),
		waiting: waiting, order: memory.Make[uint32](n),
	}
	f.each(n, len(l.to)/8, func(_ *sums, lo, hi int) {
		var cut int64
		for u := uint32(lo); int(u) < hi; u++ {
			var listed int64
			for _, w := range l.weight[l.start[u]:l.end[u]] {
				listed += int64(w)
			}
			m.label[u], m.next[u], m.modules[u] = u, u, l.alone(u, listed)
			cut += m.modules[u].cut
		}
		m.cut.Add(cut)
	})
	return m
}

// alone returns a node as a module, given the weight of its list.
func (l *level[W]) alone(u uint32, listed int64) module {
	if l.own == nil {
		return module{listed, listed}
	}
	return l.own[u]
}

// settle lets the waiting nodes move, and then those whose close neighbours have. Nodes of low
// degree go first, so that groups have formed by the time that a hub chooses one.
func (m *mover[W]) settle(passes int) {
	for pass := 0; pass < passes && m.pool.Ctx.Err() == nil; pass++ {
		hi := uint32(len(m.label))
		for _, lo := range slices.Backward(slices.Concat([]uint32{0}, m.bands)) {
			ends, entries := m.deal(lo, hi, pass)
			start := 0
			for _, end := range ends {
				m.takeTurn(m.order[start:end], entries/turns)
				start = end
			}
			hi = lo
		}
	}
}

// deal lists in m.order the waiting nodes of a band, by turn. Each pass deals anew,
// so that two nodes that have swapped places do not go on doing so.
func (m *mover[W]) deal(lo, hi uint32, pass int) (ends [turns]int, entries int) {
	factor := uint16(0x9e37+0x632a*pass) | 1
	eachWaiting := func(visit func(u uint32, turn uint16)) {
		for word := lo / 64; word*64 < hi; word++ {
			for set := m.waiting[word]; set != 0; set &= set - 1 {
				if u := word*64 + uint32(bits.TrailingZeros64(set)); lo <= u && u < hi {
					visit(u, m.seed[u]*factor>>(16-turnBits))
				}
			}
		}
	}
	eachWaiting(func(u uint32, turn uint16) { ends[turn]++; entries += int(m.end[u]-m.start[u]) + 8 })
	start := 0
	for turn, count := range ends {
		ends[turn], start = start, start+count
	}
	eachWaiting(func(u uint32, turn uint16) { m.order[ends[turn]] = u; ends[turn]++ })
	return ends, entries
}

// takeTurn has some nodes choose, all from the same state, and then move.
func (m *mover[W]) takeTurn(nodes []uint32, entries int) {
	var movers atomic.Int64
	m.each(len(nodes), entries, func(s *sums, lo, hi int) {
		count := 0
		s.warmed += m.warm(nodes[lo:hi], true)
		for _, u := range nodes[lo:hi] {
			m.waiting.remove(u)
			if m.next[u] = m.choose(s, u); m.next[u] != m.label[u] {
				count++
			}
		}
		movers.Add(int64(count))
	})
	if movers.Load() == 0 {
		return
	}
	m.moved.Store(true)
	m.each(len(nodes), entries*int(movers.Load())/len(nodes), func(_ *sums, lo, hi int) {
		var change int64
		for _, u := range nodes[lo:hi] {
			if m.next[u] != m.label[u] {
				change += m.move(u)
			}
		}
		m.cut.Add(change)
	})
	m.each(len(nodes), 0, func(_ *sums, lo, hi int) {
		for _, u := range nodes[lo:hi] {
			m.label[u] = m.next[u]
		}
	})
}

// shortList is the length up to which the waits for a list's memory would not overlap by themselves.
const shortList = 24

// warm loads the start of some nodes' lists and then, for the short ones, their
// neighbours' labels and the modules of those. Its loops are short, so that many loads are
// under way at once. It returns a sum of what it loaded, which the caller must keep.
func (m *mover[W]) warm(nodes []uint32, modules bool) (sum int64) {
	for _, u := range nodes {
		if lo, hi := m.start[u], m.end[u]; lo < hi {
			sum += int64(m.to[lo]) + int64(m.weight[lo]) + int64(m.to[hi-1])
		}
	}
	var neighbors [stepWork]uint32
	n := 0
	for _, u := range nodes {
		if list := m.to[m.start[u]:m.end[u]]; len(list) <= shortList {
			n += copy(neighbors[n:], list)
		}
	}
	for i, v := range neighbors[:n] {
		neighbors[i] = m.label[v]
	}
	for i := 0; i < n && modules; i++ {
		sum += m.modules[neighbors[i]].cut
	}
	return sum + int64(neighbors[0])
}

// choose returns the module, among u's and its neighbours', that gives the shortest code.
func (m *mover[W]) choose(s *sums, u uint32) uint32 {
	lo, hi, home := m.start[u], m.end[u], m.label[u]
	s.reset(int(hi - lo))
	own := m.alone(u, addAll(s, m.to[lo:hi], m.weight[lo:hi], m.label, 0))
	if len(s.list) == 0 || len(s.list) == 1 && s.list[0].key == home {
		return home
	}
	t, atHome, heaviest := logTable(), s.of(home), int64(0)
	for _, e := range s.list {
		heaviest = max(heaviest, e.total)
	}
	cut := m.cut.Load() + 2*atHome // were u alone
	joining := func(other module, between int64) float64 {
		return other.with(own, between).length(t) - other.length(t) + t.h(cut-2*between)
	}
	best, least := home, joining(m.modules[home].without(own, atHome), atHome)-1
	for _, e := range s.list {
		if e.key != home && e.total*faint >= heaviest {
			if length := joining(m.modules[e.key], e.total); length < least {
				best, least = e.key, length
			}
		}
	}
	return best
}

// move updates the modules that u leaves and joins, and returns the change in the
// sum of all cuts. It counts as if the nodes of a turn moved in rising order.
func (m *mover[W]) move(u uint32) (change int64) {
	from, to := m.label[u], m.next[u]
	var listed, left, joined int64
	weights := m.weight[m.start[u]:m.end[u]]
	for _, weight := range weights {
		listed += int64(weight)
	}
	notable := listed / faint / int64(len(weights))
	for i, v := range m.to[m.start[u]:m.end[u]] {
		labels, weight := m.label, int64(weights[i])
		if v < u {
			labels = m.next
		}
		if labels[v] == to {
			joined += weight
			continue
		} else if labels[v] == from {
			left += weight
		}
		if weight >= notable {
			m.waiting.add(v)
		}
	}
	own := m.alone(u, listed)
	m.modules[from].add(module{}.without(own, left))
	m.modules[to].add(module{}.with(own, joined))
	return 2 * (left - joined)
}

func (m *module) add(change module) {
	atomic.AddInt64(&m.volume, change.volume)
	atomic.AddInt64(&m.cut, change.cut)
}

// nodeSet has a bit for each node. Several threads may change it at once.
type nodeSet []uint64

func newNodeSet(nodes int) nodeSet { return make(nodeSet, (nodes+63)/64) }

// fullNodeSet may have some numbers past the last node too.
func fullNodeSet(nodes int) nodeSet { return slices.Repeat(nodeSet{^uint64(0)}, (nodes+63)/64) }

func (s nodeSet) add(u uint32) {
	if word, bit := &s[u/64], uint64(1)<<(u%64); atomic.LoadUint64(word)&bit == 0 {
		atomic.OrUint64(word, bit)
	}
}

func (s nodeSet) remove(u uint32) { atomic.AndUint64(&s[u/64], ^(1 << (u % 64))) }
