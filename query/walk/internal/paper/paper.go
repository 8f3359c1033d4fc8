// Package paper runs the random walks of Wang et al., "Random Walk-based
// Community Key-members Search over Large Graphs".
package paper

import (
	"context"
	"math"
	"slices"
	"sync"

	"github.com/cks-graph/cks/query/walk/internal/peel"
	"github.com/cks-graph/cks/query/walk/internal/rank"
	"github.com/cks-graph/cks/query/walk/internal/source"
	"github.com/cks-graph/cks/query/walk/internal/work"
)

// peeledCandidates is how many of a walk's best nodes are peeled to choose the
// key-members.
const peeledCandidates = 1000

// walker is the memory of one call of [Walk].
type walker struct {
	source.Reader
	chain   Chain
	peeler  peel.Peeler
	visits  []float64
	ranking []rank.Scored
	place   []uint16
	edges   []peel.Edge
	members []uint32
}

var walkers = sync.Pool{New: func() any { return new(walker) }}

// Plan says how a walk moves, and how its visits become an answer.
type Plan struct {
	Rule
	// Iterations is the number of steps, or 0 for the converged walk.
	Iterations int
	// Refine is the number of refinement rounds.
	Refine int
	// N is the number of key-members wanted, or 0 to choose them by peeling.
	N int
}

// Walk walks from the query nodes, and ranks the nodes that it visits most.
func Walk(ctx context.Context, g source.Graph, query []uint32, p Plan) (rank.Answer, error) {
	w := walkers.Get().(*walker)
	defer walkers.Put(w)
	w.Start(ctx, g, math.MaxInt64)
	defer w.Stop()

	if w.chain.build(&w.Reader, query, p.Rule); w.Err != nil || w.chain.sources == 0 {
		return rank.Answer{}, w.Err
	}
	w.visit(p.Iterations)
	set := &w.chain.set
	if p.N > 0 {
		w.ranking = rank.Best(g, set.Nodes, w.ranking, p.N)
	} else {
		w.ranking = rank.Best(g, set.Nodes, w.ranking, peeledCandidates)
		w.keepTopTruss()
		p.N = len(w.ranking)
	}
	for round := 0; round < p.Refine && w.Err == nil; round++ {
		if settled := w.refine(p.N); settled {
			break
		}
	}
	if w.Err != nil {
		return rank.Answer{}, w.Err
	}
	return rank.NewAnswer(set.Nodes, w.ranking), nil
}

// visit walks, and lists in w.ranking the nodes that the walk may then be on.
func (w *walker) visit(iterations int) {
	c := &w.chain
	if iterations == 0 {
		w.visits = c.Stationary(w.visits)
	} else {
		w.visits = c.Start(w.visits)
	}
	for ; iterations > 0 && w.Spend(work.PerEntry*len(c.targets)); iterations-- {
		c.Step(w.visits)
	}
	w.ranking = w.ranking[:0]
	for i, p := range w.visits {
		if p > 0 {
			w.ranking = append(w.ranking, rank.Scored{Score: p, At: uint32(i)})
		}
	}
}

// keepTopTruss cuts w.ranking down to the highest truss among its nodes.
func (w *walker) keepTopTruss() {
	c, n := &w.chain, len(w.ranking)
	w.place = work.Zeroed(w.place, len(c.set.Nodes))
	var bound [peeledCandidates]uint16
	for i, s := range w.ranking {
		w.place[s.At] = uint16(i + 1)
		bound[i] = uint16(w.G.TightBound(c.set.Nodes[s.At]))
	}
	w.edges = w.edges[:0]
	for u, s := range w.ranking {
		start, end := c.row(int(s.At))
		for at := start; at < end; at++ {
			if v := w.place[c.targets[at]]; v > 0 {
				// Either kind of weight, plus 2, is at least the trussness.
				byWeight := uint16(min(int(c.weights[at])+2, n))
				w.edges = append(w.edges, peel.Edge{U: uint16(u), V: v - 1, Bound: min(byWeight, bound[u], bound[v-1])})
			}
		}
	}
	if len(w.edges) == 0 {
		return
	}
	top, _ := w.peeler.Top(&w.Meter, w.edges, n, 2)
	var inTop [peeledCandidates]bool
	for _, e := range top {
		inTop[e.U], inTop[e.V] = true, true
	}
	w.ranking = slices.DeleteFunc(w.ranking, func(s rank.Scored) bool { return !inTop[w.place[s.At]-1] })
}

// refine replaces w.ranking by the n nodes of the graph that have the most
// neighbours in it, and reports whether those are the same nodes. It takes over
// the chain's node set.
func (w *walker) refine(n int) (settled bool) {
	set := &w.chain.set
	w.members = w.members[:0]
	for _, s := range w.ranking {
		w.members = append(w.members, set.Nodes[s.At])
	}
	set.Reset(w.G.Nodes())
	w.ranking = w.ranking[:0]
	for _, u := range w.members {
		w.ranking = append(w.ranking, rank.Scored{At: uint32(set.Add(u))})
	}
	for _, u := range w.members {
		nodes, _ := w.Whole(u)
		if w.Err != nil {
			return false
		}
		for _, v := range nodes {
			at := set.Add(v)
			if at == len(w.ranking) {
				w.ranking = append(w.ranking, rank.Scored{At: uint32(at)})
			}
			w.ranking[at].Score++
		}
	}
	w.ranking = rank.Best(w.G, set.Nodes, w.ranking, n)
	return !slices.ContainsFunc(w.ranking, func(s rank.Scored) bool { return int(s.At) >= len(w.members) })
}
