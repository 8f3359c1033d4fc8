package truss

import (
	"math"
	"sync/atomic"

	"github.com/cks-graph/cks/index/internal/memory"
	"github.com/cks-graph/cks/index/internal/parallel"
	"github.com/cks-graph/cks/internal/base/ceiling"
	"github.com/cks-graph/cks/internal/base/crew"
)

// Spread returns the value of each entry of r's lists, given that of each edge.
func Spread[T uint8 | uint16 | uint32](pool parallel.Pool, r *Graph, byEdge []T) ([]T, error) {
	return spread[T](pool, r, byEdge)
}

// SpreadSupports is [Spread] for supports, which it caps at [math.MaxUint16].
func SpreadSupports(pool parallel.Pool, r *Graph, support []uint32) ([]uint16, error) {
	return spread[uint16](pool, r, support)
}

// spread caps the values at the largest that an entry holds.
func spread[Entry, Edge uint8 | uint16 | uint32](pool parallel.Pool, r *Graph, byEdge []Edge) ([]Entry, error) {
	most := Edge(^Entry(0))
	byEntry := memory.Touched(pool.Threads, memory.Make[Entry](len(r.Targets)))
	if r.lowerEdges == nil {
		return byEntry, r.transpose(pool, r.lowerEntry, func(v uint32, next []uint32, step uint32) {
			values, own := byEdge[r.FirstEdge[v]:], byEntry[r.Offsets[v]:]
			for i, u := range r.UpperList(v) {
				own[i] = Entry(min(values[i], most))
				byEntry[next[u]] = own[i]
				next[u] += step
			}
		})
	}
	return byEntry, pool.Quiet().Lists(r.Offsets, func(_ int, lo, hi uint32) {
		for v := lo; v < hi; v++ {
			uppers, lowers := byEntry[r.Offsets[v]:], byEntry[r.lowerEntry(v):]
			for i, value := range byEdge[r.FirstEdge[v]:r.FirstEdge[v+1]] {
				uppers[i] = Entry(min(value, most))
			}
			for i, e := range r.lowerEdges[r.firstLower(v):r.firstLower(v+1)] {
				lowers[i] = Entry(min(byEdge[e], most))
			}
		}
	})
}

// EdgeOf returns the edge of each entry of r's lists.
func EdgeOf(pool parallel.Pool, r *Graph) ([]uint32, error) {
	edgeOf := memory.Make[uint32](len(r.Targets))
	return edgeOf, r.transpose(pool, r.lowerEntry, func(v uint32, next []uint32, step uint32) {
		edge, own := r.FirstEdge[v], edgeOf[r.Offsets[v]:]
		for i, u := range r.UpperList(v) {
			own[i], edgeOf[next[u]] = edge+uint32(i), edge+uint32(i)
			next[u] += step
		}
	})
}

// takeLowerEdges returns the table of lower edges, which r then no longer has.
func (r *Graph) takeLowerEdges(pool parallel.Pool) ([]uint32, error) {
	edges := r.lowerEdges
	if r.lowerEdges = nil; edges != nil {
		return edges, nil
	}
	edges = padded(r.Edges())
	return edges, r.transpose(pool, r.firstLower, func(v uint32, next []uint32, step uint32) {
		edge := r.FirstEdge[v]
		for i, u := range r.UpperList(v) {
			edges[next[u]] = edge + uint32(i)
			next[u] += step
		}
	})
}

// lowerEntry returns the position of v's first lower neighbour.
func (r *Graph) lowerEntry(v uint32) uint32 { return r.Offsets[v] + r.Uppers(v) }

// transpose finds, without searching, the entry for v in the list of each of its
// upper neighbours u. That entry is next[u] when visit is called for v, counting
// u's first lower neighbour as start(u), and visit must add step to next[u].
//
// The nodes are cut into parts, each with its own cursors. Parts come in pairs,
// of which one fills the lists forwards and the other backwards until they meet, so
// that only the borders between pairs have to be counted.
func (r *Graph) transpose(pool parallel.Pool, start func(u uint32) uint32, visit func(v uint32, next []uint32, step uint32)) error {
	// A part has a cursor for every node, so sparse graphs get few parts.
	parts := min(pool.Threads, 2+r.Edges()/(4*r.Nodes()+1)+ceiling.Copies(pool.Threads, 4*r.Nodes()), 1+r.Edges()/edgesPerThread)
	parts = max(1, parts&^1)
	bounds, cursors := parallel.Split(r.FirstEdge, parts), make([][]uint32, parts)
	for p := range cursors {
		cursors[p] = memory.Make[uint32](r.Nodes())
		defer memory.Release(cursors[p])
	}
	if err := r.placeCursors(pool, cursors, bounds, start); err != nil {
		return err
	}
	const grain = 1 << 10
	taken := make([]atomic.Int64, (parts+1)/2) // of each pair's nodes, from both ends
	return pool.Parts(parts, func(p int) {
		first, end := bounds[p&^1], bounds[min(p|1+1, parts)]
		v, step := uint32(first), uint32(1)
		if p%2 == 1 {
			v, step = uint32(end-1), math.MaxUint32
		}
		for left := 1; left > 0 && pool.Ctx.Err() == nil; {
			left = end - first + grain - int(taken[p/2].Add(grain))
			for range min(left, grain) {
				visit(v, cursors[p], step)
				v += step
			}
		}
	})
}

// placeCursors puts the two cursors of each pair on its first and its last entry in every list.
func (r *Graph) placeCursors(pool parallel.Pool, cursors [][]uint32, bounds []int, start func(uint32) uint32) error {
	counted := (len(cursors) - 1) &^ 1 // the parts of all pairs but the last
	err := pool.Parts(counted, func(p int) {
		for v, count := bounds[p], cursors[p]; v < bounds[p+1]; v++ {
			for _, u := range r.UpperList(uint32(v)) {
				count[u]++
			}
		}
	})
	if err != nil {
		return err
	}
	return crew.For(pool.Ctx, pool.Threads, r.Nodes(), 1<<13, func(_, lo, hi int) {
		for u := uint32(lo); u < uint32(hi); u++ {
			at := start(u)
			last := at + r.Degree(u) - r.Uppers(u) - 1
			for p := 0; p < counted; p += 2 {
				end := at + cursors[p][u] + cursors[p+1][u]
				cursors[p][u], cursors[p+1][u], at = at, end-1, end
			}
			if cursors[counted][u] = at; len(cursors) > 1 {
				cursors[counted+1][u] = last
			}
		}
	})
}
