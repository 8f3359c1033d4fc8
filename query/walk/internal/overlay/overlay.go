// Package overlay shows a stored graph with edges that arrived after its build.
package overlay

import (
	"context"
	"maps"
	"math"
	"slices"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/query/walk/internal/source"
	"github.com/cks-graph/cks/query/walk/internal/work"
)

// Overlay holds edges that a stored graph lacks, and what they change in it: the
// supports of the edges that they form triangles with, and the features of those
// edges' ends. It does not change once made.
type Overlay struct {
	stored, nodes int
	patches       map[uint32]*patch
	// rise is the most triangles that a stored edge gains. No stored edge's
	// trussness rises by more: a k-truss, less the added edges, is still a
	// (k-rise)-truss.
	rise    int
	highest []uint32
}

// patch is what changes at one node. Its lists are in rising order of neighbour.
type patch struct {
	added, supports []uint32 // the new neighbours, and those edges' supports
	gains           []gain
	features        source.Features
}

// gain is the number of new triangles on the stored edge to a neighbour.
type gain struct{ to, triangles uint32 }

// New adds edges to g. Their ends may be new nodes, numbered from
// g.Nodes() up to nodes-1, which come after g's in id order too. Loops, repeats
// and edges that g has are ignored.
func New(ctx context.Context, g source.Graph, nodes int, edges []graph.Edge) (*Overlay, error) {
	o := &Overlay{stored: g.Nodes(), nodes: nodes, patches: map[uint32]*patch{}}
	for u := o.stored; u < nodes; u++ {
		o.patch(uint32(u))
	}
	b := builder{Overlay: o, gained: map[graph.Edge]uint32{}}
	b.Start(ctx, g, math.MaxInt64)
	b.insert(edges)
	ends := slices.Sorted(maps.Keys(o.patches))
	for _, u := range ends {
		b.countTriangles(u)
	}
	b.shareGains()
	b.G = o.On(g)
	for u, p := range o.patches {
		if b.Err != nil {
			break
		}
		_, supports := b.Whole(u)
		p.features = featuresOf(supports)
	}
	if b.Err != nil {
		return nil, b.Err
	}
	o.highest = source.HighestBounds(b.G, g.AppendPeaks(ends))
	return o, nil
}

// Added returns u's neighbours over the added edges, in rising order. The slice
// is the overlay's own.
func (o *Overlay) Added(u uint32) []uint32 {
	if p := o.patches[u]; p != nil {
		return p.added
	}
	return nil
}

// On returns g with the added edges. g must hold what it did in [New].
func (o *Overlay) On(g source.Graph) source.Graph { return overlaid{o, g} }

func (o *Overlay) patch(u uint32) *patch {
	p := o.patches[u]
	if p == nil {
		p = new(patch)
		o.patches[u] = p
	}
	return p
}

type builder struct {
	*Overlay
	source.Reader
	around work.NodeSet          // the neighbours of the node in hand: stored, then added
	gained map[graph.Edge]uint32 // by stored edge, earlier end first
}

// storedNeighbors returns u's neighbours in the stored graph, until the next read.
func (b *builder) storedNeighbors(u uint32) []uint32 {
	if int(u) >= b.stored || b.Err != nil {
		return nil
	}
	nodes, _ := b.Whole(u)
	return nodes
}

// insert lists each really new edge at both its ends.
func (b *builder) insert(edges []graph.Edge) {
	pairs := make([]uint64, 0, len(edges))
	for _, e := range edges {
		if e.U != e.V {
			pairs = append(pairs, uint64(min(e.U, e.V))<<32|uint64(max(e.U, e.V)))
		}
	}
	slices.Sort(pairs)
	pairs = slices.Compact(pairs)
	var stored []uint32
	for i, pair := range pairs {
		u, v := uint32(pair>>32), uint32(pair)
		if i == 0 || uint32(pairs[i-1]>>32) != u {
			stored = b.storedNeighbors(u)
		}
		if _, known := slices.BinarySearch(stored, v); !known {
			pu, pv := b.patch(u), b.patch(v)
			pu.added, pu.supports = append(pu.added, v), append(pu.supports, 0)
			pv.added, pv.supports = append(pv.added, u), append(pv.supports, 0)
		}
	}
}

// countTriangles finds the triangles on the added edges from u to the nodes of
// lower degree, so that a hub's list is read once however many edges it gains.
func (b *builder) countTriangles(u uint32) {
	pu, degree := b.patches[u], b.degree(u)
	b.around.Reset(b.nodes)
	storedAtU := 0
	for i, v := range pu.added {
		if d := b.degree(v); d > degree || d == degree && v < u || !b.Spend(work.PerList) {
			continue
		}
		if len(b.around.Nodes) == 0 {
			for _, w := range b.storedNeighbors(u) {
				b.around.Add(w)
			}
			storedAtU = len(b.around.Nodes)
			for _, w := range pu.added {
				b.around.Add(w)
			}
		}
		pv := b.patches[v]
		// A triangle with two added edges is met at both. Its stored edge gains
		// it from the added edge at its own earlier end.
		for _, w := range b.storedNeighbors(v) {
			if at := b.around.Find(w); at >= 0 {
				pu.supports[i]++
				if at < storedAtU {
					b.gain(u, w)
				}
				if at < storedAtU || v < w {
					b.gain(v, w)
				}
			}
		}
		for _, w := range pv.added {
			if at := b.around.Find(w); at >= 0 {
				pu.supports[i]++
				if at < storedAtU && u < w {
					b.gain(u, w)
				}
			}
		}
		back, _ := slices.BinarySearch(pv.added, u)
		pv.supports[back] = pu.supports[i]
	}
}

func (b *builder) degree(u uint32) int { return overlaid{b.Overlay, b.G}.Degree(u) }

func (b *builder) gain(u, v uint32) { b.gained[graph.Edge{U: min(u, v), V: max(u, v)}]++ }

// shareGains lists each stored edge's gain at both its ends.
func (b *builder) shareGains() {
	for e, triangles := range b.gained {
		pu, pv := b.patch(e.U), b.patch(e.V)
		pu.gains, pv.gains = append(pu.gains, gain{e.V, triangles}), append(pv.gains, gain{e.U, triangles})
		b.rise = max(b.rise, int(triangles))
	}
	for _, p := range b.patches {
		slices.SortFunc(p.gains, func(a, b gain) int { return int(int64(a.to) - int64(b.to)) })
	}
}

// featuresOf returns the features of a node whose edges have the given
// supports, which it sorts.
func featuresOf(supports []uint32) source.Features {
	if len(supports) == 0 {
		return source.Features{}
	}
	slices.Sort(supports)
	var f source.Features
	var second, third float64
	n := float64(len(supports))
	for i, support := range supports {
		f.Mean += float64(support)
		f.Bound = max(f.Bound, min(int(support)+2, len(supports)-i+1))
	}
	f.Mean /= n
	for _, support := range supports {
		d := float64(support) - f.Mean
		second, third = second+d*d, third+d*d*d
	}
	if supports[0] != supports[len(supports)-1] {
		// The index stores 32 bits, and a node must tie with its stored twin.
		f.Skew = float64(float32(third / n / math.Pow(second/n, 1.5)))
	}
	return f
}
