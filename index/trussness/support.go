package trussness

import (
	"sort"

	"github.com/cks-graph/cks/index/internal/memory"
	"github.com/cks-graph/cks/index/internal/parallel"
	"github.com/cks-graph/cks/internal/kernel"
)

// Supports returns the support of each edge of r.
//
// Triangles within the dense core, the first nodes, are counted in a bit
// matrix without being listed. Every other triangle is listed once, from its
// last node.
func Supports(pool parallel.Pool, r *Ranked) ([]uint32, error) { return tuned.supports(pool, r) }

func (t tuning) supports(pool parallel.Pool, r *Ranked) ([]uint32, error) {
	support := memory.Make[uint32](r.Edges())
	core := t.coreSize(r)
	if err := countCore(pool, r, core, support); err != nil {
		return nil, err
	}
	x := newExchange(pool.Threads, t.batch)
	defer x.close()
	x.share(r.Edges() >= t.sharedWork)
	// A slot counts for the edges whose triangles it lists in support, and for its shard in later.
	later := memory.Make[uint32](r.Edges())
	defer memory.Release(later)
	add := func(_ int, edges []uint32) {
		for _, e := range edges {
			later[e]++
		}
	}
	find := func(i, lo, hi int) { x.change(i, r.listTriangles(&x.slots[i], uint32(lo), uint32(hi), support), add) }
	for edge := int(r.firstEdge[core]); edge < r.Edges(); {
		if err := pool.Ctx.Err(); err != nil {
			return nil, err
		}
		// A range of edges has few enough triangles not to overfill a buffer by much.
		grain := min(listGrain, 1+t.batch/int(r.uppers(r.lowerEnd(uint32(edge)))))
		edge = x.gather(edge, r.Edges(), grain, find)
		x.each(func(i int) { x.deliver(i, add) })
		pool.Report(edge, r.Edges())
	}
	return support, parallel.For(pool.Ctx, pool.Threads, len(support), 1<<16, func(_, lo, hi int) {
		for e := lo; e < hi; e++ {
			support[e] += later[e]
		}
	})
}

// lowerEnd returns the endpoint of an edge that has the higher number.
func (r *Ranked) lowerEnd(edge uint32) uint32 {
	return uint32(sort.Search(r.Nodes(), func(v int) bool { return r.firstEdge[v+1] > edge }))
}

const (
	// listGrain is the most edges whose triangles a thread lists in one go.
	listGrain = 512
	// lookahead is how many intersections before its turn a list is prefetched.
	lookahead = 8
)

// wedge is an edge cb, with b < c, and the two lists in which the triangles
// with a < b < c show as common keys.
type wedge struct {
	edge     uint32
	ofC, ofB kernel.Span // the upper neighbours of c that precede b, and those of b
	b        uint32
	toEdge   uint32 // what turns a position in ofB into an edge
}

// listTriangles finds the triangles of each edge in [lo, hi) whose third node
// comes first. It counts them for the edges in that range, and returns
// the other edges.
func (r *Ranked) listTriangles(s *slot, lo, hi uint32, support []uint32) []uint32 {
	var all [listGrain]wedge
	wedges := r.wedges(all[:0], lo, hi)
	for i := range wedges {
		w := &wedges[i]
		start, first := r.Offsets[w.b], r.firstEdge[w.b]
		w.ofB, w.toEdge = kernel.Span{Start: start, End: start + r.firstEdge[w.b+1] - first}, first-start
	}
	for i := range min(lookahead, len(wedges)) {
		kernel.Prefetch(&r.Targets[wedges[i].ofB.Start], wedges[i].ofB.Len()+kernel.Slack)
	}
	found := 0
	for i := range wedges {
		if i+lookahead < len(wedges) {
			ahead := wedges[i+lookahead].ofB
			kernel.Prefetch(&r.Targets[ahead.Start], ahead.Len()+kernel.Slack)
		}
		if w := &wedges[i]; w.ofB.Len() > 0 {
			s.reserve(found + w.ofC.Len())
			n := kernel.Merge(r.Targets, w.ofB, w.ofC, w.toEdge, w.edge-w.ofC.End, s.b[found:], s.a[found:])
			support[w.edge] += uint32(n)
			found += n
		}
	}
	others := s.b[:found]
	for _, e := range s.a[:found] {
		if e >= lo {
			support[e]++
		} else {
			others = append(others, e)
		}
	}
	return others
}

// wedges appends the edges in [lo, hi), but for the first of each node.
func (r *Ranked) wedges(wedges []wedge, lo, hi uint32) []wedge {
	for c := r.lowerEnd(lo); r.firstEdge[c] < hi; c++ {
		start, first := r.Offsets[c], r.firstEdge[c]
		for edge := max(lo, first+1); edge < min(r.firstEdge[c+1], hi); edge++ {
			at := start + edge - first
			wedges = append(wedges, wedge{edge: edge, ofC: kernel.Span{Start: start, End: at}, b: r.Targets[at]})
		}
	}
	return wedges
}

// coreSize returns how many of the first nodes are cheaper to count in a bit
// matrix than by listing. An edge costs a word for every 64 nodes of the core
// in the one, and listWords for each upper neighbour of its lower end in the other.
func (t tuning) coreSize(r *Ranked) uint32 {
	const listWords = 2
	best, bestGain := uint32(0), 0
	for size, listing := uint32(1), 0; int(size) <= r.Nodes() && int(size)*rowWords(size)*8 <= t.matrixBytes; size++ {
		uppers := int(r.uppers(size - 1))
		listing += listWords * uppers * uppers
		if gain := listing - (int(r.firstEdge[size])+2*int(size))*rowWords(size); gain > bestGain {
			best, bestGain = size, gain
		}
	}
	return best
}

func rowWords(core uint32) int {
	const rowBits = 64 * kernel.RowWords
	return int(core+rowBits-1) / rowBits * kernel.RowWords
}

// countCore sets the support of each edge among the first core nodes to the
// number of its triangles there.
func countCore(pool parallel.Pool, r *Ranked, core uint32, support []uint32) error {
	words := rowWords(core)
	matrix := memory.Make[uint64](int(core) * words)
	defer memory.Release(matrix)
	row := func(v uint32) []uint64 { return matrix[int(v)*words:][:words] }
	err := pool.Quiet().Lists(r.Offsets[:core+1], func(_ int, lo, hi uint32) {
		for v := lo; v < hi; v++ {
			bits := row(v)
			for _, w := range r.Neighbors(v) {
				if w >= core {
					break
				}
				bits[w/64] |= 1 << (w % 64)
			}
		}
	})
	if err != nil {
		return err
	}
	return pool.Quiet().Lists(r.firstEdge[:core+1], func(_ int, lo, hi uint32) {
		for v := lo; v < hi; v++ {
			counts := support[r.firstEdge[v]:]
			for i, u := range r.upperList(v) {
				counts[i] = uint32(kernel.CommonBits(row(v), row(u)))
			}
		}
	})
}
