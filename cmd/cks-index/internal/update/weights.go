package update

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/graphfile"
	"github.com/cks-graph/cks/internal/base/decimal"
	"github.com/cks-graph/cks/store"
)

// weigher follows the weights of the edges that the changes touch.
type weigher struct {
	// info is nil if the old index has no weights.
	info *store.WeightInfo
	// least, if set, is the total below which a new edge is not added.
	least *float64
	// touched holds those edges that stay, sorted and seen from their higher node, and totals their weights.
	touched []arc
	totals  []float64
}

// Reading returns the options for the files of changes to an index, so that they
// are weighed as its own rows were, and the threshold to give [Apply].
func Reading(o graphfile.Options, old *store.Info) (_ graphfile.Options, least *float64, err error) {
	o.Repeats = cmp.Or(o.Repeats, repeatsOf(old))
	switch {
	case old.Weights == nil && (o.Repeats != graph.Max || o.Weight != "" && o.Weight != graphfile.NoWeight && o.MinWeight == nil):
		return o, nil, errors.New("the index has no weights for --weight or --repeats to add to: build it again from all the rows")
	case o.Repeats != repeatsOf(old):
		return o, nil, fmt.Errorf("the index's rows combine by --repeats %s, and so must those that are added", repeatsOf(old))
	case old.Weights != nil:
		o.UsualWeight = old.Weights.Column
	}
	if o.Repeats.Adds() {
		least, o.MinWeight = o.MinWeight, nil
	}
	return o, least, nil
}

func repeatsOf(info *store.Info) graph.Repeats {
	if info.Weights == nil {
		return graph.Max
	}
	return info.Weights.Repeats
}

// checkWeights warns where a batch's weights do not go with the index's.
func (u *updater) checkWeights(batch *graphfile.Changes) {
	old, weightless := u.old.Info(), 0
	warn := func(format string, args ...any) {
		u.out.Warnings = append(u.out.Warnings, batch.Sources[0].Name+": "+fmt.Sprintf(format, args...))
	}
	for i, row := range batch.Rows {
		if !row.Remove && row.U != row.V && (batch.RowWeights == nil || math.IsNaN(batch.RowWeights[i])) {
			weightless++
		}
	}
	switch {
	case len(batch.Sources) == 0:
	case u.info == nil && batch.MinWeight == nil && slices.ContainsFunc(batch.RowWeights, func(x float64) bool { return x < 1 || x > 1 }):
		warn("its weights were left out, since the index has none; to store them, build it again from all the rows")
	case u.info == nil:
	case weightless > 0:
		warn("%d of the added edges have no weight, and no threshold will drop them; --weight names a column of weights", weightless)
	case !u.info.Repeats.Adds() || batch.RowWeights == nil:
	case slices.ContainsFunc(slices.Concat(old.Sources, old.ChangeFiles), func(s store.Source) bool { return s.SHA256 == batch.Sources[0].SHA256 }):
		warn("the index has taken this very file before, so its rows now count twice")
	case old.MinWeight != nil:
		warn("the build dropped the pairs below --min-weight, so their earlier rows do not count; to keep all totals, build without it and give it to cks-search")
	}
}

// reweigh returns an edge's weight after its steps, of which the last adds it.
func (u *updater) reweigh(before float64, steps []step) float64 {
	weight := before
	for _, s := range steps {
		if weight = u.info.Repeats.Combine(weight, s.weight); s.removes() {
			weight = math.NaN()
		}
	}
	if u.info.Repeats == graph.Sum {
		weight = decimal.Total(weight)
	}
	return weight
}

// settleWeight notes the weight of an edge that its steps leave in the graph, and
// reports whether it is heavy enough to stay.
func (u *updater) settleWeight(v *store.View, steps []step, was bool) bool {
	edge, before := steps[0].arc, math.NaN()
	if was {
		before = v.Weight(edge.from(), edge.to())
	}
	weight := u.reweigh(before, steps)
	if !was && u.least != nil && weight < *u.least {
		u.counts.EdgesAdded--
		u.out.Light++
		u.declared[edge.from()], u.declared[edge.to()] = u.turn, u.turn // as a build keeps its nodes
		return false
	}
	if was && cmp.Compare(decimal.Stored(weight), before) != 0 {
		u.counts.WeightsChanged++
	}
	u.touched, u.totals = append(u.touched, edge), append(u.totals, weight)
	return true
}

// fillWeights gives the result's graph its weights.
func (u *updater) fillWeights(threads int) error {
	g := u.out.Graph
	w := &graph.Weights{Offsets: make([]uint32, len(g.Offsets)), Lower: make([]uint32, 0, g.Edges()), Values: make([]float64, g.Edges()), Repeats: u.info.Repeats}
	for order := range uint32(g.Nodes()) {
		lower, _ := slices.BinarySearch(g.Neighbors(order), order)
		w.Lower = append(w.Lower, g.Neighbors(order)[:lower]...)
		w.Offsets[order+1] = uint32(len(w.Lower))
	}
	isTouched := make([]bool, len(u.degree))
	for _, edge := range u.touched {
		isTouched[edge.from()] = true
	}
	u.out.Weights, u.out.WeightColumn = w, u.info.Column
	return u.inStretches(threads, g.Nodes(), func(v *store.View, lo, hi uint32) {
		for order := lo; order < hi; order++ {
			for i := w.Offsets[order]; i < w.Offsets[order+1]; i++ {
				a, b := u.nodeAt[order], u.nodeAt[w.Lower[i]]
				at, found := 0, false
				if isTouched[max(a, b)] {
					at, found = slices.BinarySearch(u.touched, newArc(max(a, b), min(a, b)))
				}
				if found {
					w.Values[i] = u.totals[at]
				} else {
					w.Values[i] = v.Weight(a, b)
				}
			}
		}
	})
}
