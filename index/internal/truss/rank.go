package truss

import (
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
	r := orderByDegree(g)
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

// orderByDegree is a counting sort of the nodes.
func orderByDegree(g *graph.Graph) *Graph {
	n := g.Nodes()
	r := &Graph{Original: memory.Make[uint32](n), Node: memory.Make[uint32](n), FirstEdge: memory.Make[uint32](n + 1)}
	r.Offsets = memory.Make[uint32](n + 1)
	highest := uint32(0)
	for u := range uint32(n) {
		highest = max(highest, g.Degree(u))
	}
	next := memory.Make[uint32](int(highest) + 1)
	defer memory.Release(next)
	for u := range uint32(n) {
		next[g.Degree(u)]++
	}
	v, offset := uint32(0), uint32(0)
	for degree := int(highest); degree >= 0; degree-- {
		end := v + next[degree]
		for next[degree] = v; v < end; v++ {
			offset += uint32(degree)
			r.Offsets[v+1] = offset
		}
	}
	for u := range uint32(n) {
		v := next[g.Degree(u)]
		next[g.Degree(u)]++
		r.Node[u], r.Original[v] = v, u
	}
	return r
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
