package hierarchy

import (
	"github.com/cks-graph/cks/index/internal/memory"
	"github.com/cks-graph/cks/index/internal/parallel"
	"github.com/cks-graph/cks/index/tcp"
	"github.com/cks-graph/cks/index/trussness"
)

// pair links two elements: nodes under edge connectivity, edges under triangle connectivity.
type pair struct{ a, b uint32 }

// links holds pairs by level: those of level k are pairs[starts[k]:starts[k+1]].
type links struct {
	pairs  []pair
	starts []int
}

// sortLinks is a stable counting sort of the links that the nodes give. count
// adds the links of a range of nodes to counts, by level; place writes each at
// next[level], and moves that on.
func sortLinks(pool parallel.Pool, r *trussness.Ranked, top uint16,
	count func(lo, hi uint32, counts []int), place func(lo, hi uint32, next []int, pairs []pair),
) (links, error) {
	// Several parts for each thread balance the load and let a cancelled build stop soon.
	bounds := parallel.Split(r.Offsets, 4*pool.Threads+len(r.Targets)>>24)
	next := make([][]int, len(bounds)-1)
	err := pool.Parts(len(next), func(p int) {
		next[p] = make([]int, int(top)+1, int(top)+17) // padded by two cache lines
		count(uint32(bounds[p]), uint32(bounds[p+1]), next[p])
	})
	if err != nil {
		return links{}, err
	}
	l := links{starts: make([]int, int(top)+2)}
	total := 0
	for k := 2; k <= int(top); k++ {
		for _, part := range next {
			part[k], total = total, total+part[k]
		}
		l.starts[k+1] = total
	}
	l.pairs = memory.Make[pair](total)
	return l, pool.Parts(len(next), func(p int) { place(uint32(bounds[p]), uint32(bounds[p+1]), next[p], l.pairs) })
}

// nodeLinks links the endpoints of edges at their trussness. It leaves out the
// edge vu, with u < v, if v's forest shows a triangle vuz at that level with
// z < u: the other two edges connect the same nodes, and have lower numbers.
func nodeLinks(pool parallel.Pool, r *trussness.Ranked, levels []uint16, f *tcp.Forests, top uint16) (links, error) {
	each := func(lo, hi uint32, visit func(v, at uint32)) {
		for v := lo; v < hi; v++ {
			for from, at := r.Offsets[v], r.Offsets[v]; at < r.Offsets[v+1] && r.Targets[at] < v; at++ {
				if f.Weight[at] != levels[at] || f.Parent[at] > at-from {
					visit(v, at)
				}
			}
		}
	}
	return sortLinks(pool, r, top, func(lo, hi uint32, counts []int) {
		each(lo, hi, func(_, at uint32) { counts[levels[at]]++ })
	}, func(lo, hi uint32, next []int, pairs []pair) {
		each(lo, hi, func(v, at uint32) {
			pairs[next[levels[at]]] = pair{v, r.Targets[at]}
			next[levels[at]]++
		})
	})
}

// edgeLinks links the edges xy and xz at the weight of each link yz of x's
// forest. The forests keep every connection that triangles make at each level.
func edgeLinks(pool parallel.Pool, r *trussness.Ranked, f *tcp.Forests, top uint16) (links, error) {
	return sortLinks(pool, r, top, func(lo, hi uint32, counts []int) {
		for _, w := range f.Weight[r.Offsets[lo]:r.Offsets[hi]] {
			counts[w]++
		}
	}, func(lo, hi uint32, next []int, pairs []pair) {
		for x := lo; x < hi; x++ {
			from, to := r.Offsets[x], r.Offsets[x+1]
			edges, parent := r.EdgeOf[from:to], f.Parent[from:to]
			for y, w := range f.Weight[from:to] {
				if w > 0 {
					pairs[next[w]] = pair{edges[y], edges[parent[y]]}
					next[w]++
				}
			}
		}
	})
}
