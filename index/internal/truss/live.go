package truss

import (
	"math"
	"slices"
	"sort"

	"github.com/cks-graph/cks/index/internal/memory"
	"github.com/cks-graph/cks/index/internal/parallel"
	"github.com/cks-graph/cks/internal/base/crew"
	"github.com/cks-graph/cks/internal/base/kernel"
)

// allowance is what peeling may spend on speed.
type allowance struct {
	// kept is the largest share of the graph's edges whose lists may be copied.
	kept float64
	// edgesPerCell is the number of the graph's edges for each cell of rows.
	edgesPerCell int
}

var (
	ample = allowance{kept: 0.75, edgesPerCell: 1}
	lean  = allowance{kept: 0.48, edgesPerCell: 8}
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
	pieces    [][]uint32 // scratch space of the squeezes

	// hubs is a number of first nodes, after which none has a degree that gets a row.
	hubs uint32

	// The rest is made when it is first needed. before holds the edges of the earlier
	// rounds, and through those of the current one too. They change only between rounds.
	before, through edgeSet
	owners          []uint32 // of every ownerStride-th edge, and one more
	rowStart        []uint32 // of each node up to the last that has a row, and one more
	rows            []uint32
}

const ownerStride = 32

// edgeSet takes no notice of edges until it is made.
type edgeSet kernel.Set

func (s edgeSet) add(edges []uint32) {
	for i := 0; i < len(edges) && len(s) > 0; i++ {
		kernel.Set(s).Add(edges[i])
	}
}

func newLiveGraph(r *Graph, lowerEdges, support []uint32, isLean bool, t tuning) *liveGraph {
	l := &liveGraph{Graph: *r, support: support, allowance: ample, tuning: t, allEdges: r.Edges()}
	if l.hubs = uint32(sort.Search(r.Nodes(), func(v int) bool { return int(r.Degree(uint32(v))) < t.rowDegree })); isLean {
		l.allowance = lean
	}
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
	l.forgetSets()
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

// forgetSets drops all that is said in the present edge numbers.
func (l *liveGraph) forgetSets() {
	for _, set := range [][]uint32{l.standing, l.before, l.through} {
		memory.Release(set)
	}
	l.standing, l.before, l.through, l.settled = nil, nil, nil, 0
}

func (l *liveGraph) indexed() bool { return l.before != nil }

// index makes the tables that removing an edge needs, for the first round of a level.
func (l *liveGraph) index(pool parallel.Pool, level uint32) error {
	l.before, l.through = memory.Make[uint32](kernel.SetLen(l.Edges())), memory.Make[uint32](kernel.SetLen(l.Edges()))
	l.owners = resized(l.owners, l.Edges()/ownerStride+2)
	last := uint32(l.Edges() - 1)
	err := crew.For(pool.Ctx, pool.Threads, len(l.owners)*ownerStride, squeezeGrain, func(_, lo, hi int) {
		v := l.owner(min(uint32(lo), last), 0, uint32(l.Nodes()-1))
		for first := lo; first < hi; first += ownerStride {
			for l.FirstEdge[v+1] <= min(uint32(first), last) {
				v++
			}
			l.owners[first/ownerStride] = v
		}
		// A squeeze has just dropped all the edges of lower levels.
		for first := lo; first < min(hi, l.Edges()) && !l.squeezed(); first += kernel.Block {
			block := (*[kernel.Block]uint32)(l.support[first:])
			fallen := kernel.AtMost(block, fallenBase(level)-1) &^ kernel.AtMost(block, fallenBit-1)
			kernel.Set(l.before).SetBlock(first, fallen)
			kernel.Set(l.through).SetBlock(first, fallen)
		}
	})
	if err != nil {
		return err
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
	hubs := min(l.hubs, uint32(l.Nodes()))
	for hubs > 0 && int(l.Degree(hubs-1)) < l.rowDegree {
		hubs--
	}
	l.hubs, l.rowStart = hubs, resized(l.rowStart, int(hubs)+1)
	l.rowStart[0] = 0
	err := crew.For(pool.Ctx, pool.Threads, int(hubs), 1<<11, func(_, lo, hi int) {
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
