// Package central ranks a graph's nodes by influence and by betweenness, the
// two notions of a critical node that key-members are compared with.
package central

import (
	"container/heap"
	"context"
	"math"
	"math/rand/v2"

	"github.com/cks-graph/cks/index/graph"
)

// Influence returns up to n seeds that spread furthest under the weighted
// cascade model, where a node activates its neighbour v with probability
// 1/degree(v). It draws the given number of reverse-reachable sets and covers
// them greedily (Borgs et al. 2014), so each prefix is the answer for its size.
// spread[i] estimates how many nodes the first i+1 seeds activate.
func Influence(ctx context.Context, g *graph.Graph, n, samples int, rng *rand.Rand) (seeds []uint32, spread []float64, err error) {
	sets := make([][]uint32, samples)
	setsOf := make([][]uint32, g.Nodes())
	seenIn := make([]int, g.Nodes())
	for i := range sets {
		if err := ctx.Err(); err != nil {
			return nil, nil, err
		}
		sets[i] = reverseReachable(g, rng, seenIn, i+1)
		for _, u := range sets[i] {
			setsOf[u] = append(setsOf[u], uint32(i))
		}
	}

	gain := make([]int, g.Nodes())
	queue := make(candidates, g.Nodes())
	for u := range gain {
		gain[u] = len(setsOf[u])
		queue[u] = candidate{uint32(u), gain[u]}
	}
	heap.Init(&queue)
	covered := 0
	for len(seeds) < min(n, g.Nodes()) {
		// Gains only fall, so a top whose gain is current is the best of all.
		best := queue[0].node
		if queue[0].gain == gain[best] {
			covered += gain[best]
			seeds = append(seeds, best)
			spread = append(spread, float64(covered)*float64(g.Nodes())/float64(samples))
			for _, i := range setsOf[best] {
				for _, u := range sets[i] {
					gain[u]--
				}
				sets[i] = nil
			}
			heap.Pop(&queue)
			continue
		}
		queue[0].gain = gain[best]
		heap.Fix(&queue, 0)
	}
	return seeds, spread, nil
}

// reverseReachable returns the nodes that would activate a random node in one
// random cascade. It sets seenIn to stamp for each of them.
func reverseReachable(g *graph.Graph, rng *rand.Rand, seenIn []int, stamp int) []uint32 {
	set := []uint32{rng.Uint32N(uint32(g.Nodes()))}
	seenIn[set[0]] = stamp
	for i := 0; i < len(set); i++ {
		neighbors := g.Neighbors(set[i])
		// The gaps between live edges are geometric, so a hub costs no more than a leaf.
		rate := -math.Log1p(-1 / float64(max(len(neighbors), 1)))
		gap := func() float64 { return math.Floor(rng.ExpFloat64() / rate) }
		for at := gap(); at < float64(len(neighbors)); at += 1 + gap() {
			if u := neighbors[int(at)]; seenIn[u] != stamp {
				seenIn[u] = stamp
				set = append(set, u)
			}
		}
	}
	return set
}

type candidate struct {
	node uint32
	gain int
}

// candidates is a heap with the largest gain, then the smallest node, on top.
type candidates []candidate

func (c candidates) Len() int      { return len(c) }
func (c candidates) Swap(i, j int) { c[i], c[j] = c[j], c[i] }
func (c *candidates) Push(x any)   { *c = append(*c, x.(candidate)) }

func (c candidates) Less(i, j int) bool {
	return c[i].gain > c[j].gain || c[i].gain == c[j].gain && c[i].node < c[j].node
}

func (c *candidates) Pop() any {
	last := (*c)[len(*c)-1]
	*c = (*c)[:len(*c)-1]
	return last
}
