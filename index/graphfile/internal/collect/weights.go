package collect

import (
	"math"
	"math/bits"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/internal/memory"
	"github.com/cks-graph/cks/internal/base/ceiling"
	"github.com/cks-graph/cks/internal/base/kernel"
)

const (
	// weightedRatio takes the place of repeatRatio, and weightedBytes of bytesPerPair.
	weightedRatio, weightedBytes = 2, 28
	// finalRatio is the most pairs for each distinct one from which a weighted graph is made.
	finalRatio = 1.25
)

// Weighing says what a Collector does with weights. The zero value keeps the
// largest of each pair, if they fit in memory.
type Weighing struct {
	Repeats graph.Repeats
	// Needed makes it refuse a graph whose weights do not fit.
	Needed bool
	// Least, if set, drops the edges whose combined weight is lower.
	Least *float64
}

// Weigh must come before the first batch.
func (c *Collector) Weigh(w Weighing) { c.weighing, c.weighted = w, w.Repeats == graph.Count }

// usual returns the weight of a pair that is given none.
func (c *Collector) usual() float64 {
	if c.weighing.Repeats == graph.Count {
		return 1
	}
	return math.NaN()
}

func padded(weights []float64, length int, with float64) []float64 {
	for len(weights) < length {
		weights = append(weights, with)
	}
	return weights
}

// Weigh gives the next edge a weight.
func (b *Batch) Weigh(weight float64) { b.WeighAt(len(b.pairs), weight) }

// WeighAt is [Batch.Weigh] within [Batch.Fill], for the edge that will have a given place.
func (b *Batch) WeighAt(place int, weight float64) {
	b.weights = append(padded(b.weights, place, b.collector.usual()), weight)
}

// storeWeights gives weights to the latest pairs, and the usual one to those before that have none.
func (c *Collector) storeWeights(fresh []float64) {
	if c.weighted = c.weighted || len(fresh) > 0 && !c.unweighed; !c.weighted {
		return
	}
	first := max(len(c.weights)-1, 0)
	for _, slab := range c.slabs[len(c.weights):] {
		c.weights = append(c.weights, memory.Make[float64](cap(slab))[:0:cap(slab)])
	}
	for i := len(c.slabs) - 1; i >= first; i-- {
		n := min(len(fresh), len(c.slabs[i]))
		c.weights[i] = append(padded(c.weights[i], len(c.slabs[i])-n, c.usual()), fresh[len(fresh)-n:]...)
		fresh = fresh[:len(fresh)-n]
	}
}

// DropWeights leaves the weights out. No batch may be in use.
func (c *Collector) DropWeights() {
	for _, weights := range c.weights {
		memory.Release(weights)
	}
	c.weights, c.weighted, c.unweighed = nil, false, true
}

// need returns the least memory for a graph, with its weights if they are kept.
// It first drops those that are not needed, if they would not fit.
func (c *Collector) need(nodes, edges int) int64 {
	bare := ceiling.Least(nodes, edges)
	if !c.weighted {
		return bare
	}
	need := bare + ceiling.Weights(edges)
	if need > ceiling.Bytes(c.ctx) && !c.weighing.Needed {
		c.DropWeights()
		c.unfit = true
		return bare
	}
	return need
}

// combineRepeats is dropRepeats for pairs with weights. Each pass takes its share
// of the pairs out of the slabs, and puts one of each back. The rows of a pair
// keep their order until then, so a sum does not depend on when this is called.
func (c *Collector) combineRepeats() {
	totals := newPairTotals(c.pairs.estimate()/dropPasses, c.weighing.Repeats)
	defer func() { memory.Release(totals.slots) }()
	for pass := uint64(0); pass < dropPasses && c.ctx.Err() == nil; pass++ {
		for i, slab := range c.slabs {
			kept := totals.take(slab, c.weights[i], pass)
			c.slabs[i], c.weights[i] = slab[:kept], c.weights[i][:kept]
		}
		i := 0
		for _, total := range totals.slots {
			if total.V != 0 {
				for len(c.slabs[i]) == cap(c.slabs[i]) {
					i++
				}
				c.slabs[i], c.weights[i] = append(c.slabs[i], graph.Edge{U: total.U, V: total.V - 1}), append(c.weights[i], total.weight)
			}
		}
		clear(totals.slots)
		totals.count = 0
	}
	c.weights = closeGaps(c.weights)
}

// pairTotals is a pairSet with a weight for each pair.
type pairTotals struct {
	slots   []weightedPair
	count   int
	repeats graph.Repeats
}

type weightedPair struct {
	graph.Edge
	weight float64
}

func newPairTotals(room int, repeats graph.Repeats) *pairTotals {
	return &pairTotals{slots: memory.Make[weightedPair](max(16, room+room*3/4)), repeats: repeats}
}

// take moves the pairs of a pass into t, and returns the number of the others, which close up.
func (t *pairTotals) take(pairs []graph.Edge, weights []float64, pass uint64) (kept int) {
	var group [dropGroup]weightedPair
	for at := 0; at < len(pairs); {
		n := 0
		for ; at < len(pairs) && n < dropGroup; at++ {
			e, weight := ordered(pairs[at]), weights[at]
			ours := isOfPass(e, pass)
			group[n], pairs[kept], weights[kept] = weightedPair{e, weight}, e, weight
			n, kept = n+ours, kept+1-ours
		}
		for _, p := range group[:n] {
			kernel.Prefetch(&t.slots[t.home(p.Edge)], 1)
		}
		for _, p := range group[:n] {
			t.add(p)
		}
	}
	return kept
}

func (t *pairTotals) home(e graph.Edge) int {
	at, _ := bits.Mul64(hashPair(e), uint64(len(t.slots)))
	return int(at)
}

func (t *pairTotals) add(p weightedPair) {
	at := t.home(p.Edge)
	for p.V++; t.slots[at].V != 0; {
		if slot := &t.slots[at]; slot.Edge == p.Edge {
			slot.weight = t.repeats.Combine(slot.weight, p.weight)
			return
		} else if at++; at == len(t.slots) {
			at = 0
		}
	}
	t.slots[at] = p
	if t.count++; 4*t.count > 3*len(t.slots) {
		old := t.slots
		*t = *newPairTotals(len(old), t.repeats)
		for _, p := range old {
			if p.V != 0 {
				p.V--
				t.add(p)
			}
		}
		memory.Release(old)
	}
}

// finishWeighted makes the result from the renumbered slabs and their weights.
func (c *Collector) finishWeighted(r *Result) (err error) {
	if r.Weights, err = graph.WeighBlocks(c.ctx, r.IDs.Len(), c.slabs, c.weights, c.weighing.Repeats, c.threads); err != nil {
		return err
	}
	if least := c.weighing.Least; least != nil {
		r.Light = int64(r.Weights.DropBelow(*least))
	}
	r.Graph, err = r.Weights.Graph(c.ctx)
	return err
}
