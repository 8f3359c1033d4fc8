package truss

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/internal/memory"
	"github.com/cks-graph/cks/index/internal/parallel"
	"github.com/cks-graph/cks/internal/base/crew"
	"github.com/cks-graph/cks/internal/base/kernel"
)

// Rank renumbers g. It sorts only the upper neighbours, which are few, and
// writes the rest of every list from them. With consume it frees g's arrays as
// soon as it can, and g must not be used again.
func Rank(pool parallel.Pool, g *graph.Graph, consume bool) (*Graph, error) {
	if len(g.Offsets) == 0 {
		g = &graph.Graph{Offsets: []uint32{0}}
	}
	pool = pool.Quiet()
	r, err := orderByDegree(pool, g)
	if err != nil {
		return nil, err
	}
	r.Targets = memory.Touched(pool.Threads, padded(len(g.Targets)))
	sorters := make([]upperSorter, pool.Threads)
	if err := pool.Lists(r.Offsets, func(worker int, lo, hi uint32) { sorters[worker].write(r, g, lo, hi) }); err != nil {
		return nil, err
	}
	if consume {
		memory.Release(slices.Clip(g.Offsets)) // what lies beyond is the caller's
		memory.Release(slices.Clip(g.Targets))
	}
	if err := crew.RunningSum(pool.Ctx, pool.Threads, r.FirstEdge); err != nil {
		return nil, err
	}
	r.lowerEdges = memory.Touched(pool.Threads, padded(r.Edges()))
	return r, r.transpose(pool, r.lowerEntry, func(v uint32, next []uint32, step uint32) {
		targets, edges, firstEdge, edge := r.Targets, r.lowerEdges, r.FirstEdge, r.FirstEdge[v]
		for i, u := range r.UpperList(v) {
			at := next[u]
			next[u] += step
			targets[at], edges[at-firstEdge[u+1]] = v, edge+uint32(i)
		}
	})
}

// orderByDegree is a counting sort of the nodes. Each part of them has its own counters.
func orderByDegree(pool parallel.Pool, g *graph.Graph) (*Graph, error) {
	const leastPart = 1 << 14
	n, highest := g.Nodes(), uint32(0)
	for u := range uint32(n) {
		highest = max(highest, g.Degree(u))
	}
	degrees := int(highest) + 1
	parts := max(1, min(pool.Threads, n/max(leastPart, 4*degrees)))
	counters := memory.Make[uint32](parts * degrees)
	defer memory.Release(counters)
	inParts := func(body func(next []uint32, lo, hi uint32)) error {
		return pool.Parts(parts, func(p int) { body(counters[p*degrees:][:degrees], uint32(n*p/parts), uint32(n*(p+1)/parts)) })
	}
	err := inParts(func(count []uint32, lo, hi uint32) {
		for u := lo; u < hi; u++ {
			count[g.Degree(u)]++
		}
	})
	for degree, placed := degrees-1, uint32(0); degree >= 0; degree-- {
		for at := degree; at < len(counters); at += degrees {
			counters[at], placed = placed, placed+counters[at]
		}
	}
	fresh := func(n int) []uint32 { return memory.Touched(pool.Threads, memory.Make[uint32](n)) }
	r := &Graph{Graph: graph.Graph{Offsets: fresh(n + 1)}, Original: fresh(n), Node: fresh(n), FirstEdge: fresh(n + 1)}
	return r, cmp.Or(err, inParts(func(next []uint32, lo, hi uint32) {
		for u := lo; u < hi; u++ {
			degree := g.Degree(u)
			v := next[degree]
			next[degree]++
			r.Node[u], r.Original[v], r.Offsets[v+1] = v, u, degree
		}
	}), crew.RunningSum(pool.Ctx, pool.Threads, r.Offsets))
}

// lookahead is how many turns before its own a list is prefetched.
const lookahead = 8

// upperSorter is one thread's scratch space for sorting upper neighbours.
type upperSorter struct {
	keys []uint32
	bits []uint64 // all zero between lists
	_    cacheLine
}

// write starts the lists of the nodes in [lo, hi) with their upper neighbours,
// and leaves the number of v's in FirstEdge[v+1].
func (s *upperSorter) write(r *Graph, g *graph.Graph, lo, hi uint32) {
	for v := lo; v < hi; v++ {
		if int(v)+2*lookahead < len(r.Original) {
			kernel.Prefetch(&g.Offsets[r.Original[v+2*lookahead]], 1)
			if ahead := g.Neighbors(r.Original[v+lookahead]); len(ahead) > 0 {
				kernel.Prefetch(&ahead[0], len(ahead))
			}
		}
		list := g.Neighbors(r.Original[v])
		s.keys = atLeast(s.keys, min(len(list), int(v)))
		n := kernel.Below(r.Node, list, v, s.keys)
		r.FirstEdge[v+1] = uint32(n)
		s.sort(s.keys[:n], v, r.Neighbors(v))
	}
}

// sort stores keys, all below limit, in out. Many keys in a narrow range go through a row of bits.
func (s *upperSorter) sort(keys []uint32, limit uint32, out []uint32) {
	// Against a word of the row: what a key costs there, and the pairs of keys that cost as much.
	const keyWords, wordPairs, libraryWords = 6, 16, 40
	n, words := len(keys), int(limit/64+1)
	if cost := words + keyWords*n; n <= kernel.FewKeys && n*n <= wordPairs*cost || libraryWords*n <= cost {
		kernel.SortFew(keys, out)
		return
	}
	if words > len(s.bits) {
		s.bits = make([]uint64, 2*words)
	}
	row := s.bits[:words]
	for _, key := range keys {
		row[key/64] |= 1 << (key % 64)
	}
	n = 0
	for w, word := range row {
		for ; word != 0; word &= word - 1 {
			out[n] = uint32(64*w + bits.TrailingZeros64(word))
			n++
		}
	}
	clear(row)
}
