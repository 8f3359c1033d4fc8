package walk

import (
	"cmp"
	"context"
	"slices"
	"sync"
)

// The work that each stage of a guided walk may start, in a meter's units. A
// stage finishes the round that it is in, but nothing goes on past hardLimit.
const (
	levelWork     = 3 << 20  // finding one query node's trussness
	groupWork     = 24 << 20 // finding those of a whole group
	probeWork     = 12 << 20 // telling whether a group is together at one level
	communityWork = 48 << 20 // exploring the community
	hardLimit     = 1 << 29
)

const (
	// maxGroup is the most query nodes that a search follows.
	maxGroup = 512
	// summitAfter is the size at which a region that has not closed is taken
	// for part of a large community, whose key-members may be far away.
	summitAfter = 128
)

// Options sets up a guided walk.
type Options struct {
	// ByTriangles asks for triangle connectivity, not edge connectivity.
	ByTriangles bool
	// N, if not 0, cuts the key-members to this number, or fills them up to it
	// with the members of the community that are best tied to them.
	N int
}

// Finding is the outcome of a guided walk.
type Finding struct {
	Answer
	// Proven is set if the walk has established the exact answer, or that there
	// is none. Otherwise the numbers describe only the part that it saw.
	Proven bool
	// Cut is set if the walk reached its limits before it could either close the
	// community or tie it to the highest truss in view.
	Cut bool
	// The key-members form a KeyK-truss, in a K-class of CommunitySize nodes or
	// more that touches the query nodes.
	K, KeyK, CommunitySize int
}

// outcome is how the exploration of a level ended.
type outcome int

const (
	unlinked outcome = iota // at the limits, with no class known to touch all query nodes
	apart                   // it is proven that no class does
	linked                  // some class does; it is not known how far it reaches
	summited                // that class holds the summit
	closed                  // the whole community is known
)

// search is the memory of one guided walk.
type search struct {
	reader
	peeler      peeler
	byTriangles bool

	region   region
	queries  int    // the region's first members are the query nodes
	expanded []bool // of each member, at the level in hand
	// Of the region's edges, those that are surely in the truss of the level in
	// hand, and those that may be.
	sure, possible classes
	listed         []bool
	leads          []lead

	peaks       []uint32
	heights     region // of the peaks
	summit      []edge // of heights
	summitLevel int
	onSummit    []bool // of each member of region
	passed      []bool // likewise

	community, key []edge
}

var searches = sync.Pool{New: func() any {
	s := new(search)
	s.region.reader, s.heights.reader = &s.reader, &s.reader
	return s
}}

// Guided finds the key-members for distinct query nodes by following bounds.
//
// It grows a region outward from the query, and peels it in two ways. Keeping
// the edges whose triangles are not all in view gives the possible truss, and
// removing them gives the sure one. The two settle the query's level, and close
// a small community exactly. For a large one it finds the summit, the highest
// truss among the nodes of the highest bounds, and grows from both ends until
// they meet. The key-members are the highest truss in the query's sure class, so
// they are always a real truss, and really connected to the query.
//
// Their scores are their visiting probabilities under the converged
// [TrussBound] walk on that truss. Of a group of more than 512 nodes, the 512 of
// the lowest bounds are followed.
func Guided(ctx context.Context, g Graph, query []uint32, options Options) (Finding, error) {
	s := searches.Get().(*search)
	defer searches.Put(s)
	s.start(ctx, g, hardLimit)
	defer s.stop()
	s.byTriangles = options.ByTriangles

	f := s.run(query, options.N)
	if s.err != nil {
		return Finding{}, s.err
	}
	return f, nil
}

func (s *search) run(query []uint32, n int) Finding {
	query = slices.Clone(query)
	slices.SortFunc(query, func(u, v uint32) int {
		return cmp.Or(cmp.Compare(s.g.TightBound(u), s.g.TightBound(v)), cmp.Compare(v, u))
	})
	if len(query) == 0 || !s.spend(len(query)) {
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
		end = s.explore(group, k, communityWork, true)
	}
	if end < linked && k > lowest {
		if end == apart {
			ceiling = k - 1
		}
		if k, ceiling = s.meetingLevel(group, lowest, k-1, ceiling); k >= lowest {
			end = s.explore(group, k, communityWork, true)
		}
	}
	if end < linked {
		proven := end == apart && k == lowest || ceiling < lowest
		return Finding{Proven: proven, Cut: !proven}
	}
	f := s.finish(k, end, n)
	f.Proven = end == closed && k == ceiling && len(group) == len(query) && !f.Cut
	return f
}

// groupLevel returns the highest level at which every node of the group is known
// to be in a truss, and a ceiling that the group's level is proven not to exceed.
func (s *search) groupLevel(group []uint32) (k, ceiling int) {
	ceiling = s.g.TightBound(group[0])
	k = min(ceiling, maxPeeled)
	for _, q := range group {
		if s.spent > groupWork {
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
	for stop := s.spent + levelWork; k < highest && s.peel(k+1); {
		if s.sure.shared {
			k = s.peeler.levelOf(&s.meter, s.sure.edges, s.region.size(), k+1, highest)
			s.region.raise(k)
			continue
		}
		if s.possible.closed {
			return k, true
		}
		if s.spent > stop || !s.grow(k+1) {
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
		level, work := (k+highest+1)/2, int64(probeWork)
		if level == lowest {
			work = communityWork
		}
		switch s.explore(group, level, work, false) {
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

// plant starts a region from the query nodes.
func (s *search) plant(query []uint32, floor int) {
	s.region.reset(floor)
	for _, q := range query {
		s.region.add(q)
	}
	s.region.link()
	s.queries = s.region.size()
}

// peel finds the region's possible and sure classes at level k, and reports
// whether the search may go on.
func (s *search) peel(k int) bool {
	s.expanded = s.region.expanded(s.expanded, k)
	s.classify(&s.possible, s.region.edges, k, s.expanded)
	s.classify(&s.sure, s.possible.edges, k, nil)
	return s.spend(0)
}

func (s *search) classify(c *classes, edges []edge, k int, expanded []bool) {
	n := s.region.size()
	c.edges = s.peeler.truss(&s.meter, c.edges, edges, n, k, expanded)
	if s.byTriangles && len(c.edges) > 0 {
		c.splitByTriangles(&s.meter, &s.peeler, n)
	} else {
		c.splitByEdges(n)
	}
	c.relate(s.queries, s.expanded, s.byTriangles)
	s.spend(2 * entryWork * (len(c.edges) + n))
}

// explore grows the group's classes at level k, and leaves in s.community the
// edges of those that it is sure touch every node. Unless whole is set it stops
// at the first such class.
func (s *search) explore(group []uint32, k int, work int64, whole bool) outcome {
	if len(group) > 1 || k < s.region.floor {
		s.plant(group, k)
	}
	for i := range s.region.state {
		s.region.state[i].visits = 0
	}
	s.summitLevel, s.passed = 0, zeroed(s.passed, maxPeeled)
	end, morePeaks := unlinked, whole
	for stop := s.spent + work; s.peel(k); {
		if s.sure.shared {
			end, s.community = linked, s.sure.appendShared(s.community[:0])
		}
		reached, open := false, false
		if s.summitLevel > 0 {
			reached, open = s.markSummit()
		}
		if reached {
			end = summited
		}
		switch {
		case s.possible.closed && end == unlinked:
			return apart
		case s.possible.closed:
			return closed
		case reached && !open, end == linked && !whole, s.spent > stop:
			return end
		case morePeaks && end == linked && !open && s.region.size() >= summitAfter:
			if s.summitLevel > 0 {
				s.passSummit()
			} else {
				s.peaks = s.g.AppendPeaks(s.peaks[:0])
			}
			morePeaks = s.findSummit(k)
		case !s.grow(k):
			return end
		}
	}
	return end
}
