package guided

import (
	"github.com/cks-graph/cks/query/walk/internal/peel"
	"github.com/cks-graph/cks/query/walk/internal/rank"
)

// finish peels s.community, a part of the k-truss, and ranks its highest truss.
// If n is not 0 it ranks n nodes.
func (s *search) finish(k int, end outcome, n int) Finding {
	f := Finding{K: k, Cut: end < summited || end == summited && !s.summit.complete}
	s.Limit = s.Spent + hardLimit
	s.key, f.KeyK = s.topOfCommunity(k, end)
	f.Cut = f.Cut || !s.Spend(0)

	nodes := s.region.set.Nodes
	visits := s.visits()
	var ranking []rank.Scored
	for u, p := range visits {
		if p > 0 {
			ranking = append(ranking, rank.Scored{Score: p, At: uint32(u)})
		}
	}
	if n == 0 {
		n = len(ranking)
	}
	ranking = rank.Best(s.G, nodes, ranking, n)

	if n > len(ranking) {
		for _, other := range rank.Best(s.G, nodes, s.others(visits), n-len(ranking)) {
			ranking = append(ranking, rank.Scored{At: other.At})
		}
	}
	var member [peel.MaxNodes]bool
	for _, e := range s.community {
		member[e.U], member[e.V] = true, true
	}
	for _, in := range member[:len(nodes)] {
		if in {
			f.CommunitySize++
		}
	}
	f.Answer = rank.NewAnswer(nodes, ranking)
	return f
}

// topOfCommunity returns the highest truss of s.community, and its level.
func (s *search) topOfCommunity(k int, end outcome) (key []peel.Edge, level int) {
	size := s.region.size()
	switch {
	case end == summited && s.summit.complete && !s.byTriangles:
		key = s.key[:0]
		for _, e := range s.community {
			if s.summit.holds[e.U] && s.summit.holds[e.V] {
				key = append(key, e)
			}
		}
		key, level = s.peeler.Truss(&s.Meter, key, key, size, s.summit.level), s.summit.level
	case end == summited, end == nearby:
		key, level = s.peeler.TopFrom(&s.Meter, s.key, s.community, size, s.summit.level)
	default:
		key = s.key[:0]
	}
	if len(key) > 0 {
		return key, level
	}
	return s.peeler.Top(&s.Meter, append(key, s.community...), size, k)
}

// visits returns each member's probability under the converged TrussBound walk
// on s.key, which is 0 for a member that is not on it. Peeling has made those
// edges' bounds equal, so only the pulls count.
func (s *search) visits() []float64 {
	size := s.region.size()
	pull, visits := make([]float64, size), make([]float64, size)
	sum := 0.0
	for _, e := range s.key {
		for _, u := range [...]uint16{e.U, e.V} {
			if pull[u] == 0 {
				pull[u] = s.G.Features(s.region.set.Nodes[u]).CorrectedMean(1)
			}
		}
		flow := pull[e.U] * pull[e.V]
		visits[e.U] += flow
		visits[e.V] += flow
		sum += 2 * flow
	}
	for u := range visits {
		visits[u] /= sum
	}
	return visits
}

// others lists the members of s.community that the walk does not visit, each
// scored by its ties to those that it does.
func (s *search) others(visits []float64) []rank.Scored {
	ties := make([]float64, len(visits)) // plus 1, for a member
	for _, e := range s.community {
		for _, end := range [...][2]uint16{{e.U, e.V}, {e.V, e.U}} {
			ties[end[0]] = max(ties[end[0]], 1)
			if visits[end[1]] > 0 {
				ties[end[0]]++
			}
		}
	}
	var list []rank.Scored
	for u, count := range ties {
		if count > 0 && visits[u] == 0 {
			list = append(list, rank.Scored{Score: count, At: uint32(u)})
		}
	}
	return list
}
