package nodes

import (
	"math"
	"slices"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/graphfile"
	"github.com/cks-graph/cks/internal/base/decimal"
	"github.com/cks-graph/cks/store"
)

// Weight returns that of an edge, or NaN if it has none.
func (g *Graph) Weight(u, v uint32) float64 {
	if !g.weighted {
		return math.NaN()
	} else if weight, ok := g.addedWeights[[2]uint32{min(u, v), max(u, v)}]; ok {
		return weight
	} else if g.IsNew(max(u, v)) {
		return math.NaN()
	}
	return g.View.Weight(u, v)
}

// AppendWeights appends the weights of u's edges to the neighbours, which are the
// start of its list, as AppendBelow or a walk's graph gives it.
func (g *Graph) AppendWeights(dst []float64, u uint32, neighbors []uint32) []float64 {
	if g.weighted && !g.IsNew(u) && !g.reweighed[u] {
		return g.View.AppendWeights(dst, u, neighbors)
	}
	dst = slices.Grow(dst, len(neighbors))
	for _, v := range neighbors {
		dst = append(dst, g.Weight(u, v))
	}
	return dst
}

// ValuePlace is that of store.View. A new node has no values.
func (g *Graph) ValuePlace(attribute int, u uint32) uint32 {
	if g.IsNew(u) {
		return 0
	}
	return g.View.ValuePlace(attribute, u)
}

func weightIn(input *graphfile.Input, u, w uint32) float64 {
	if input.Weights == nil {
		return math.NaN()
	}
	return input.Weights.Of(u, w)
}

// weighAdded combines an added edge's weight with any stored one, as an update would.
func (a *addedEdges) weighAdded(v *store.View, repeats graph.Repeats, u, w uint32, weight float64) {
	if int(max(u, w)) < v.Nodes() {
		weight = repeats.Combine(v.Weight(u, w), weight)
	}
	if repeats == graph.Sum {
		weight = decimal.Total(weight)
	}
	if math.IsNaN(weight) {
		a.Weightless++
	}
	a.addedWeights[[2]uint32{min(u, w), max(u, w)}] = decimal.Stored(weight)
	a.reweighed[u], a.reweighed[w] = true, true
}
