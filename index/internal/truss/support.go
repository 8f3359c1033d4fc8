package truss

import (
	"math/bits"
	"slices"
	"sort"

	"github.com/cks-graph/cks/index/internal/memory"
	"github.com/cks-graph/cks/index/internal/parallel"
	"github.com/cks-graph/cks/internal/base/kernel"
)

// Supports returns the support of each edge of r.
//
// Triangles among the hubs, the first nodes, are counted in a bit
// matrix without being listed. Every other triangle is listed once, from its
// middle node.
func Supports(pool parallel.Pool, r *Graph) ([]uint32, error) {
	pool.Threads = min(pool.Threads, 1+r.Edges()/edgesPerThread)
	return tuned.supports(pool, r)
}

// listGrain is the most edges whose triangles a thread lists in one go.
const listGrain = 512

func (t tuning) supports(pool parallel.Pool, r *Graph) ([]uint32, error) {
	support := memory.Touched(pool.Threads, padded(r.Edges()))
	hubs := t.hubCount(r)
	if err := countAmongHubs(pool.Quiet(), r, hubs, support); err != nil {
		return nil, err
	}
	x := newExchange(pool.Threads, t.batch, func(_ int, edges []uint32) {
		for _, e := range edges {
			support[e]++
		}
	})
	defer x.team.Close()
	x.share(pool.Threads)
	listers := make([]lister, len(x.slots))
	for i := range listers {
		listers[i].counted = newMailbox(len(listers))
	}
	for at := 0; at < r.Edges() && int(hubs) < r.Nodes(); {
		if err := pool.Ctx.Err(); err != nil {
			return nil, err
		}
		for i := range listers {
			l := &listers[i]
			l.counts, l.ranges = l.counts[:0], l.ranges[:0]
			l.counted.empty()
		}
		at = x.gather(at, r.Edges(), listGrain, func(i, lo, hi int) {
			x.slots[i].changes += hi - lo
			listers[i].list(r, uint32(lo), uint32(hi), hubs, t.marks, func(edges []uint32) { x.change(i, edges) })
		})
		x.each(func(i int) {
			x.deliver(i)
			for from := range listers {
				listers[from].addCounts(support, i, x.slots[i].shard)
			}
		})
		pool.Report(at, r.Edges())
	}
	return support, pool.Ctx.Err()
}

// lister is one thread's part in listing triangles. A triangle a < b < c is
// found from b's entry for c: b's upper neighbours are marked, and c's list is
// read as far as b. That reads the fewest entries, since only the start of each
// upper list is read. The edges ab lie side by side and are counted in the
// lister, as is the edge cb; only ca takes a change for each triangle.
type lister struct {
	// This step's triangles: on the edges ab of some ranges, and on the edges cb.
	counts  []uint32
	ranges  []edgeRange
	counted mailbox

	middles []middle
	runs    []kernel.Run
	tallies []kernel.Tally // of each run
	marks   kernel.Marks
	meeting kernel.Meeting // the edges ca, and the places of a in b's list
	// Where b's upper neighbours do not fit the marks: those, padded, and their places.
	keys, places []uint32
	_            cacheLine
}

// edgeRange is the edges from first up to end.
type edgeRange struct{ first, end uint32 }

// middle is a node b, and the end of its runs, which start where the last one's end.
type middle struct {
	node uint32
	end  int
}

// list finds the triangles of the entries for lower neighbours in [lo, hi),
// but for those among the hubs, and passes on their edges ca.
func (l *lister) list(r *Graph, lo, hi, hubs uint32, maxMarks int, found func(edges []uint32)) {
	if l.findRuns(r, lo, hi, hubs); len(l.runs) == 0 {
		return
	}
	m, from := &l.meeting, 0
	l.tallies = slices.Grow(l.tallies[:0], len(l.runs))[:len(l.runs)]
	for _, b := range l.middles {
		uppers := r.UpperList(b.node)
		counts, marks := l.countsFor(r.FirstEdge[b.node], r.FirstEdge[b.node+1]), l.mark(uppers, maxMarks)
		if size := max(4*len(uppers), min(pieceSize, r.Edges())); size+kernel.Slack > len(m.Names) {
			found(m.Names[:m.Found])
			m.Found, m.Names, m.Values = 0, atLeast(m.Names, 2*size), atLeast(m.Values, 2*size)
		}
		for from < b.end {
			if 2*m.Found+kernel.Slack > len(m.Names) {
				found(m.Names[:m.Found])
				m.Found = 0
			}
			before, to := m.Found, b.end
			if room := len(m.Names) - m.Found - kernel.Slack; (to-from)*len(uppers) > room {
				to = from + room/len(uppers)
			}
			if runs, tallies := l.runs[from:to], l.tallies[from:]; marks != nil {
				m.Found += marks.Find(r.Targets, runs, b.node, tallies, m.Names[before:], m.Values[before:])
			} else {
				l.merge(r, b.node, runs, tallies)
			}
			for _, place := range m.Values[before:m.Found] {
				counts[place]++
			}
			from = to
		}
		if marks != nil {
			marks.Unset(uppers)
		}
	}
	found(m.Names[:m.Found])
	m.Found = 0
	counting := 0
	for _, t := range l.tallies { // a branch here would be mispredicted
		l.tallies[counting] = t
		counting += int(-t.Count >> 31)
	}
	l.counted.postTallies(l.tallies[:counting])
}

// countsFor returns zeroed counts for a range of edges.
func (l *lister) countsFor(first, end uint32) []uint32 {
	if last := len(l.ranges) - 1; last >= 0 && l.ranges[last].end == first {
		l.ranges[last].end = end
	} else {
		l.ranges = append(l.ranges, edgeRange{first, end})
	}
	used := len(l.counts)
	l.counts = append(l.counts, make([]uint32, end-first)...)
	return l.counts[used:]
}

// findRuns fills middles, and runs with the upper lists of their lower
// neighbours. The last loop is short, so that its cache misses overlap.
func (l *lister) findRuns(r *Graph, lo, hi, hubs uint32) {
	l.middles, l.runs = l.middles[:0], slices.Grow(l.runs[:0], int(hi-lo)+kernel.RunsAhead)
	b := uint32(sort.Search(r.Nodes(), func(v int) bool { return r.firstLower(uint32(v)+1) > lo }))
	for ; lo < hi; b++ {
		end := min(hi, r.firstLower(b+1))
		lowers := r.Targets[lo+r.FirstEdge[b+1] : end+r.FirstEdge[b+1]]
		if lo = end; b < hubs {
			amongHubs, _ := slices.BinarySearch(lowers, hubs)
			lowers = lowers[amongHubs:]
		}
		if len(lowers) > 0 && r.Uppers(b) > 0 {
			for _, c := range lowers {
				l.runs = append(l.runs, kernel.Run{Start: c})
			}
			l.middles = append(l.middles, middle{b, len(l.runs)})
		}
	}
	for i, run := range l.runs {
		l.runs[i] = kernel.Run{Start: r.Offsets[run.Start], First: r.FirstEdge[run.Start]}
	}
}

// mark returns the smallest table in which keys are unlikely to collide, or a
// larger one if they do, filled with them. It returns nil if they fit in none.
func (l *lister) mark(keys []uint32, maxMarks int) kernel.Marks {
	likely := min(4*len(keys)*len(keys), int(keys[len(keys)-1]))
	for size := min(1<<bits.Len(uint(likely)), maxMarks); size <= maxMarks; size *= 2 {
		if size > len(l.marks) {
			l.marks = make(kernel.Marks, size)
			l.marks.Reset()
		}
		if l.marks[:size].Set(keys) {
			return l.marks[:size]
		}
	}
	return nil
}

// merge does the work of [kernel.Marks.Find] without a table.
func (l *lister) merge(r *Graph, b uint32, runs []kernel.Run, tallies []kernel.Tally) {
	uppers := r.UpperList(b)
	l.keys = atLeast(l.keys, len(uppers))
	keys := pad(l.keys, uppers)
	for len(l.places) < len(uppers)+kernel.Slack {
		l.places = append(l.places, uint32(len(l.places)))
	}
	m := &l.meeting
	if m.Keys == nil {
		m.Keys, m.Rows = r.Targets, []uint32{0}
	}
	for i, run := range runs {
		ahead := runs[:len(runs)+kernel.RunsAhead][i+kernel.RunsAhead]
		kernel.Prefetch(&r.Targets[ahead.Start], 2*kernel.Slack)
		before, place := m.Found, uint32(slices.Index(r.Targets[run.Start:], b))
		m.Meet(&kernel.List{Start: run.Start, Len: place, After: run.First}, keys, l.places)
		tallies[i] = kernel.Tally{Name: run.First + place, Count: uint32(m.Found - before)}
	}
}

// pad copies keys to buffer, in the form that [kernel.Meeting.Meet] takes.
func pad(buffer, keys []uint32) []uint32 {
	padded := buffer[:copy(buffer, keys)]
	kernel.Pad(padded)
	return padded
}

// addCounts adds the lister's counts to those supports that are in slot i's shard.
func (l *lister) addCounts(support []uint32, i int, shard kernel.Shard) {
	counts := l.counts
	for _, t := range l.ranges {
		for e, end := t.first, uint32(0); e < t.end; e = end {
			if end = min(t.end, e|(kernel.ShardRun-1)+1); shard.Holds(e) {
				run := support[e:end]
				for j, count := range counts[:len(run)] {
					run[j] += count
				}
			}
			counts = counts[end-e:]
		}
	}
	for tallies := range l.counted.mail(i) {
		for ; len(tallies) >= 2; tallies = tallies[2:] {
			support[tallies[0]] += tallies[1]
		}
	}
}
