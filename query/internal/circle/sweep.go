package circle

import "math"

// The terms of a group's merit. See merit.
const (
	leakFloor   = 0.1
	usualSize   = 12
	heldWeight  = 0.6
	largestDrop = 2
)

// factors weighs the other terms.
type factors struct{ size, rest, drop float64 }

// Strong ties hold a walk within a part of a group, and are few enough for a whole
// component to leak little. So where ties differ, size counts for more and the
// drop for less.
var (
	plain    = factors{size: 0.2, rest: 1.5, drop: 0.3}
	weighted = factors{size: 0.35, rest: 0.7, drop: 0.15}
)

// merit judges a group without knowing the truth, by five signs:
//
//   - leak is the share of its members' edges, by strength, that lead out: its conductance.
//     The floor keeps a whole component, which leaks nothing, from always winning.
//   - size is judged against the usual one, since in a dense graph leak falls
//     with size whatever is added.
//   - rest is the share of the graph's linked nodes that are outside. Most of a small
//     graph leaks little only because there is nowhere to leak to.
//   - held is the share of the query's edge weight that stays inside.
//   - drop is the factor by which the walk's score falls just past its end.
func (f factors) merit(leak, size, rest, held, drop float64) float64 {
	unusual := math.Log(size / usualSize)
	return -math.Log(leak+leakFloor) - f.size*unusual*unusual + f.rest*math.Log(rest) +
		heldWeight*held + f.drop*min(math.Log(drop), largestDrop)
}

// sweep returns the start of the ranking that has the highest merit. It holds
// at least the query nodes.
func (r *region) sweep(ranking []scored) []place {
	r.choose(nil)
	f := plain
	if r.ties.Weighted {
		f = weighted
	}
	var ends, leaving, held float64
	size, best := r.queries, math.Inf(-1)
	for i, s := range ranking {
		r.nodes[s.place].member = true
		ends += r.nodes[s.place].volume
		leaving += r.nodes[s.place].volume
		for _, e := range r.list(s.place) {
			if to := &r.nodes[e.to]; to.member {
				leaving -= 2 * float64(e.strength)
				if int(e.to) < r.queries && to.outflow > 0 {
					held += float64(e.weight) / to.outflow
				}
			}
		}
		if i < r.queries {
			continue
		}
		beyond := ranking[min(i+1+i/4, len(ranking)-1)] // a quarter further on
		rest := 1 - float64(i+1)/float64(r.linked)
		if m := f.merit(leaving/ends, float64(i+1), rest, held/float64(r.queries), s.score/beyond.score); m > best {
			size, best = i+1, m
		}
	}
	group := make([]place, size)
	for i := range group {
		group[i] = ranking[i].place
	}
	return group
}
