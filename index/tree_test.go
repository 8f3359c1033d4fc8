package index_test

import (
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/cks-graph/cks/index"
	"github.com/cks-graph/cks/index/indextest"
)

func TestBuildTreeAnswersInTheGraphsOwnNumbers(t *testing.T) {
	for seed := range uint64(100) {
		g := indextest.Random(rand.New(rand.NewPCG(seed, 4)), 30)
		reference, byTriangles := indextest.NewReference(g), seed%2 == 0
		classes, err := index.BuildTree(t.Context(), g, byTriangles)
		if err != nil {
			t.Fatal(err)
		}
		for u := range uint32(g.Nodes()) {
			if got, want := lookUp(t, classes.Tree, u), reference.Search([]uint32{u}, byTriangles); !reflect.DeepEqual(got, want) {
				t.Fatalf("seed %d, node %d:\ngot  %v\nwant %v", seed, u, got, want)
			}
			for i, v := range g.Neighbors(u) {
				if got, want := int(classes.Trussness[int(g.Offsets[u])+i]), reference.Trussness(u, v); got != want {
					t.Fatalf("seed %d: edge %d-%d has trussness %d, want %d", seed, u, v, got, want)
				}
			}
		}
	}
}

func BenchmarkBuildTreeOfATinyGraph(b *testing.B) {
	g := indextest.Random(rand.New(rand.NewPCG(7, 4)), 60)
	b.ReportAllocs()
	for b.Loop() {
		if _, err := index.BuildTree(b.Context(), g, true); err != nil {
			b.Fatal(err)
		}
	}
	b.ReportMetric(float64(g.Edges()), "edges")
}
