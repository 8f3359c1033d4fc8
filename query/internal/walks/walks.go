// Package walks answers by one of the walks, and words what limited it.
package walks

import (
	"context"
	"fmt"
	"slices"

	"github.com/cks-graph/cks/internal/base/option"
	"github.com/cks-graph/cks/query/internal/nodes"
	"github.com/cks-graph/cks/query/walk"
)

// Answer is what a walk found. A number that it has not proven is 0.
type Answer struct {
	walk.Answer
	K, KeyK, CommunitySize int
	// Found is the number of key-members, if other nodes fill up the list.
	Found int
	Note  string
}

var rules = map[string]walk.Method{"rw-b": walk.Basic, "rw-as": walk.MeanSupport, "rw-skew": walk.Skew, "rw-tb": walk.TrussBound, "rw-tb-rf": walk.TrussBound}

// Run answers for distinct query nodes by the method of the settings, or by the
// guided walk if that method is no walk.
func Run(ctx context.Context, whole *nodes.Graph, query []uint32, settings option.Settings) (Answer, error) {
	g, method, n := whole.ForWalks(), settings.Get("method"), settings.Int("n")
	rule, ofPaper := rules[method]
	if !ofPaper {
		if method != "walk" {
			n = 0 // a fallback does not fill up a short answer
		}
		return guided(ctx, g, query, settings.Get("connectivity") == "triangle", n)
	}
	p := walk.Params{Method: rule, Hops: settings.Int("hops"), Alpha: settings.Number("alpha"), Iterations: settings.Int("iterations"), N: n}
	if method == "rw-tb-rf" {
		p.Refine = settings.Int("refine")
	}
	answer, err := walk.Paper(ctx, g, query, p)
	return Answer{Answer: answer, Note: stuckNote(whole, g, query)}, err
}

func guided(ctx context.Context, g walk.Graph, query []uint32, byTriangles bool, n int) (a Answer, err error) {
	f, err := walk.Guided(ctx, g, query, walk.Options{ByTriangles: byTriangles})
	if found := len(f.KeyMembers); err == nil && found > 0 && found < n {
		if f, err = walk.Guided(ctx, g, query, walk.Options{ByTriangles: byTriangles, N: n}); len(f.KeyMembers) > found {
			a.Found = found
		}
	}
	if a.Answer = f.Answer; f.Proven {
		a.K, a.KeyK, a.CommunitySize = f.K, f.KeyK, f.CommunitySize
	}
	switch {
	case len(f.KeyMembers) > 0 && f.Cut:
		a.Note = "the walk reached its work limit, so it may have missed some key-members or a denser part of the community"
	case len(f.KeyMembers) > 0:
	case f.Cut:
		a.Note = "the walk reached its work limit before it found a community of all the nodes; there may be one"
	case len(query) == 1 && byTriangles:
		a.Note = "the node is in no triangle"
	case len(query) == 1:
		a.Note = "the node has no edges"
	case byTriangles:
		a.Note = "no chain of triangles joins all the nodes"
	default:
		a.Note = "no path joins all the nodes"
	}
	return a, err
}

// stuckNote names a query node that the paper's walks cannot leave, if there is one.
func stuckNote(whole *nodes.Graph, g walk.Graph, query []uint32) string {
	stuck := slices.DeleteFunc(slices.Clone(query), func(u uint32) bool { return g.Features(u).Mean > 0 })
	if len(stuck) == 0 {
		return ""
	}
	who, _ := whole.Describe(stuck[0])
	if len(stuck) == 1 {
		who += " is"
	} else {
		who += fmt.Sprintf(" and %d more of the nodes are", len(stuck)-1)
	}
	if len(stuck) < len(query) {
		return who + " in no triangle, so the walk started from the rest"
	}
	return who + " in no triangle, so this walk has no edge to follow; the methods auto and walk need none"
}
