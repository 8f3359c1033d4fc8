package circle

import (
	"cmp"
	"slices"
)

// restart is the share of walkers that go back to the query at each step.
const restart = 0.25

// weight is the cube of the share of two neighbours' neighbourhoods that they
// have in common. Each edge is credited with four nodes, so that sparse groups,
// where a triangle more or less is chance, still hold together. Where edges
// differ in strength, the fourth power of that takes the place of one factor.
func (r *region) weight(support uint32, degreeU, degreeV int32, strength float32) float32 {
	s := float32(support)
	share := (s + 4) / max(float32(degreeU)+float32(degreeV)-s, 1)
	if r.ties.Weighted {
		share *= strength * strength
		return share * share
	}
	return share * share * share
}

// step moves the walkers that wait at each read node along its edges. Those
// that reach an unread node wait there, and so show where to read next.
func (r *region) step() {
	for _, p := range r.read {
		n := &r.nodes[p]
		leaving := n.waiting * (1 - restart) / n.outflow // unused if there is no edge
		n.visits, n.waiting = n.visits+n.waiting, 0
		for _, e := range r.list(p) {
			r.nodes[e.to].waiting += leaving * float64(e.weight)
		}
	}
}

// widen reads up to count more lists, those with the most walkers waiting for
// each edge. It reports whether it read any.
func (r *region) widen(count int) bool {
	if count <= 0 {
		return false
	}
	// Most candidates fall below the best count so far, and are never sorted.
	r.ranked = r.ranked[:0]
	least := 0.0
	for p := range r.nodes {
		n := &r.nodes[p]
		if score := n.waiting / float64(n.degree); !n.isRead && score > 0 && score >= least {
			if r.ranked = append(r.ranked, scored{place(p), n.number, score}); len(r.ranked) == 2*count {
				sortScored(r.ranked)
				r.ranked, least = r.ranked[:count], r.ranked[count-1].score
			}
		}
	}
	sortScored(r.ranked)
	before := len(r.read)
	for _, s := range r.ranked[:min(count, len(r.ranked))] {
		r.readList(s.place)
	}
	return len(r.read) > before
}

// rank returns the query nodes, and then the other read nodes by falling visits
// for each unit of weight, which does not favour hubs.
func (r *region) rank() []scored {
	r.ranked = r.ranked[:0]
	for q := range place(r.queries) {
		r.ranked = append(r.ranked, r.score(q))
	}
	for _, p := range r.read {
		if int(p) >= r.queries {
			r.ranked = append(r.ranked, r.score(p))
		}
	}
	sortScored(r.ranked[r.queries:])
	return r.ranked
}

func (r *region) score(p place) scored {
	n := &r.nodes[p]
	if n.outflow == 0 {
		return scored{p, n.number, 0}
	}
	return scored{p, n.number, (n.visits + n.waiting) / n.outflow}
}

type scored struct {
	place  place
	number uint32
	score  float64
}

// sortScored sorts by falling score, and then by the nodes' numbers in the graph.
func sortScored(list []scored) {
	slices.SortFunc(list, func(a, b scored) int {
		switch {
		case a.score > b.score:
			return -1
		case a.score < b.score:
			return 1
		}
		return cmp.Compare(a.number, b.number)
	})
}
