// Package adjacency finds the common neighbours of two nodes, at a cost close
// to the shorter list's length however long the other is.
package adjacency

import (
	"math/bits"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/internal/memory"
	"github.com/cks-graph/cks/index/internal/parallel"
	"github.com/cks-graph/cks/internal/kernel"
)

const (
	// rowRatio is how many times longer one list must be than the other for
	// probing its row to beat merging the two.
	rowRatio = 3
	// rowDegree is the least degree that gets a row: a shorter list is merged in a few steps.
	rowDegree = 64
	// rowShare says that a row is kept only if it covers one key in rowShare.
	rowShare = 4
)

// Lists is a graph whose hubs come first. The start of a hub's list, where it
// is dense, is also kept as a row of bits.
type Lists struct {
	graph.Graph
	rowStart []uint32 // of each node up to the last that has a row, and one more
	cells    []kernel.Cell
}

// New adds rows to g. They take at most one cell for each entry.
func New(pool parallel.Pool, g graph.Graph) (*Lists, error) {
	hubs := uint32(g.Nodes())
	for hubs > 0 && g.Degree(hubs-1) < rowDegree {
		hubs--
	}
	l := &Lists{Graph: g, rowStart: memory.Make[uint32](int(hubs) + 1)}
	pool = pool.Quiet()
	err := pool.Lists(g.Offsets[:hubs+1], func(_ int, lo, hi uint32) {
		for u := lo; u < hi; u++ {
			l.rowStart[u+1] = rowCells(g.Neighbors(u))
		}
	})
	if err != nil {
		return nil, err
	}
	for u := range hubs {
		l.rowStart[u+1] += l.rowStart[u]
	}
	l.cells = memory.Make[kernel.Cell](int(l.rowStart[hubs]))
	return l, pool.Lists(l.rowStart, func(_ int, lo, hi uint32) {
		for u := lo; u < hi; u++ {
			fillRow(l.row(u), g.Neighbors(u), g.Offsets[u])
		}
	})
}

// rowCells returns the length of the longest row that has no more cells than keys.
func rowCells(list []uint32) uint32 {
	for keys := len(list); len(list) >= rowDegree && keys*rowShare >= len(list); keys-- {
		if cells := list[keys-1]/kernel.CellKeys + 1; int(cells) <= keys {
			return cells
		}
	}
	return 0
}

func fillRow(row []kernel.Cell, list []uint32, at uint32) {
	for _, key := range list {
		if int(key/kernel.CellKeys) >= len(row) {
			break
		}
		row[key/kernel.CellKeys].Present |= 1 << (key % kernel.CellKeys)
	}
	for i := range row {
		row[i].Start = at
		at = end(row[i])
	}
}

// end returns the position after a cell's last key.
func end(c kernel.Cell) uint32 { return c.Start + uint32(bits.OnesCount32(c.Present)) }

// Release frees the rows.
func (l *Lists) Release() { memory.Release(l.cells) }

func (l *Lists) row(u uint32) []kernel.Cell { return l.cells[l.rowStart[u]:l.rowStart[u+1]] }

// Pair is the lists of two nodes, ready to be intersected.
type Pair struct {
	Long, Short kernel.Span
	row         kernel.Span // the cells of Long's row, if it is to be used
	search      bool
}

// Pair returns the pair of u's and v's lists.
func (l *Lists) Pair(u, v uint32) Pair {
	// A mask swaps the two, since a branch would be mispredicted behind two cache misses.
	swap := (u ^ v) & uint32(int32(l.Degree(u)-l.Degree(v))>>31)
	u, v = u^swap, v^swap
	p := Pair{
		Long:  kernel.Span{Start: l.Offsets[u], End: l.Offsets[u+1]},
		Short: kernel.Span{Start: l.Offsets[v], End: l.Offsets[v+1]},
	}
	if int(u) < len(l.rowStart)-1 && p.Long.Len() > rowRatio*p.Short.Len() {
		p.row = kernel.Span{Start: l.rowStart[u], End: l.rowStart[u+1]}
	}
	p.search = kernel.Searches(p.Long.Len(), p.Short.Len())
	return p
}

// Prefetch starts loading what Common will read first.
func (l *Lists) Prefetch(p *Pair) {
	kernel.Prefetch(&l.Targets[p.Short.Start], p.Short.Len()+kernel.Slack)
	if p.row.Len() > 0 {
		kernel.Prefetch(&l.cells[p.row.Start], p.row.Len())
	} else {
		kernel.Prefetch(&l.Targets[p.Long.Start], p.Long.Len()+kernel.Slack)
	}
}

// Common stores the positions in Targets of the common keys of the pair's long
// list and of part, a piece of its short list, and returns their number. Each
// output needs room for part plus [kernel.Slack].
func (l *Lists) Common(p *Pair, part kernel.Span, inLong, inShort []uint32) int {
	n, long, search := 0, p.Long, p.search
	if p.row.Len() > 0 {
		row := l.cells[p.row.Start:p.row.End]
		if n, part.Start = kernel.Probe(l.Targets, row, part, inLong, inShort); part.Len() == 0 {
			return n
		}
		if long.Start = end(row[len(row)-1]); long.Len() == 0 {
			return n
		}
		search = kernel.Searches(long.Len(), int(p.Short.End-part.Start))
	}
	if search {
		return n + kernel.Search(l.Targets, long, part, inLong[n:], inShort[n:])
	}
	return n + kernel.Merge(l.Targets, long, part, 0, 0, inLong[n:], inShort[n:])
}
