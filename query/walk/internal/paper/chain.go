package paper

import (
	"context"
	"math"
	"slices"

	"github.com/cks-graph/cks/query/walk/internal/source"
	"github.com/cks-graph/cks/query/walk/internal/work"
)

// Rule says how a walk moves. It steps from u to v with a probability
// proportional to weight(u,v) * pull(v).
type Rule struct {
	// Hops is how far from the query the walk reaches.
	Hops int
	// ByBounds weighs an edge by its bound, not by its support.
	ByBounds bool
	Pull     func(source.Features) float64
}

// Chain is the Markov chain of a walk. Its states are the nodes within some hops
// of the query, and it moves only along edges that are in a triangle. A
// distribution is a slice with one probability for each of [Chain.Nodes].
type Chain struct {
	set     work.NodeSet
	sources int // the first nodes, on which the walk starts

	// The symmetric weights, each edge once. Node i's share ends at ends[i].
	ends    []int
	targets []uint32
	weights []float64

	pull  []float64
	total []float64 // of each node: the sum of weight * pull over its edges
	bound []uint32
	share []float64 // scratch for Step
}

// Build makes c the chain of a walk from the query nodes.
func (c *Chain) Build(ctx context.Context, g source.Graph, query []uint32, rule Rule) error {
	var r source.Reader
	r.Start(ctx, g, math.MaxInt64)
	c.build(&r, query, rule)
	return r.Err
}

func (c *Chain) build(r *source.Reader, query []uint32, rule Rule) {
	c.gather(r, query, rule.Hops)
	c.pull, c.bound = c.pull[:0], c.bound[:0]
	for _, u := range c.set.Nodes {
		if !r.Spend(work.PerList) {
			return
		}
		f := r.G.Features(u)
		c.pull, c.bound = append(c.pull, rule.Pull(f)), append(c.bound, uint32(f.Bound))
	}
	c.ends, c.targets, c.weights = c.ends[:0], c.targets[:0], c.weights[:0]
	for i, u := range c.set.Nodes {
		nodes, supports := r.Earlier(u)
		if r.Err != nil {
			return
		}
		c.link(i, nodes, supports, rule.ByBounds)
	}
	c.total = work.Zeroed(c.total, len(c.pull))
	c.multiply(c.total, c.pull)
}

// gather collects the chain's nodes, breadth first.
func (c *Chain) gather(r *source.Reader, query []uint32, hops int) {
	c.set.Reset(r.G.Nodes())
	for _, q := range query {
		if r.G.Features(q).Mean > 0 {
			c.set.Add(q)
		}
	}
	c.sources = len(c.set.Nodes)
	for done := 0; hops > 0 && done < len(c.set.Nodes); hops-- {
		for end := len(c.set.Nodes); done < end && r.Err == nil; done++ {
			nodes, supports := r.Whole(c.set.Nodes[done])
			for i, v := range nodes {
				if supports[i] > 0 {
					c.set.Add(v)
				}
			}
		}
		if r.Err != nil {
			return
		}
	}
}

// link adds node i's edges to those of the given neighbours that are in the chain.
func (c *Chain) link(i int, nodes, supports []uint32, byBounds bool) {
	for at, v := range nodes {
		j, weight := c.set.Find(v), supports[at]
		if j < 0 || weight == 0 {
			continue
		}
		if byBounds {
			weight = min(weight+2, c.bound[i], c.bound[j])
		}
		c.targets, c.weights = append(c.targets, uint32(j)), append(c.weights, float64(weight))
	}
	c.ends = append(c.ends, len(c.targets))
}

// multiply adds the product of the weight matrix and x to y. It is the whole
// cost of a step. Two sums run side by side to hide the latency of an addition.
func (c *Chain) multiply(y, x []float64) {
	y = y[:len(x)]
	targets, weights := c.targets, c.weights[:len(c.targets)]
	at := 0
	for i, end := range c.ends {
		own, even, odd := x[i], 0.0, 0.0
		for ; at+1 < end; at += 2 {
			j, k := targets[at], targets[at+1]
			wj, wk := weights[at], weights[at+1]
			even += wj * x[j]
			odd += wk * x[k]
			y[j] += wj * own
			y[k] += wk * own
		}
		if at < end {
			j, w := targets[at], weights[at]
			even += w * x[j]
			y[j] += w * own
			at++
		}
		y[i] += even + odd
	}
}

// row returns the range of node i's share of the edges.
func (c *Chain) row(i int) (start, end int) {
	if i > 0 {
		start = c.ends[i-1]
	}
	return start, c.ends[i]
}

// Nodes returns the chain's nodes, nearest to the query first. The slice is the
// chain's own.
func (c *Chain) Nodes() []uint32 { return c.set.Nodes }

// Start returns, in p's memory, the distribution that is even on the query nodes.
func (c *Chain) Start(p []float64) []float64 {
	p = work.Zeroed(p, len(c.set.Nodes))
	for i := range c.sources {
		p[i] = 1 / float64(c.sources)
	}
	return p
}

// Step advances the distribution p by one step, in place.
func (c *Chain) Step(p []float64) {
	c.share = slices.Grow(c.share[:0], len(p))[:len(p)]
	for i, total := range c.total {
		c.share[i], p[i] = p[i]/total, 0
	}
	c.multiply(p, c.share)
	for i, pull := range c.pull {
		p[i] *= pull
	}
}

// Stationary returns, in p's memory, the distribution that steps converge to.
// The chain is reversible, so within a connected part a node's probability
// is proportional to its pull times the sum of weight * pull over its edges.
func (c *Chain) Stationary(p []float64) []float64 {
	// Every part holds a source, and the sources come first, so they are the roots.
	p = work.Zeroed(p, len(c.set.Nodes))
	part := func(int) uint32 { return 0 }
	if c.sources > 1 {
		parts := c.parts()
		part = func(i int) uint32 { return parts.Root(uint32(i)) }
	}
	mass, sum := make([]float64, c.sources), make([]float64, c.sources)
	for i := range c.sources {
		mass[part(i)] += 1 / float64(c.sources)
	}
	for i := range p {
		p[i] = c.pull[i] * c.total[i]
		sum[part(i)] += p[i]
	}
	for i := range p {
		p[i] *= mass[part(i)] / sum[part(i)]
	}
	return p
}

func (c *Chain) parts() work.Partition {
	parts := work.Partition(nil).Singletons(len(c.ends))
	for i := range c.ends {
		start, end := c.row(i)
		for _, j := range c.targets[start:end] {
			parts.Join(uint32(i), j)
		}
	}
	return parts
}

// Transition returns the probability of a step from u to v, which are nodes of
// the graph.
func (c *Chain) Transition(u, v uint32) float64 {
	from, to := c.set.Find(u), c.set.Find(v)
	if from < 0 || to < 0 {
		return 0
	}
	start, end := c.row(c.set.Find(max(u, v)))
	at := slices.Index(c.targets[start:end], uint32(c.set.Find(min(u, v))))
	if at < 0 {
		return 0
	}
	return c.weights[start+at] * c.pull[to] / c.total[from]
}
