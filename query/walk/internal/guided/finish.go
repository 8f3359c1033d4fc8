package guided

import (
	"slices"

	"github.com/cks-graph/cks/query/walk/internal/peel"
	"github.com/cks-graph/cks/query/walk/internal/rank"
)

// finish ranks the highest truss that is known to be in the community. If n is
// not 0 it ranks n nodes.
func (s *search) finish(end outcome, n int) Finding {
	f := Finding{K: s.level, Cut: end < topKnown}
	s.Limit = s.Spent + hardLimit
	t := &s.top
	if end != topKnown {
		s.key, f.KeyK = s.peeler.Top(&s.Meter, append(s.key[:0], s.community...), s.region.size(), s.level)
	}
	if end != closed && len(t.edges) > 0 && (t.level > f.KeyK || t.level == f.KeyK && len(t.edges) > len(s.key)) {
		f.KeyK = t.level
		s.moveToTop(n)
	}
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
	for _, in := range s.members() {
		if in {
			f.CommunitySize++
		}
	}
	f.Answer = rank.NewAnswer(nodes, ranking)
	return f
}

// moveToTop makes the top truss the key, and the region one around it. The
// community is then the part of it in that region, and has n nodes if it can.
func (s *search) moveToTop(n int) {
	t, r := &s.top, &s.region
	r.reset(s.level)
	s.key = s.key[:0]
	for _, e := range t.edges {
		u, v := r.set.Add(t.region.set.Nodes[e.U]), r.set.Add(t.region.set.Nodes[e.V])
		s.key = append(s.key, peel.Edge{U: uint16(u), V: uint16(v)})
	}
	s.community = append(s.community[:0], s.key...)
	if n <= r.size() {
		return
	}
	// Adding the same nodes in the same order keeps their numbers.
	members := slices.Clone(r.set.Nodes)
	r.reset(s.level)
	for _, u := range members {
		r.enter(u)
	}
	for stop := s.Spent + communityWork; len(members) < 2*n && s.Spent < stop; {
		visited := false
		for _, u := range members {
			if at := r.set.Find(u); r.state[at].wholeFrom == 0 && r.size() < 2*(n+len(members)) {
				visited = r.visit(uint16(at), s.level) || visited
			}
		}
		r.link()
		s.sure.edges = r.sure(&s.peeler, s.sure.edges, s.level)
		if s.split(&s.sure, r.size()); !visited || !s.Spend(0) {
			return
		}
		s.sure.share(s.key...)
		s.community = s.sure.appendShared(s.community[:0])
		members = members[:0]
		for u, in := range s.members() {
			if in {
				members = append(members, r.set.Nodes[u])
			}
		}
	}
}

// members marks the region's nodes that are on an edge of s.community.
func (s *search) members() []bool {
	in := make([]bool, s.region.size())
	for _, e := range s.community {
		in[e.U], in[e.V] = true, true
	}
	return in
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
