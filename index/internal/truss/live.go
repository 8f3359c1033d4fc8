package truss

import (
	"math"
	"slices"

	"github.com/cks-graph/cks/index/internal/memory"
	"github.com/cks-graph/cks/index/internal/parallel"
	"github.com/cks-graph/cks/internal/base/kernel"
)

// liveGraph is the graph that peeling reads. It starts as the ranked graph
// itself, and is squeezed from time to time into an ever smaller one without
// the edges that have fallen. Nodes keep their numbers, and edges their order.
type liveGraph struct {
	Graph
	support []uint32 // of each edge, padded to whole blocks with fallen edges

	allowance
	tuning
	allEdges int // of the ranked graph

	// settled is a number of first edges that have all fallen, or will at the level.
	settled int
	// standing, once made, holds at least the edges whose support is above the level.
	standing kernel.Set

	// From the first squeeze on: the ranked graph's edges that are the live ones,
	// and the trussness of the others.
	origins   kernel.Set
	trussness []uint16

	// The rest is made when it is first needed.
	owners   []uint32 // of every ownerStride-th edge, and one more
	rowStart []uint32 // of each node up to the last that has a row, and one more
	rows     []uint32
}

const ownerStride = 32

func newLiveGraph(r *Graph, lowerEdges, support []uint32, allowed allowance, t tuning) *liveGraph {
	l := &liveGraph{Graph: *r, support: support, allowance: allowed, tuning: t, allEdges: r.Edges()}
	l.lowerEdges = lowerEdges
	l.padSupport()
	return l
}

func (l *liveGraph) padSupport() {
	edges := l.Edges()
	l.support = l.support[:edges+kernel.Block]
	for e := edges; e < len(l.support); e++ {
		l.support[e] = math.MaxUint32
	}
}

// squeezed reports whether the lists are the live graph's own.
func (l *liveGraph) squeezed() bool { return l.origins != nil }

func (l *liveGraph) release() {
	l.releaseLists()
	memory.Release(l.support)
	memory.Release(l.origins)
}

// releaseLists frees all that only intersections need.
func (l *liveGraph) releaseLists() {
	l.Shed()
	l.forgetStanding()
	memory.Release(l.rows)
	memory.Release(l.owners)
	memory.Release(l.rowStart)
	if l.squeezed() {
		memory.Release(l.Offsets)
		memory.Release(l.FirstEdge)
		memory.Release(l.Targets)
	}
	l.rows, l.owners, l.rowStart, l.Offsets, l.FirstEdge, l.Targets = nil, nil, nil, nil, nil, nil
}

// leastSupport returns the least support of the edges that have not fallen.
func (l *liveGraph) leastSupport() uint32 {
	least := uint32(fallenBit)
	for first := 0; first < l.Edges(); first += kernel.Block {
		if block := (*[kernel.Block]uint32)(l.support[first:]); kernel.AtMost(block, least-1) != 0 {
			least = slices.Min(block[:])
		}
	}
	return least
}

// fallenBefore returns the edges that fell at a lower level.
func (l *liveGraph) fallenBefore(level uint32) kernel.Set {
	set := memory.Make[uint32](kernel.SetLen(l.Edges()))
	// A squeeze has just dropped them all.
	for first := 0; first < l.Edges() && !l.squeezed(); first += kernel.Block {
		block := (*[kernel.Block]uint32)(l.support[first:])
		fallen := kernel.AtMost(block, fallenBase(level)-1) &^ kernel.AtMost(block, fallenBit-1)
		set[first/32], set[first/32+1] = uint32(fallen), uint32(fallen>>32)
	}
	return set
}

func (l *liveGraph) indexed() bool { return len(l.owners) > 0 }

// index makes the tables that removing an edge needs.
func (l *liveGraph) index(pool parallel.Pool) error {
	l.owners = resized(l.owners, l.Edges()/ownerStride+2)
	v := uint32(0)
	for i := range l.owners {
		for edge := uint32(min(i*ownerStride, l.Edges()-1)); l.FirstEdge[v+1] <= edge; {
			v++
		}
		l.owners[i] = v
	}
	return l.makeRows(pool)
}

// resized returns n elements of any value, in s's array if that has room.
func resized(s []uint32, n int) []uint32 {
	if n <= cap(s) {
		return s[:n]
	}
	memory.Release(s)
	return memory.Make[uint32](n)
}

func (l *liveGraph) ownerOf(edge uint32) uint32 {
	return l.owner(edge, l.owners[edge/ownerStride], l.owners[edge/ownerStride+1])
}

// makeRows gives rows to the hubs, as far as the allowance goes.
func (l *liveGraph) makeRows(pool parallel.Pool) error {
	hubs := uint32(l.Nodes())
	for hubs > 0 && int(l.Degree(hubs-1)) < l.rowDegree {
		hubs--
	}
	l.rowStart = resized(l.rowStart, int(hubs)+1)
	l.rowStart[0] = 0
	err := parallel.For(pool.Ctx, pool.Threads, int(hubs), 1<<11, func(_, lo, hi int) {
		for u := uint32(lo); u < uint32(hi); u++ {
			l.rowStart[u+1] = rowCells(l.Neighbors(u), l.rowDegree)
		}
	})
	if err != nil {
		return err
	}
	rowed := 0
	for u := range hubs {
		cells := l.rowStart[u+1]
		if int(l.rowStart[u]+cells) > l.allEdges/l.edgesPerCell {
			break
		}
		if l.rowStart[u+1] += l.rowStart[u]; cells > 0 {
			rowed = int(u) + 1
		}
	}
	l.rowStart = l.rowStart[:rowed+1]
	l.rows = resized(l.rows, max(1, int(l.rowStart[rowed])))
	l.rows[0] = 0
	return pool.Lists(l.rowStart, func(_ int, lo, hi uint32) {
		for u := lo; u < hi; u++ {
			kernel.FillRow(l.rows[l.rowStart[u]:l.rowStart[u+1]], l.Neighbors(u))
		}
	})
}

// rowCells returns the length of a list's row, or 0 for none. A list is probed
// about once for each of its keys, so that is how many cells it may have.
func rowCells(list []uint32, least int) uint32 {
	if len(list) < least {
		return 0
	}
	keys, _ := slices.BinarySearch(list, uint32(min(len(list)*kernel.RowKeys, kernel.NoKey)))
	if keys = min(keys, kernel.MaxRowed-kernel.RowKeys); keys == 0 || 2*keys < least {
		return 0
	}
	return list[keys-1]/kernel.RowKeys + 2
}

// describe fills in v's list. An entry is named by its edge, or by its place in lowerEdges.
func (l *liveGraph) describe(v uint32, list *kernel.List) {
	start, first, end := l.Offsets[v], l.FirstEdge[v], l.FirstEdge[v+1]
	*list = kernel.List{
		Start: start, Len: l.Offsets[v+1] - start,
		Split: end - first, Before: first, After: start - end + kernel.Indirect,
	}
	if int(v)+1 < len(l.rowStart) && l.rowStart[v+1] > l.rowStart[v] {
		list.Row, list.RowLen = l.rowStart[v], l.rowStart[v+1]-l.rowStart[v]-1
	}
}

// prefetch starts loading what an intersection with the list reads first.
func (l *liveGraph) prefetch(list *kernel.List) {
	if list.RowLen > 0 {
		kernel.Prefetch(&l.rows[list.Row], int(list.RowLen))
		return
	}
	kernel.Prefetch(&l.Targets[list.Start], int(list.Len))
	if lowers := list.Len - list.Split; lowers > 0 {
		kernel.Prefetch(&l.lowerEdges[list.Split+list.After-kernel.Indirect], int(lowers))
	}
}

// prefetchNode starts loading the list and the edges of a star's centre.
func (l *liveGraph) prefetchNode(v uint32) {
	kernel.Prefetch(&l.Targets[l.Offsets[v]], int(l.Degree(v)))
	if lowers := l.lowerEdges[l.firstLower(v):l.firstLower(v+1)]; len(lowers) > 0 {
		kernel.Prefetch(&lowers[0], len(lowers))
	}
}
