package walk

import (
	"context"
	"math"
	"slices"
)

// Method is one of the paper's four transition rules. Each steps from u to v
// with a probability proportional to weight(u,v) * pull(v).
type Method int

// The transition rules.
const (
	// Basic weighs an edge by its support, and every node pulls alike.
	Basic Method = iota
	// MeanSupport is Basic with a node's mean support as its pull.
	MeanSupport
	// Skew is MeanSupport with the mean corrected for skewness.
	Skew
	// TrussBound is Skew with an edge's bound as its weight.
	TrussBound
)

// Params sets up one of the paper's walks. No field has a default.
type Params struct {
	Method Method
	// Hops is how far from the query the walk reaches. It is at least 1.
	Hops int
	// Alpha, from 0 to 2, is the strength of the skew correction.
	Alpha float64
	// Iterations is the number of steps, or 0 for the converged walk.
	Iterations int
	// Refine is the number of refinement rounds.
	Refine int
	// N is the number of key-members wanted, or 0 to choose them by peeling.
	N int
}

// leastPull keeps a chain's rows from summing to 0. At alpha 2 the corrected
// mean of a very skewed hub underflows.
const leastPull = 1e-100

func (p Params) pull(f Features) float64 {
	switch p.Method {
	case Basic:
		return 1
	case MeanSupport:
		return f.Mean
	default:
		// This is mean * (1 + alpha*(1/(1+e^skew) - 1/2)), arranged so that no
		// digits cancel.
		return max(f.Mean*(1-p.Alpha/2+p.Alpha/(1+math.Exp(f.Skew))), leastPull)
	}
}

// Chain is the Markov chain of one of the paper's walks. Its states are the
// nodes within some hops of the query, and it moves only along edges that are in
// a triangle. Every such edge of a query node brings its triangle into the
// chain, which is therefore aperiodic without the paper's small self-loop.
//
// A distribution is a slice with one probability for each of [Chain.Nodes]. A
// Chain is for one goroutine at a time.
type Chain struct {
	set     nodeSet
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

// NewChain returns the chain that p's Method, Hops and Alpha give. Query nodes
// that are in no triangle are left out, as a walk could not leave them.
func NewChain(ctx context.Context, g Graph, query []uint32, p Params) (*Chain, error) {
	var r reader
	r.start(ctx, g, math.MaxInt64)
	c := new(Chain)
	if c.build(&r, query, p); r.err != nil {
		return nil, r.err
	}
	return c, nil
}

func (c *Chain) build(r *reader, query []uint32, p Params) {
	c.gather(r, query, p.Hops)
	c.pull, c.bound = c.pull[:0], c.bound[:0]
	for _, u := range c.set.nodes {
		if !r.spend(listWork) {
			return
		}
		f := r.g.Features(u)
		c.pull, c.bound = append(c.pull, p.pull(f)), append(c.bound, uint32(f.Bound))
	}
	c.ends, c.targets, c.weights = c.ends[:0], c.targets[:0], c.weights[:0]
	for i, u := range c.set.nodes {
		nodes, supports := r.earlier(u)
		if r.err != nil {
			return
		}
		c.link(i, nodes, supports, p.Method)
	}
	c.total = zeroed(c.total, len(c.pull))
	c.multiply(c.total, c.pull)
}

// gather collects the chain's nodes, breadth first.
func (c *Chain) gather(r *reader, query []uint32, hops int) {
	c.set.reset(r.g.Nodes())
	for _, q := range query {
		if r.g.Features(q).Mean > 0 {
			c.set.add(q)
		}
	}
	c.sources = len(c.set.nodes)
	for done := 0; hops > 0 && done < len(c.set.nodes); hops-- {
		for end := len(c.set.nodes); done < end && r.err == nil; done++ {
			nodes, supports := r.whole(c.set.nodes[done])
			for i, v := range nodes {
				if supports[i] > 0 {
					c.set.add(v)
				}
			}
		}
		if r.err != nil {
			return
		}
	}
}

// link adds node i's edges to those of the given neighbours that are in the chain.
func (c *Chain) link(i int, nodes, supports []uint32, method Method) {
	for at, v := range nodes {
		j, weight := c.set.find(v), supports[at]
		if j < 0 || weight == 0 {
			continue
		}
		if method == TrussBound {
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
func (c *Chain) Nodes() []uint32 { return c.set.nodes }

// Start returns the distribution that is even on the query nodes.
func (c *Chain) Start() []float64 { return c.start(nil) }

func (c *Chain) start(p []float64) []float64 {
	p = zeroed(p, len(c.set.nodes))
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

// Stationary returns the distribution that steps from [Chain.Start] converge
// to. The chain is reversible, so within a connected part a node's probability
// is proportional to its pull times the sum of weight * pull over its edges.
func (c *Chain) Stationary() []float64 { return c.stationary(nil) }

func (c *Chain) stationary(p []float64) []float64 {
	// Every part holds a source, and the sources come first, so they are the roots.
	p = zeroed(p, len(c.set.nodes))
	part := func(int) uint32 { return 0 }
	if c.sources > 1 {
		parts := c.parts()
		part = func(i int) uint32 { return parts.root(uint32(i)) }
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

func (c *Chain) parts() partition {
	parts := partition(nil).singletons(len(c.ends))
	for i := range c.ends {
		start, end := c.row(i)
		for _, j := range c.targets[start:end] {
			parts.join(uint32(i), j)
		}
	}
	return parts
}

// Transition returns the probability of a step from u to v, which are nodes of
// the graph.
func (c *Chain) Transition(u, v uint32) float64 {
	from, to := c.set.find(u), c.set.find(v)
	if from < 0 || to < 0 {
		return 0
	}
	start, end := c.row(c.set.find(max(u, v)))
	at := slices.Index(c.targets[start:end], uint32(c.set.find(min(u, v))))
	if at < 0 {
		return 0
	}
	return c.weights[start+at] * c.pull[to] / c.total[from]
}
