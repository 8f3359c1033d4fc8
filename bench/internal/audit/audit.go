// Package audit checks a sample of an index's supports and trussness against the
// edge list that it was built from, at any size, with none of the build's code.
//
// The index only suggests where to look. Each value is proved from the
// definitions on a few nodes' lists, and each list that a proof has read is then
// compared with the edge list.
package audit

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/cks-graph/cks/index"
	"github.com/cks-graph/cks/store"
)

// Options configures [Run].
type Options struct {
	// Samples is the number of edges, drawn uniformly with replacement.
	Samples int
	Seed    uint64
	// Budget is the most edges that one proof may look at.
	Budget int
}

// Result counts what was checked.
type Result struct {
	// Supports is the number of supports that were recounted.
	Supports int
	// Proved counts the edges whose trussness was proved from both sides, and
	// Undecided those for which a proof ran out of budget.
	Proved, Undecided int
	// InTriangles counts the proved edges of trussness 3 or more, and Highest is their highest.
	InTriangles, Highest int
	// Lists is the number of nodes whose neighbours were compared with the Lines of the edge list.
	Lists int
	Lines int64
}

// Run audits r against source, which has two integers a line. It returns an
// error at the first value that is wrong.
func Run(ctx context.Context, r *store.Reader, source io.Reader, opts Options) (result Result, err error) {
	if info := r.Info(); info.Level != index.Exact || info.Edges == 0 {
		return result, errors.New("the index has no trussness to check")
	}
	err = r.View(func(v *store.View) error {
		g := &lists{view: v, known: map[uint32]*list{}}
		for _, e := range sample(v, 2*r.Info().Edges, opts) {
			if err := errors.Join(ctx.Err(), g.audit(e, opts.Budget, &result)); err != nil {
				return err
			}
		}
		result.Lists = len(g.known)
		result.Lines, err = g.compare(ctx, source)
		return err
	})
	return result, err
}

// sample draws entries, and finds their edges in one pass over the degrees.
func sample(v *store.View, entries int, opts Options) []edge {
	rng, drawn := rand.New(rand.NewPCG(opts.Seed, 0)), make([]int, opts.Samples)
	for i := range drawn {
		drawn[i] = rng.IntN(entries)
	}
	slices.Sort(drawn)
	var edges []edge
	for u, start := uint32(0), 0; len(drawn) > 0; u++ {
		end := start + int(v.Degree(u))
		for ; len(drawn) > 0 && drawn[0] < end; drawn = drawn[1:] {
			edges = append(edges, between(u, v.AppendNeighbors(nil, u, math.MaxInt32)[drawn[0]-start]))
		}
		start = end
	}
	return edges
}

// audit checks one edge, as both its ends record it.
func (g *lists) audit(e edge, budget int, result *Result) error {
	support, k := len(g.triangles(e)), g.claim(e)
	for _, end := range [][2]uint32{{e.u, e.v}, {e.v, e.u}} {
		own := g.of(end[0])
		at, found := slices.BinarySearch(own.neighbors, end[1])
		if !found || int(own.trussness[at]) != k {
			return fmt.Errorf("edge %s: its two ends disagree", g.name(e))
		}
		if stored := int(g.view.AppendSupports(nil, end[0], at+1)[at]); stored != support {
			return fmt.Errorf("edge %s: the index has support %d, and it is in %d triangles", g.name(e), stored, support)
		}
	}
	result.Supports++
	atLeast, atMost := g.proveIn(e, k, budget), g.proveOut(e, k+1, budget)
	switch {
	case atLeast == refuted:
		return fmt.Errorf("edge %s: the index has trussness %d, but the edges that it puts in that truss do not form one", g.name(e), k)
	case atMost == refuted:
		return fmt.Errorf("edge %s: the index has trussness %d, but with the edges that it puts higher, the edge is in a %d-truss", g.name(e), k, k+1)
	case atLeast == undecided || atMost == undecided:
		result.Undecided++
	default:
		result.Proved++
		if k > 2 {
			result.InTriangles, result.Highest = result.InTriangles+1, max(result.Highest, k)
		}
	}
	return nil
}
