package truss

import (
	"math/bits"
	"slices"

	"github.com/cks-graph/cks/index/internal/parallel"
	"github.com/cks-graph/cks/internal/kernel"
)

// Supports returns the support of each edge of r.
//
// Triangles within the dense core, the first nodes, are counted in a bit
// matrix without being listed. Every other triangle is listed once, from its
// last node.
func Supports(pool parallel.Pool, r *Graph) ([]uint32, error) {
	pool.Threads = min(pool.Threads, 1+r.Edges()/edgesPerThread)
	return tuned.supports(pool, r)
}

// listGrain is the most edges whose triangles a thread lists in one go.
const listGrain = 512

func (t tuning) supports(pool parallel.Pool, r *Graph) ([]uint32, error) {
	support := padded(r.Edges())
	core := t.coreSize(r)
	if err := countCore(pool.Quiet(), r, core, support); err != nil {
		return nil, err
	}
	x := newExchange(pool.Threads, t.batch, func(_ int, edges []uint32) {
		for _, e := range edges {
			support[e]++
		}
	})
	defer x.close()
	x.share(true)
	listers := make([]lister, pool.Threads)
	for edge := int(r.FirstEdge[core]); edge < r.Edges(); {
		if err := pool.Ctx.Err(); err != nil {
			return nil, err
		}
		// A range of edges has few enough triangles not to overfill a buffer by much.
		grain := min(listGrain, 1+t.batch/int(r.Uppers(r.owner(uint32(edge), 0, uint32(r.Nodes())))))
		for i := range listers {
			listers[i].counts, listers[i].tallies = listers[i].counts[:0], listers[i].tallies[:0]
		}
		edge = x.gather(edge, r.Edges(), grain, func(i, lo, hi int) {
			x.slots[i].changes += hi - lo
			listers[i].list(r, uint32(lo), uint32(hi), t.marks, func(edges []uint32) { x.change(i, edges) })
		})
		x.each(func(i int) {
			x.deliver(i)
			for from := range listers {
				listers[from].addCounts(support, x.shards[i])
			}
		})
		pool.Report(edge, r.Edges())
	}
	return support, pool.Ctx.Err()
}

// lister is one thread's part in listing triangles. A triangle a < b < c is
// found from the edge cb, as a common upper neighbour of the two. The edges ca
// and cb lie side by side, and are counted in the lister; ab may be anywhere.
type lister struct {
	// counts holds this step's triangles on ranges of edges, which tallies delimits.
	counts  []uint32
	tallies []tally

	runs    []kernel.Run
	marks   kernel.Marks
	meeting kernel.Meeting // the edges ab, and the places of a in c's list
	// Where c's upper neighbours do not fit the marks: those, padded, and their places.
	keys, places []uint32
	_            cacheLine
}

// tally is the edges from first up to end.
type tally struct{ first, end uint32 }

// list finds the triangles of the edges cb in [lo, hi), and passes on their edges ab.
func (l *lister) list(r *Graph, lo, hi uint32, maxMarks int, found func(edges []uint32)) {
	first := r.owner(lo, 0, uint32(r.Nodes()))
	l.findRuns(r, first, lo, hi)
	base, used := r.FirstEdge[first], len(l.counts)
	l.tallies = append(l.tallies, tally{base, hi})
	l.counts = append(l.counts, make([]uint32, hi-base)...)
	m := &l.meeting
	for c := first; r.FirstEdge[c] < hi; c++ {
		own := r.FirstEdge[c]
		from, to := max(lo, own+1), min(hi, r.FirstEdge[c+1]) // a node's first edge has no a
		if from >= to {
			continue
		}
		uppers, counts, runs := r.UpperList(c)[:to-own-1], l.counts[used+int(own-base):], l.runs[from-lo:to-lo]
		if room := len(runs)*len(uppers) + kernel.Slack; m.Found+room > len(m.Names) {
			found(m.Names[:m.Found])
			m.Found, m.Names, m.Values = 0, atLeast(m.Names, room), atLeast(m.Values, room)
			if len(m.Names) < pieceSize && r.Edges() > pieceSize {
				m.Names, m.Values = atLeast(m.Names, pieceSize), atLeast(m.Values, pieceSize)
			}
		}
		before := m.Found
		if marks := l.mark(uppers, maxMarks); marks != nil {
			m.Found += marks.Find(r.Targets, runs, counts[from-own:], m.Names[before:], m.Values[before:])
			marks.Unset(uppers)
		} else {
			l.merge(r, uppers, runs, counts[from-own:])
		}
		for _, place := range m.Values[before:m.Found] {
			counts[place]++
		}
	}
	found(m.Names[:m.Found])
	m.Found = 0
}

// findRuns sets runs to the upper list of b, for each edge cb in [lo, hi).
// The loop is short, so that its cache misses overlap.
func (l *lister) findRuns(r *Graph, c, lo, hi uint32) {
	l.runs = slices.Grow(l.runs[:0], int(hi-lo)+kernel.RunsAhead)[:hi-lo]
	for e := lo; e < hi; c++ {
		for shift, end := r.firstLower(c), min(hi, r.FirstEdge[c+1]); e < end; e++ {
			l.runs[e-lo].Start = r.Targets[e+shift]
		}
	}
	for i, run := range l.runs {
		b := run.Start
		l.runs[i] = kernel.Run{Start: r.Offsets[b], Len: r.Uppers(b), First: r.FirstEdge[b]}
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
func (l *lister) merge(r *Graph, uppers []uint32, runs []kernel.Run, counts []uint32) {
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
		kernel.Prefetch(&r.Targets[ahead.Start], int(ahead.Len))
		before := m.Found
		m.Meet(&kernel.List{Start: run.Start, Len: run.Len, After: run.First}, keys, l.places)
		counts[i] += uint32(m.Found - before)
	}
}

// pad copies keys to buffer, in the form that [kernel.Meeting.Meet] takes.
func pad(buffer, keys []uint32) []uint32 {
	*(*[kernel.Slack]uint32)(buffer[copy(buffer, keys):]) = noKeys
	return buffer[:len(keys)]
}

var noKeys = [kernel.Slack]uint32(slices.Repeat([]uint32{kernel.NoKey}, kernel.Slack))

// addCounts adds the lister's counts to those supports that are in the shard.
func (l *lister) addCounts(support []uint32, shard kernel.Shard) {
	counts := l.counts
	for _, t := range l.tallies {
		for e, end := t.first, uint32(0); e < t.end; e = end {
			if end = min(t.end, e|(kernel.ShardRun-1)+1); shard.Holds(e) {
				run := support[e:end]
				for i, count := range counts[:len(run)] {
					run[i] += count
				}
			}
			counts = counts[end-e:]
		}
	}
}
