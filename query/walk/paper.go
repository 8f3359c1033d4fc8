package walk

import (
	"context"

	"github.com/cks-graph/cks/query/walk/internal/paper"
	"github.com/cks-graph/cks/query/walk/internal/source"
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

func (p Params) rule() paper.Rule {
	rule := paper.Rule{Hops: p.Hops, ByBounds: p.Method == TrussBound}
	switch p.Method {
	case Basic:
		rule.Pull = func(source.Features) float64 { return 1 }
	case MeanSupport:
		rule.Pull = func(f source.Features) float64 { return f.Mean }
	default:
		rule.Pull = func(f source.Features) float64 { return f.CorrectedMean(p.Alpha) }
	}
	return rule
}

// Paper runs one of the paper's walks from the query nodes, and returns the
// p.N nodes that it visits most, or fewer if it visits fewer. If p.N is 0 it
// returns the highest truss among the 1,000 that it visits most.
//
// A score is a visiting probability. After refinement it is the number of a
// node's neighbours among the key-members of the round before. Ties go by id.
// The answer is empty if no query node is in a triangle.
func Paper(ctx context.Context, g Graph, query []uint32, p Params) (Answer, error) {
	if err := checkQuery(g, query...); err != nil {
		return Answer{}, err
	}
	a, err := paper.Walk(ctx, toSource(g), query, paper.Plan{Rule: p.rule(), Iterations: p.Iterations, Refine: p.Refine, N: p.N})
	return Answer(a), err
}

// Chain is the Markov chain of one of the paper's walks. Its states are the
// nodes within some hops of the query, and it moves only along edges that are in
// a triangle. Every such edge of a query node brings its triangle into the
// chain, which is therefore aperiodic without the paper's small self-loop.
//
// A distribution is a slice with one probability for each of [Chain.Nodes]. A
// Chain is for one goroutine at a time.
type Chain struct{ chain paper.Chain }

// NewChain returns the chain that p's Method, Hops and Alpha give. Query nodes
// that are in no triangle are left out, as a walk could not leave them.
func NewChain(ctx context.Context, g Graph, query []uint32, p Params) (*Chain, error) {
	if err := checkQuery(g, query...); err != nil {
		return nil, err
	}
	c := new(Chain)
	if err := c.chain.Build(ctx, toSource(g), query, p.rule()); err != nil {
		return nil, err
	}
	return c, nil
}

// Nodes returns the chain's nodes, nearest to the query first. The slice is the
// chain's own.
func (c *Chain) Nodes() []uint32 { return c.chain.Nodes() }

// Start returns the distribution that is even on the query nodes.
func (c *Chain) Start() []float64 { return c.chain.Start(nil) }

// Step advances the distribution p by one step, in place.
func (c *Chain) Step(p []float64) { c.chain.Step(p) }

// Stationary returns the distribution that steps from [Chain.Start] converge to.
func (c *Chain) Stationary() []float64 { return c.chain.Stationary(nil) }

// Transition returns the probability of a step from u to v, which are nodes of
// the graph.
func (c *Chain) Transition(u, v uint32) float64 { return c.chain.Transition(u, v) }
