package graph

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/cks-graph/cks/index/internal/memory"
	"github.com/cks-graph/cks/internal/base/crew"
	"github.com/cks-graph/cks/internal/base/decimal"
)

// Repeats says how the rows of one pair of nodes make its weight.
type Repeats string

// The ways. The zero Repeats stands for Max.
const (
	// Max takes the largest of their weights.
	Max Repeats = "max"
	// Sum adds their weights up.
	Sum Repeats = "sum"
	// Count gives each row the weight 1, and adds those up.
	Count Repeats = "count"
)

// Adds reports whether a weight is a total.
func (r Repeats) Adds() bool { return r == Sum || r == Count }

// Combine returns the weight of two rows together. NaN, which is no weight, adds nothing.
func (r Repeats) Combine(a, b float64) float64 {
	switch {
	case math.IsNaN(a):
		return b
	case math.IsNaN(b):
		return a
	case r.Adds():
		return a + b
	}
	return max(a, b)
}

// Weights holds a graph's edges with their weights, each edge at its higher node.
// It does not refer to the [Graph], which a build may use up first.
type Weights struct {
	// The neighbours below node u are Lower[Offsets[u]:Offsets[u+1]], rising.
	Offsets, Lower []uint32
	// Values holds the weight of each of Lower, or NaN for an edge that has none.
	Values []float64
	// Repeats is how they were combined, and so how an update combines more.
	Repeats Repeats
}

// WeighBlocks is [FromBlocks] for edges that have weights, in blocks of the same
// lengths. The rows of a pair are combined in their order. Beside the blocks it
// takes 12 bytes a listed edge, and 16 bytes a node and thread.
func WeighBlocks(ctx context.Context, nodes int, blocks [][]Edge, weights [][]float64, repeats Repeats, threads int) (*Weights, error) {
	if !slices.EqualFunc(blocks, weights, func(b []Edge, w []float64) bool { return len(b) == len(w) }) {
		return nil, errors.New("the blocks of weights are not as long as those of edges")
	}
	b := weigher{builder: newBuilder(ctx, nodes, blocks, crew.Threads(threads)), repeats: repeats}
	for _, block := range weights {
		b.weights = slices.AppendSeq(b.weights, slices.Chunk(block, pieceEdges))
	}
	defer b.release()
	if err := b.sizeGroups(); err != nil {
		return nil, err
	}
	b.values = memory.Make[float64](len(b.lower))
	if err := b.eachPart(b.fillGroups); err != nil {
		return nil, err
	}
	for i, block := range blocks {
		memory.Release(slices.Clip(block))
		memory.Release(slices.Clip(weights[i]))
	}
	if err := b.eachPart(b.combineGroups); err != nil {
		return nil, err
	}
	return b.pack()
}

// weigher groups the edges as a builder does, but sorts each group, since a
// weight must go where its edge does.
type weigher struct {
	*builder
	repeats Repeats
	weights [][]float64 // of the pieces
	values  []float64   // of lower
}

func (b *weigher) fillGroups(part int) {
	next, lower, values := b.counters[part], b.lower, b.values
	var at [scatterBatch]uint64 // as in a scatter
	n, parts := len(b.pieces), len(b.counters)
	for p := part * n / parts; p < (part+1)*n/parts && b.ctx.Err() == nil; p++ {
		weights := b.weights[p]
		for batch := range slices.Chunk(b.pieces[p], scatterBatch) {
			for i, e := range batch {
				if v := max(e.U, e.V); e.U != e.V {
					at[i] = next[v]
					next[v]++
				}
			}
			for i, e := range batch {
				if e.U != e.V {
					lower[at[i]], values[at[i]] = min(e.U, e.V), weights[i]
				}
			}
			weights = weights[len(batch):]
		}
	}
}

// combineGroups sorts the part's groups, and leaves each neighbour once.
func (b *weigher) combineGroups(part int) {
	var keys []uint64
	var rows []float64
	for v := b.bounds[part]; v < b.bounds[part+1] && b.live(v); v++ {
		lower, values := b.lower[b.starts[v]:b.starts[v+1]], b.values[b.starts[v]:b.starts[v+1]]
		if !slices.IsSorted(lower) {
			keys, rows = keys[:0], append(rows[:0], values...)
			for i, u := range lower {
				keys = append(keys, uint64(u)<<32|uint64(i))
			}
			slices.Sort(keys)
			for i, key := range keys {
				lower[i], values[i] = uint32(key>>32), rows[uint32(key)]
			}
		}
		kept := 0
		for i := 0; i < len(lower); kept++ {
			u, weight := lower[i], values[i]
			for i++; i < len(lower) && lower[i] == u; i++ {
				weight = b.repeats.Combine(weight, values[i])
			}
			if b.repeats == Sum {
				weight = decimal.Total(weight)
			}
			lower[kept], values[kept] = u, weight
		}
		b.kept[v] = uint32(kept)
	}
}

// pack closes the gaps that repeats have left, and hands the arrays over.
func (b *weigher) pack() (*Weights, error) {
	offsets, total := memory.Make[uint32](b.nodes+1), 0
	for v, kept := range b.kept {
		if start := b.starts[v]; start > total {
			copy(b.lower[total:], b.lower[start:][:kept])
			copy(b.values[total:], b.values[start:][:kept])
		}
		total += int(kept)
		offsets[v+1] = uint32(total)
	}
	if total > MaxEdges {
		return nil, fmt.Errorf("the graph has %d edges, and the limit is %d", total, MaxEdges)
	}
	w := &Weights{offsets, b.lower, b.values, b.repeats}
	w.truncate(total)
	b.lower = nil
	return w, nil
}

func (w *Weights) truncate(edges int) {
	memory.Release(w.Lower[edges:])
	memory.Release(w.Values[edges:])
	w.Lower, w.Values = w.Lower[:edges:edges], w.Values[:edges:edges]
}

// Of returns the weight of an edge, or NaN if it has none or is no edge.
func (w *Weights) Of(u, v uint32) float64 {
	if int(max(u, v))+1 >= len(w.Offsets) {
		return math.NaN()
	}
	start := w.Offsets[max(u, v)]
	if i, ok := slices.BinarySearch(w.Lower[start:w.Offsets[max(u, v)+1]], min(u, v)); ok {
		return w.Values[int(start)+i]
	}
	return math.NaN()
}

// DropBelow removes the edges that are lighter than least, and returns their number.
func (w *Weights) DropBelow(least float64) (dropped int) {
	kept, start := 0, uint32(0)
	for u, end := range w.Offsets {
		for i := start; i < end; i++ {
			if !(w.Values[i] < least) {
				w.Lower[kept], w.Values[kept] = w.Lower[i], w.Values[i]
				kept++
			}
		}
		w.Offsets[u], start = uint32(kept), end
	}
	dropped = len(w.Lower) - kept
	w.truncate(kept)
	return dropped
}

// Graph returns the graph of the edges.
func (w *Weights) Graph(ctx context.Context) (*Graph, error) {
	nodes := max(len(w.Offsets)-1, 0)
	g := &Graph{Offsets: memory.Make[uint32](nodes + 1), Targets: memory.Make[uint32](2 * len(w.Lower))}
	next := memory.Make[uint32](nodes) // the number of upper neighbours, and then the place for the next
	defer memory.Release(next)
	for _, u := range w.Lower {
		next[u]++
	}
	for u := range nodes {
		upper := g.Offsets[u] + w.Offsets[u+1] - w.Offsets[u]
		next[u], g.Offsets[u+1] = upper, upper+next[u]
	}
	out := scatter{into: g.Targets}
	for v := 0; v < nodes && (v%pollNodes != 0 || ctx.Err() == nil); v++ {
		lower := w.Lower[w.Offsets[v]:w.Offsets[v+1]]
		copy(g.Targets[g.Offsets[v]:], lower)
		spread(&out, next, lower, uint32(v))
	}
	out.flush()
	return g, ctx.Err()
}

// Release gives the arrays' memory back at once. The Weights must not be used again.
func (w *Weights) Release() {
	memory.Release(slices.Clip(w.Offsets))
	memory.Release(slices.Clip(w.Lower))
	memory.Release(slices.Clip(w.Values))
	w.Offsets, w.Lower, w.Values = nil, nil, nil
}
