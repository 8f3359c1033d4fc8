package index_test

import (
	"slices"
	"testing"

	"github.com/cks-graph/cks/index"
	"github.com/cks-graph/cks/index/graph"
)

// inLargerArray returns a copy of s at the start of an array that spans several
// huge pages, and reports whether the rest of that is still as it was.
func inLargerArray[T comparable](s []T, filler T) (part []T, intact func() bool) {
	whole := slices.Repeat([]T{filler}, 2<<20)
	copy(whole, s)
	return whole[:len(s)], func() bool { return !slices.ContainsFunc(whole[len(s):], func(v T) bool { return v != filler }) }
}

func TestOnlyWhatWasGivenIsConsumed(t *testing.T) {
	edges, edgesIntact := inLargerArray([]graph.Edge{{U: 0, V: 1}, {U: 1, V: 2}, {U: 0, V: 2}}, graph.Edge{U: 7, V: 7})
	g, err := graph.FromBlocks(t.Context(), 3, [][]graph.Edge{edges}, 1)
	if err != nil {
		t.Fatal(err)
	}
	offsets, offsetsIntact := inLargerArray(g.Offsets, 7)
	targets, targetsIntact := inLargerArray(g.Targets, 7)
	idx := build(t, &graph.Graph{Offsets: offsets, Targets: targets}, index.Options{Consume: true})
	if idx.Stats.Triangles != 1 || !edgesIntact() || !offsetsIntact() || !targetsIntact() {
		t.Errorf("%d triangles; intact beyond the edges %v, the offsets %v, the targets %v", idx.Stats.Triangles, edgesIntact(), offsetsIntact(), targetsIntact())
	}
}
