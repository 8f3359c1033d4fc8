package walk

import (
	"context"
	"math"
	"slices"
	"sync"
)

// peeledCandidates is how many of a walk's best nodes are peeled to choose the
// key-members.
const peeledCandidates = 1000

// paperWalk is the memory of one call of [Paper].
type paperWalk struct {
	reader
	chain   Chain
	peeler  peeler
	visits  []float64
	ranking []scored
	place   []uint16
	edges   []edge
	members []uint32
}

var paperWalks = sync.Pool{New: func() any { return new(paperWalk) }}

// Paper runs one of the paper's walks from the query nodes, and returns the
// p.N nodes that it visits most, or fewer if it visits fewer. If p.N is 0 it
// returns the highest truss among the 1,000 that it visits most.
//
// A score is a visiting probability. After refinement it is the number of a
// node's neighbours among the key-members of the round before. Ties go by id.
// The answer is empty if no query node is in a triangle.
func Paper(ctx context.Context, g Graph, query []uint32, p Params) (Answer, error) {
	w := paperWalks.Get().(*paperWalk)
	defer paperWalks.Put(w)
	w.start(ctx, g, math.MaxInt64)
	defer w.stop()

	if w.chain.build(&w.reader, query, p); w.err != nil || w.chain.sources == 0 {
		return Answer{}, w.err
	}
	w.visit(p.Iterations)
	set := &w.chain.set
	if p.N > 0 {
		w.ranking = best(g, set.nodes, w.ranking, p.N)
	} else {
		w.ranking = best(g, set.nodes, w.ranking, peeledCandidates)
		w.keepTopTruss()
		p.N = len(w.ranking)
	}
	for round := 0; round < p.Refine && w.err == nil; round++ {
		if settled := w.refine(p.N); settled {
			break
		}
	}
	if w.err != nil {
		return Answer{}, w.err
	}
	return answer(set.nodes, w.ranking), nil
}

// visit walks, and lists in w.ranking the nodes that the walk may then be on.
func (w *paperWalk) visit(iterations int) {
	c := &w.chain
	if iterations == 0 {
		w.visits = c.stationary(w.visits)
	} else {
		w.visits = c.start(w.visits)
	}
	for ; iterations > 0 && w.spend(entryWork*len(c.targets)); iterations-- {
		c.Step(w.visits)
	}
	w.ranking = w.ranking[:0]
	for i, p := range w.visits {
		if p > 0 {
			w.ranking = append(w.ranking, scored{score: p, at: uint32(i)})
		}
	}
}

// keepTopTruss cuts w.ranking down to the highest truss among its nodes.
func (w *paperWalk) keepTopTruss() {
	c, n := &w.chain, len(w.ranking)
	w.place = zeroed(w.place, len(c.set.nodes))
	var bound [peeledCandidates]uint16
	for i, s := range w.ranking {
		w.place[s.at] = uint16(i + 1)
		bound[i] = uint16(w.g.TightBound(c.set.nodes[s.at]))
	}
	w.edges = w.edges[:0]
	for u, s := range w.ranking {
		start, end := c.row(int(s.at))
		for at := start; at < end; at++ {
			if v := w.place[c.targets[at]]; v > 0 {
				// Either kind of weight, plus 2, is at least the trussness.
				byWeight := uint16(min(int(c.weights[at])+2, n))
				w.edges = append(w.edges, edge{u: uint16(u), v: v - 1, bound: min(byWeight, bound[u], bound[v-1])})
			}
		}
	}
	if len(w.edges) == 0 {
		return
	}
	top, _ := w.peeler.top(&w.meter, w.edges, n, 2)
	var inTop [peeledCandidates]bool
	for _, e := range top {
		inTop[e.u], inTop[e.v] = true, true
	}
	w.ranking = slices.DeleteFunc(w.ranking, func(s scored) bool { return !inTop[w.place[s.at]-1] })
}

// refine replaces w.ranking by the n nodes of the graph that have the most
// neighbours in it, and reports whether those are the same nodes. It takes over
// the chain's node set.
func (w *paperWalk) refine(n int) (settled bool) {
	set := &w.chain.set
	w.members = w.members[:0]
	for _, s := range w.ranking {
		w.members = append(w.members, set.nodes[s.at])
	}
	set.reset(w.g.Nodes())
	w.ranking = w.ranking[:0]
	for _, u := range w.members {
		w.ranking = append(w.ranking, scored{at: uint32(set.add(u))})
	}
	for _, u := range w.members {
		nodes, _ := w.whole(u)
		if w.err != nil {
			return false
		}
		for _, v := range nodes {
			at := set.add(v)
			if at == len(w.ranking) {
				w.ranking = append(w.ranking, scored{at: uint32(at)})
			}
			w.ranking[at].score++
		}
	}
	w.ranking = best(w.g, set.nodes, w.ranking, n)
	return !slices.ContainsFunc(w.ranking, func(s scored) bool { return int(s.at) >= len(w.members) })
}
