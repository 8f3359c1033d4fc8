package exact_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/cks-graph/cks/bench/internal/exact"
	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/indextest"
)

var methods = map[string]exact.Search{
	"bottom-up": exact.BottomUp,
	"top-down":  exact.TopDown,
	"decompose": exact.Decompose,
}

func TestMethodsMatchTheDefinitions(t *testing.T) {
	rounds := 300
	if testing.Short() {
		rounds = 40
	}
	rng := rand.New(rand.NewPCG(1, 2))
	for round := range rounds {
		g := indextest.Random(rng, 45)
		reference := indextest.NewReference(g)
		for i := range 6 {
			q := exact.Query{ByTriangles: i%2 == 1}
			for range 1 + i/2 {
				q.Nodes = append(q.Nodes, rng.Uint32N(uint32(g.Nodes())))
			}
			r := reference.Search(q.Nodes, q.ByTriangles)
			want := exact.Answer{K: r.K, KeyK: r.KeyK, CommunitySize: len(r.Community), KeyMembers: r.KeyMembers}
			for name, search := range methods {
				if got, err := search(t.Context(), g, q); err != nil || !reflect.DeepEqual(got, want) {
					t.Fatalf("graph %d, %s, %+v: got %+v, %v; want %+v", round, name, q, got, err, want)
				}
			}
		}
	}
}

// A hub's list is searched, not merged.
func TestCliqueOnAHub(t *testing.T) {
	edges := []graph.Edge{{U: 50, V: 120}, {U: 50, V: 199}, {U: 120, V: 199}, {U: 7, V: 50}}
	for leaf := range uint32(200) {
		edges = append(edges, graph.Edge{U: 0, V: leaf})
	}
	g := graph.FromEdges(200, edges)
	want := exact.Answer{K: 3, KeyK: 4, CommunitySize: 5, KeyMembers: []uint32{0, 50, 120, 199}}
	for name, search := range methods {
		got, err := search(t.Context(), g, exact.Query{Nodes: []uint32{7}, ByTriangles: true})
		if err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %+v, %v; want %+v", name, got, err, want)
		}
	}
}

func TestCancelledSearchStops(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	g := graph.FromEdges(3, []graph.Edge{{U: 0, V: 1}, {U: 1, V: 2}, {U: 0, V: 2}})
	for name, search := range methods {
		if _, err := search(ctx, g, exact.Query{Nodes: []uint32{0}}); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: error %v, want the context's", name, err)
		}
	}
}
