package trussness

import (
	"sort"

	"github.com/cks-graph/cks/index/internal/kernel"
	"github.com/cks-graph/cks/index/internal/memory"
	"github.com/cks-graph/cks/index/internal/parallel"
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
	find := func(s *slot, lo, hi int) { r.listTriangles(s, uint32(lo), uint32(hi), support) }
	add := func(i int) {
		x.deliver(i, func(edges []uint32) {
			for _, e := range edges {
				support[e]++
			}
		})
	}
	for edge := int(r.firstEdge[core]); edge < r.Edges(); {
		if err := pool.Ctx.Err(); err != nil {
			return nil, err
		}
		// A range of edges has few enough triangles not to overfill a buffer by much.
		grain := 1 + t.batch/(8*int(r.uppers(r.lowerEnd(uint32(edge))))+32)
		edge = x.gather(edge, r.Edges(), grain, find)
		x.each(add)
		pool.Report(edge, r.Edges())
	}
	return support, nil
}

// lowerEnd returns the endpoint of an edge that has the higher number.
func (r *Ranked) lowerEnd(edge uint32) uint32 {
	return uint32(sort.Search(r.Nodes(), func(v int) bool { return r.firstEdge[v+1] > edge }))
}

// listTriangles finds, for each edge cb in [lo, hi), the triangles with
// a < b < c. It counts them for cb, and leaves ca and ba in the buffer.
func (r *Ranked) listTriangles(s *slot, lo, hi uint32, support []uint32) {
	targets, edgeOf := r.Targets, r.EdgeOf
	for c, edge := r.lowerEnd(lo), lo; edge < hi; c++ {
		start, end := r.Offsets[c], min(r.firstEdge[c+1], hi)
		for at := start + edge - r.firstEdge[c]; edge < end; edge, at = edge+1, at+1 {
			if edge+lookahead < end {
				ahead := r.Offsets[targets[at+lookahead]]
				kernel.Prefetch(&targets[ahead], &edgeOf[ahead])
			}
			if at == start {
				continue
			}
			b := targets[at]
			from := r.Offsets[b]
			to := from + r.uppers(b)
			support[edge] += uint32(s.common(targets[start:at], edgeOf[start:at], targets[from:to], edgeOf[from:to], anyValue))
		}
	}
}

// lookahead is how many edges before its turn a list is prefetched.
const lookahead = 4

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
