package index_test

import (
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/cks-graph/cks/index"
	"github.com/cks-graph/cks/index/indextest"
)

func TestBuildTreeAnswersAsBuildDoes(t *testing.T) {
	for seed := range uint64(100) {
		g := indextest.Random(rand.New(rand.NewPCG(seed, 4)), 60)
		want, byTriangles := build(t, g, index.Options{}), seed%2 == 0
		got, err := index.BuildTree(t.Context(), g, byTriangles)
		if err != nil {
			t.Fatal(err)
		}
		if !reflect.DeepEqual(got.Graph, want.Graph) || !reflect.DeepEqual(got.Support, want.Support) || !reflect.DeepEqual(got.Trussness, want.Trussness) {
			t.Fatalf("seed %d: the graph, the supports or the trussness differ", seed)
		}
		gotTree, wantTree := got.EdgeTree, want.EdgeTree
		if byTriangles {
			gotTree, wantTree = got.TriangleTree, want.TriangleTree
		}
		for u := range uint32(g.Nodes()) {
			if got, want := lookUp(t, gotTree, u), lookUp(t, wantTree, u); !reflect.DeepEqual(got, want) {
				t.Fatalf("seed %d, node %d:\ngot  %v\nwant %v", seed, u, got, want)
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
