// Package guided finds key-members by following upper bounds on trussness, and
// tightening them only where a query needs it. docs/internals/walks.md has the method.
package guided

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"github.com/cks-graph/cks/query/walk/internal/link"
	"github.com/cks-graph/cks/query/walk/internal/peel"
	"github.com/cks-graph/cks/query/walk/internal/rank"
	"github.com/cks-graph/cks/query/walk/internal/source"
	"github.com/cks-graph/cks/query/walk/internal/work"
)

// The work that each stage of a guided walk may start, in a meter's units. A
// stage finishes the round that it is in, but nothing goes on past hardLimit.
const (
	levelWork      = 1 << 20   // trying to lift a query node to the next level
	groupWork      = 24 << 20  // finding the levels of all query nodes
	probeWork      = 6 << 20   // telling whether a group is together at one level
	communityWork  = 24 << 20  // exploring a community that has no sure top truss
	widenWork      = 16 << 20  // exploring any other
	stalledWork    = 8 << 20   // of either, on a community that has stopped growing
	reachWork      = 48 << 20  // seeing how far the bounds let a community reach
	topWork        = 64 << 20  // finding one top truss
	quickWork      = 6 << 20   // a first try for a path to one of its classes
	linkWork       = 64 << 20  // the second try
	firstTestWork  = 1 << 18   // a first test of one edge of a path
	secondTestWork = 4 << 20   // the second test
	ascentWork     = 160 << 20 // on all top trusses but the last
	hardLimit      = 1 << 29
)

// maxGroup is the most query nodes that a search follows.
const maxGroup = 512

// Finding is the outcome of a search. Package walk documents the fields.
type Finding struct {
	rank.Answer
	Proven, Cut            bool
	K, KeyK, CommunitySize int
}

// search is the memory of one guided walk.
type search struct {
	source.Reader
	peeler      peel.Peeler
	byTriangles bool

	region   region
	queries  int    // the region's first members are the query nodes
	expanded []bool // of each member, at the level in hand
	// Of the region's edges, those that are surely in the truss of the level in
	// hand, and those that may be.
	sure, possible classes
	listed         []bool
	leads          []lead

	// anchor is an edge of a class that paths beyond the region tie to every query
	// node, if its ends differ.
	anchor peel.Edge

	level        int // in hand
	lists        link.Lists
	reach, paths link.Finder // by bounds alone, and tested
	edgeTest     edgeTest
	candidates   candidates
	top          topTruss

	community, key []peel.Edge
}

var searches = sync.Pool{New: func() any {
	s := new(search)
	s.region.Reader, s.top.region.Reader, s.edgeTest.region.Reader = &s.Reader, &s.Reader, &s.Reader
	return s
}}

// Search finds the key-members for distinct query nodes. If n is not 0 it ranks
// n nodes.
func Search(ctx context.Context, g source.Graph, query []uint32, byTriangles bool, n int) (Finding, error) {
	s := searches.Get().(*search)
	defer searches.Put(s)
	s.Start(ctx, g, hardLimit)
	defer s.Stop()
	s.byTriangles = byTriangles

	f := s.run(query, n)
	if s.Err != nil {
		return Finding{}, s.Err
	}
	return f, nil
}

func (s *search) run(query []uint32, n int) Finding {
	query = slices.Clone(query)
	slices.SortFunc(query, func(u, v uint32) int {
		return cmp.Or(cmp.Compare(s.G.TightBound(u), s.G.TightBound(v)), cmp.Compare(v, u))
	})
	if len(query) == 0 || !s.Spend(len(query)) {
		return Finding{}
	}
	group := query[:min(len(query), maxGroup)]
	lowest := 2
	if s.byTriangles {
		lowest = 3
	}
	k, ceiling := s.groupLevel(group)
	end := unlinked
	if k >= lowest {
		end = s.probe(group, k, probeBudget(k, lowest))
	}
	if end < linked && k > lowest {
		if end == apart {
			ceiling = k - 1
		}
		if k, ceiling = s.meetingLevel(group, lowest, k-1, ceiling); k >= lowest {
			end = s.probe(group, k, communityWork)
		}
	}
	if end < linked {
		proven := end == apart && k == lowest || ceiling < lowest
		return Finding{Proven: proven, Cut: !proven}
	}
	end = s.explore()
	f := s.finish(end, n)
	f.Cut = f.Cut || len(group) < len(query)
	f.Proven = end == closed && k == ceiling && !f.Cut
	return f
}

// groupLevel returns the highest level at which every node of the group is known
// to be in a truss, and a ceiling that the group's level is proven not to exceed.
func (s *search) groupLevel(group []uint32) (k, ceiling int) {
	ceiling = s.G.TightBound(group[0])
	k = min(ceiling, peel.MaxNodes)
	for _, q := range group {
		if s.Spent > groupWork {
			break
		}
		level, proven := s.nodeLevel(q, k)
		if k = level; proven {
			ceiling = k
		}
	}
	return k, ceiling
}

// nodeLevel returns q's trussness, or less, but at most highest. It also reports
// whether it has proven that the trussness is no more.
func (s *search) nodeLevel(q uint32, highest int) (k int, proven bool) {
	s.plant([]uint32{q}, 2)
	k = min(2, highest)
	start := s.Spent
	for stop := start + levelWork; k < highest && s.peel(k+1); {
		if s.sure.shared {
			k = s.peeler.LevelOf(&s.Meter, s.sure.edges, s.region.size(), k+1, highest)
			s.region.raise(k)
			stop = min(s.Spent+levelWork+(s.Spent-start), groupWork)
			continue
		}
		if s.possible.closed {
			return k, true
		}
		if s.Spent > stop || !s.grow(k+1) {
			break
		}
	}
	return k, false
}

// meetingLevel returns the highest level from lowest to highest at which the
// group is found to be together, or lowest-1, and lowers the ceiling by what it
// proves on the way.
func (s *search) meetingLevel(group []uint32, lowest, highest, ceiling int) (k, newCeiling int) {
	for k = lowest - 1; k < highest; {
		level := (k + highest + 1) / 2
		switch s.probe(group, level, probeBudget(level, lowest)) {
		case apart:
			highest, ceiling = level-1, level-1
		case unlinked:
			highest = level - 1
		default:
			k = level
		}
	}
	return k, ceiling
}

// probeBudget is the work for a probe. Failing at the lowest level leaves no
// answer at all, so that probe gets more.
func probeBudget(level, lowest int) int64 {
	if level == lowest {
		return communityWork
	}
	return probeWork
}

// plant starts a region from the query nodes.
func (s *search) plant(query []uint32, floor int) {
	s.region.reset(floor)
	for _, q := range query {
		s.region.add(q)
	}
	s.region.link()
	s.queries, s.anchor = s.region.size(), peel.Edge{}
}

// peel finds the region's sure classes at level k, and reports whether the
// search may go on. While every query node has a sure class that leads out of
// the region, the possible classes could not be closed, and are not worked out.
func (s *search) peel(k int) bool {
	s.expanded = s.region.expanded(s.expanded, k)
	s.sure.edges = s.region.sure(&s.peeler, s.sure.edges, k)
	s.classify(&s.sure)
	if s.anchor.U != s.anchor.V {
		s.sure.share(s.anchor)
	}
	s.possible.edges, s.possible.closed = s.possible.edges[:0], false
	if s.sure.closed || !s.sure.holdsAll {
		s.possible.edges = s.region.possible(&s.peeler, s.possible.edges, k, s.expanded)
		s.classify(&s.possible)
	}
	return s.Spend(0)
}

// classify divides the region's edges that were peeled last into classes, and
// relates those to the query.
func (s *search) classify(c *classes) {
	s.split(c, s.region.size())
	c.relate(s.queries, s.expanded, s.byTriangles)
}

// split divides the edges that were peeled last, whose nodes are below n, into classes.
func (s *search) split(c *classes, n int) {
	if s.byTriangles && len(c.edges) > 0 {
		c.splitByTriangles(&s.Meter, &s.peeler, n)
	} else {
		c.splitByEdges(n)
	}
	s.Spend(2 * work.PerEntry * (len(c.edges) + n))
}
