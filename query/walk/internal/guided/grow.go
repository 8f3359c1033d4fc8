package guided

import (
	"cmp"
	"slices"

	"github.com/cks-graph/cks/query/walk/internal/peel"
	"github.com/cks-graph/cks/query/walk/internal/work"
)

// leastGrowth is the fewest nodes that a round tries to add. Otherwise it tries
// to add half of what there is, which keeps the rounds few.
const leastGrowth = 48

// lead is a member of the region that is worth a visit. Low keys go first.
type lead struct {
	key uint64
	at  uint16
}

// grow adds nodes to the region, to learn more about level k, and reports
// whether it could. It climbs from the classes that are sure, and only when
// those have nothing left to show does it follow edges that might be in the truss.
func (s *search) grow(k int) bool {
	target := s.region.size() + max(leastGrowth, s.region.size()/2)
	visited := false
	follow := func(leads []lead) {
		for _, l := range leads {
			if s.region.size() >= target || s.Err != nil {
				break
			}
			visited = s.region.visit(l.at, k) || visited
		}
	}
	s.listed = work.Zeroed(s.listed, s.region.size())
	follow(s.queryLeads())
	follow(s.sureLeads())
	if s.region.size() < target {
		follow(s.possibleLeads())
	}
	s.region.link()
	return visited
}

// offer lists member u as a lead, unless it is expanded or was listed before.
func (s *search) offer(u uint16, key uint64) {
	if !s.expanded[u] && !s.listed[u] {
		s.listed[u] = true
		s.leads = append(s.leads, lead{key, u})
	}
}

func (s *search) sortedLeads() []lead {
	slices.SortFunc(s.leads, func(a, b lead) int { return cmp.Or(cmp.Compare(a.key, b.key), cmp.Compare(a.at, b.at)) })
	return s.leads
}

// queryLeads lists the query nodes that no sure class holds yet, or that were
// never visited.
func (s *search) queryLeads() []lead {
	s.leads = s.leads[:0]
	for q := range uint16(s.queries) {
		if visits := s.region.state[q].visits; !s.sure.held[q] || visits == 0 {
			s.offer(q, uint64(visits))
		}
	}
	return s.sortedLeads()
}

// sureLeads lists the open ends of the sure classes of the query.
// The classes take turns, and each offers its least visited nodes first,
// and among those the highest bounds. So all of them climb, and soon meet.
func (s *search) sureLeads() []lead {
	s.leads = s.leads[:0]
	for i, e := range s.sure.edges {
		class := s.sure.of[i]
		if !s.sure.has(i, hasQuery) || !leadsOut(e, s.expanded, s.byTriangles) {
			continue
		}
		for _, u := range [...]uint16{e.U, e.V} {
			state := s.region.state[u]
			s.offer(u, uint64(class)<<32|uint64(state.visits)<<16|uint64(peel.MaxNodes-state.bound))
		}
	}
	for q := range uint16(s.queries) {
		s.offer(q, 1<<63)
	}
	var class, turn uint64
	for i, l := range s.sortedLeads() {
		if l.key>>32 != class {
			class, turn = l.key>>32, 0
		}
		s.leads[i].key = turn
		turn++
	}
	return s.sortedLeads()
}

// possibleLeads lists the open ends of the query's possible classes, first those
// next to its sure ones, which decide whether these go on. Members arrived
// outward from the query, so the earliest are the nearest, and each visit that a
// member has had puts it further back.
func (s *search) possibleLeads() []lead {
	s.leads = s.leads[:0]
	if len(s.possible.edges) == 0 {
		return nil
	}
	var inside [peel.MaxNodes]bool
	for i, e := range s.sure.edges {
		if s.sure.has(i, hasQuery) {
			inside[e.U], inside[e.V] = true, true
		}
	}
	for q := range s.queries {
		inside[q] = true
	}
	for _, farther := range [...]uint8{0, 4} {
		for i, e := range s.possible.edges {
			if (farther > 0 || inside[e.U] || inside[e.V]) && s.possible.has(i, hasQuery) && leadsOut(e, s.expanded, s.byTriangles) {
				s.offer(e.U, uint64(e.U+leastGrowth)<<(farther+2*s.region.state[e.U].visits))
				s.offer(e.V, uint64(e.V+leastGrowth)<<(farther+2*s.region.state[e.V].visits))
			}
		}
	}
	return s.sortedLeads()
}
