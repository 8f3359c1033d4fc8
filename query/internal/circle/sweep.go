package circle

import "math"

// The terms of a group's merit. See merit.
const (
	leakFloor   = 0.1
	usualSize   = 12
	sizeWeight  = 0.2
	restWeight  = 1.5
	heldWeight  = 0.6
	dropWeight  = 0.3
	largestDrop = 2
)

// merit judges a group without knowing the truth, by five signs:
//
//   - leak is the share of its members' edge ends that lead out: its conductance.
//     The floor keeps a whole component, which leaks nothing, from always winning.
//   - size is judged against the usual one, since in a dense graph leak falls
//     with size whatever is added.
//   - rest is the share of the graph's nodes that are outside. Most of a small
//     graph leaks little only because there is nowhere to leak to.
//   - held is the share of the query's edge weight that stays inside.
//   - drop is the factor by which the walk's score falls just past its end.
func merit(leak, size, rest, held, drop float64) float64 {
	unusual := math.Log(size / usualSize)
	return -math.Log(leak+leakFloor) - sizeWeight*unusual*unusual + restWeight*math.Log(rest) +
		heldWeight*held + dropWeight*min(math.Log(drop), largestDrop)
}

// sweep returns the start of the ranking that has the highest merit. It holds
// at least the query nodes.
func (r *region) sweep(ranking []scored) []place {
	r.choose(nil)
	var ends, leaving, held float64
	size, best := r.queries, math.Inf(-1)
	for i, s := range ranking {
		n := &r.nodes[s.place]
		n.member = true
		ends += float64(n.degree)
		leaving += float64(n.degree)
		for _, e := range r.list(s.place) {
			if to := &r.nodes[e.to]; to.member {
				leaving -= 2
				if int(e.to) < r.queries && to.strength > 0 {
					held += float64(e.weight) / to.strength
				}
			}
		}
		if i < r.queries {
			continue
		}
		beyond := ranking[min(i+1+i/4, len(ranking)-1)] // a quarter further on
		rest := 1 - float64(i+1)/float64(r.g.Nodes())
		if m := merit(leaving/ends, float64(i+1), rest, held/float64(r.queries), s.score/beyond.score); m > best {
			size, best = i+1, m
		}
	}
	group := make([]place, size)
	for i := range group {
		group[i] = ranking[i].place
	}
	return group
}
