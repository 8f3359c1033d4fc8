// Package clusters finds the close-knit groups of a graph, which may overlap.
//
//  1. Each edge gets a closeness, from its support and its strength (closeness.go).
//  2. The nodes are partitioned by the map equation of Rosvall and Bergstrom (2008):
//     they move between modules (moves.go), and then modules do (coarsen.go).
//  3. The modules become parts that are connected and small enough to solve (parts.go).
//  4. Each part is widened by the nodes that are as well tied to it as its own (widen.go).
//
// All sums are of integers, and the nodes take turns in an order that follows from
// their degrees and ids alone. So the result does not depend on the threads, and a
// change to the graph changes few clusters that are far from it.
// docs/clusters.md gives the measured quality.
package clusters

import (
	"errors"
	"slices"
	"sort"

	"github.com/cks-graph/cks/index/internal/memory"
	"github.com/cks-graph/cks/index/internal/parallel"
	"github.com/cks-graph/cks/index/internal/truss"
	"github.com/cks-graph/cks/internal/base/cover"
	"github.com/cks-graph/cks/internal/base/crew"
)

// ErrNoRoom says that the clusters need more memory than they were given.
var ErrNoRoom = errors.New("no room for the clusters")

// Input is a graph and what is known of its edges. Only Supports is changed.
type Input struct {
	Graph *truss.Graph
	// Supports holds each entry's, capped. It is overwritten.
	Supports []uint16
	// Strengths holds each entry's code of package strength, or is nil if all are alike.
	Strengths []uint8
	// Seed returns a hash of the id of an order.
	Seed func(order uint32) uint64
	// Room is the memory that may be used, besides all these.
	Room int64
}

// The memory that is counted against the room, in bytes.
const (
	nodeBytes   = 40 // for each node of the graph, in whichever step takes the most
	keyBytes    = 48 // for each neighbour of the highest hub that a thread may meet
	moduleBytes = 60 // for each node of a coarser level,
	linkBytes   = 8  // and each of its links
	joinBytes   = 32 // for each node that may join a part
)

// finder is one call of [Find].
type finder struct {
	Input
	pool   parallel.Pool
	team   *crew.Team
	sums   []sums // for each of the team
	linked int    // the nodes that have an edge, which come first
}

// newFinder starts a team, which the caller must close.
func newFinder(pool parallel.Pool, in Input) *finder {
	linked := sort.Search(in.Graph.Nodes(), func(u int) bool { return in.Graph.Degree(uint32(u)) == 0 })
	return &finder{Input: in, pool: pool.Quiet(), team: crew.NewTeam(pool.Threads), sums: make([]sums, pool.Threads), linked: linked}
}

// Find returns the clusters.
func Find(pool parallel.Pool, in Input) (*cover.Cover, error) {
	f := newFinder(pool, in)
	defer f.team.Close()
	hubEntries := in.Graph.Offsets[min(pool.Threads, f.linked)]
	if f.Room -= nodeBytes*int64(in.Graph.Nodes()) + keyBytes*int64(hubEntries); f.Room < 0 {
		return nil, ErrNoRoom
	}
	label, err := f.findModules()
	if err != nil {
		memory.Release(label)
		return nil, err
	}
	pool.Report(3, 4)
	parts, err := f.formParts(label)
	if err != nil {
		return nil, err
	}
	defer parts.release()
	joins, err := f.widen(parts)
	if err != nil {
		return nil, err
	}
	return f.number(parts, joins)
}

// findModules returns each node's module. Where nearly everyone has met nearly everyone,
// the shortest code has one module for most of the graph, which tells nothing. It then
// tries once more, with the closer edges counting for more.
func (f *finder) findModules() ([]uint32, error) {
	finest, err := f.finestLevel()
	if err != nil {
		return nil, err
	}
	defer memory.Release(finest.seed)
	label, err := partition(f, finest, fullNodeSet(f.linked), levels)
	if err != nil || !hasMajority(label) || slices.Min(f.Supports) == slices.Max(f.Supports) {
		return label, err
	}
	if memory.Release(label); f.sharpen() != nil {
		return nil, f.pool.Ctx.Err()
	}
	return partition(f, finest, fullNodeSet(f.linked), levels)
}

// hasMajority reports whether more than two thirds of the labels are one, by Boyer and Moore's vote.
func hasMajority(labels []uint32) bool {
	var leader uint32
	lead, count := 0, 0
	for _, label := range labels {
		if lead == 0 {
			leader = label
		}
		if lead--; label == leader {
			lead += 2
		}
	}
	for _, label := range labels {
		if label == leader {
			count++
		}
	}
	return 3*count > 2*len(labels)
}

// stepWork is about the number of entries that a thread takes at once. A step
// with less than two such shares is not worth handing over.
const stepWork = 1 << 10

// each calls body on ranges of n items, which have about so many entries in all.
func (f *finder) each(n, entries int, body func(s *sums, lo, hi int)) {
	grain := max(1, n*stepWork/max(entries, n, 1))
	if n < 2*grain {
		body(&f.sums[0], 0, n)
		return
	}
	f.team.For(f.pool.Ctx, n, grain, func(slot, lo, hi int) { body(&f.sums[slot], lo, hi) })
}

// eachNode is each for the nodes that have an edge.
func (f *finder) eachNode(body func(s *sums, u uint32)) error {
	return f.pool.Lists(f.Graph.Offsets[:f.linked+1], func(worker int, lo, hi uint32) {
		for u := lo; u < hi; u++ {
			body(&f.sums[worker], u)
		}
	})
}
