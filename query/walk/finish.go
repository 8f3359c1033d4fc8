package walk

// finish peels s.community, a part of the k-truss, and ranks its highest truss.
// If n is not 0 it ranks n nodes.
func (s *search) finish(k int, end outcome, n int) Finding {
	f := Finding{K: k, Cut: end < summited || end == summited && !s.summit.complete}
	s.limit = s.spent + hardLimit
	s.key, f.KeyK = s.topOfCommunity(k, end)
	f.Cut = f.Cut || !s.spend(0)

	nodes := s.region.set.nodes
	visits := s.visits()
	var ranking []scored
	for u, p := range visits {
		if p > 0 {
			ranking = append(ranking, scored{score: p, at: uint32(u)})
		}
	}
	if n == 0 {
		n = len(ranking)
	}
	ranking = best(s.g, nodes, ranking, n)

	if n > len(ranking) {
		for _, other := range best(s.g, nodes, s.others(visits), n-len(ranking)) {
			ranking = append(ranking, scored{at: other.at})
		}
	}
	var member [maxPeeled]bool
	for _, e := range s.community {
		member[e.u], member[e.v] = true, true
	}
	for _, in := range member[:len(nodes)] {
		if in {
			f.CommunitySize++
		}
	}
	f.Answer = answer(nodes, ranking)
	return f
}

// topOfCommunity returns the highest truss of s.community, and its level.
func (s *search) topOfCommunity(k int, end outcome) (key []edge, level int) {
	size := s.region.size()
	switch {
	case end == summited && s.summit.complete && !s.byTriangles:
		key = s.key[:0]
		for _, e := range s.community {
			if s.summit.holds[e.u] && s.summit.holds[e.v] {
				key = append(key, e)
			}
		}
		key, level = s.peeler.truss(&s.meter, key, key, size, s.summit.level), s.summit.level
	case end == summited, end == nearby:
		key, level = s.peeler.topFrom(&s.meter, s.key, s.community, size, s.summit.level)
	default:
		key = s.key[:0]
	}
	if len(key) > 0 {
		return key, level
	}
	return s.peeler.top(&s.meter, append(key, s.community...), size, k)
}

// visits returns each member's probability under the converged TrussBound walk
// on s.key, which is 0 for a member that is not on it. Peeling has made those
// edges' bounds equal, so only the pulls count.
func (s *search) visits() []float64 {
	size := s.region.size()
	pull, visits := make([]float64, size), make([]float64, size)
	params := Params{Method: TrussBound, Alpha: 1}
	sum := 0.0
	for _, e := range s.key {
		for _, u := range [...]uint16{e.u, e.v} {
			if pull[u] == 0 {
				pull[u] = params.pull(s.g.Features(s.region.set.nodes[u]))
			}
		}
		flow := pull[e.u] * pull[e.v]
		visits[e.u] += flow
		visits[e.v] += flow
		sum += 2 * flow
	}
	for u := range visits {
		visits[u] /= sum
	}
	return visits
}

// others lists the members of s.community that the walk does not visit, each
// scored by its ties to those that it does.
func (s *search) others(visits []float64) []scored {
	ties := make([]float64, len(visits)) // plus 1, for a member
	for _, e := range s.community {
		for _, end := range [...][2]uint16{{e.u, e.v}, {e.v, e.u}} {
			ties[end[0]] = max(ties[end[0]], 1)
			if visits[end[1]] > 0 {
				ties[end[0]]++
			}
		}
	}
	var list []scored
	for u, count := range ties {
		if count > 0 && visits[u] == 0 {
			list = append(list, scored{score: count, at: uint32(u)})
		}
	}
	return list
}
