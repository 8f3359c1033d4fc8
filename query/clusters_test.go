package query_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/cks-graph/cks/index"
	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/indextest"
	"github.com/cks-graph/cks/query"
)

// membersByCluster asks each node for its clusters.
func membersByCluster(t *testing.T, e *query.Engine, ids []string) map[int][]string {
	t.Helper()
	members := map[int][]string{}
	for _, id := range ids {
		for _, c := range mustSearch(t, e, query.Request{Nodes: []string{id}, Clusters: true}).Clusters {
			members[c.Cluster] = append(members[c.Cluster], id)
		}
	}
	return members
}

// fan has a hub whose cluster is large enough to be kept once it is solved.
func fan(rng *rand.Rand) *graph.Graph {
	var edges []graph.Edge
	for u := range uint32(300) {
		if edges = append(edges, graph.Edge{U: 300, V: u}); rng.IntN(9) == 0 {
			edges = append(edges, graph.Edge{U: u, V: rng.Uint32N(30)})
		}
	}
	return graph.FromEdges(301, edges)
}

func TestAClusterIsAnsweredAsItsSubgraphIs(t *testing.T) {
	for seed := range 40 {
		rng := rand.New(rand.NewPCG(20, uint64(seed)))
		g := indextest.Random(rng, 50)
		if seed%10 == 0 {
			g = fan(rng)
		}
		w := randomWard(rng, g)
		e := w.open(t, index.Exact)
		var ids []string
		for u := range uint32(g.Nodes()) {
			ids = append(ids, textID(u))
		}
		members := membersByCluster(t, e, ids)
		for range min(len(members), 1) * 4 {
			cluster := 1 + rng.IntN(len(members))
			plain := everyModel[rng.IntN(3)]
			plain.Nodes, plain.Community = []string{members[cluster][rng.IntN(len(members[cluster]))]}, true
			req, left := plain, w
			if req.Cluster = cluster; rng.IntN(2) == 0 {
				left = w.filtered(t, rng, e, &req, ids)
			}
			inside := ward{map[[2]string]float64{}, nil}
			for edge, weight := range left.edges {
				if slices.Contains(members[cluster], edge[0]) && slices.Contains(members[cluster], edge[1]) {
					inside.edges[edge] = weight
				}
			}
			got, want := mustSearch(t, e, req), mustSearch(t, inside.open(t, index.Exact), plain)
			if got.Cluster != cluster || got.Status != want.Status || got.K != want.K || got.KeyK != want.KeyK ||
				!slices.Equal(got.KeyMembers, want.KeyMembers) || !slices.Equal(got.Community, want.Community) {
				t.Fatalf("seed %d, %+v:\ngot  %+v\nwant %+v", seed, req, got, want)
			}
		}
	}
}

// threeTeams has the cliques a1..a7, b1..b5 and c1..c4. a1 is in the second too, and z has no edge.
func threeTeams() string {
	edges := "z\tz\na1\tb1\na1\tb2\na1\tb3\na1\tb4\nb5\tc1\nc4\tc5\n"
	for team, size := range map[string]int{"a": 7, "b": 5, "c": 4} {
		for u := range size {
			for v := range u {
				edges += fmt.Sprintf("%s%d\t%s%d\n", team, u+1, team, v+1)
			}
		}
	}
	return edges
}

func TestClustersOfThreeTeams(t *testing.T) {
	e := openEdges(t, threeTeams(), query.GraphOptions{})
	const a, b, c = "1 7 7 [a1 a2 a3 a4 a5 a6 a7]", "2 6 5 [a1 b1 b2 b3 b4 b5]", "3 5 4 [c1 c2 c3 c4]"
	for _, test := range []struct {
		req  query.Request
		want string
	}{
		{query.Request{Nodes: []string{"a1"}, Scope: query.Cluster}, a},
		{query.Request{Nodes: []string{"a1"}, Cluster: 2}, b},
		{query.Request{Nodes: []string{"a1", "b2"}, Scope: query.Cluster}, b},
		{query.Request{Nodes: []string{"c5"}, Scope: query.Cluster}, c},
		{query.Request{Cluster: 3}, c},
		{query.Request{Cluster: 3, Model: query.Core}, "3 5 3 [c1 c2 c3 c4]"},
		{query.Request{Cluster: 2, Without: []string{"b1"}}, "2 5 4 [a1 b2 b3 b4 b5]"},
		{query.Request{Nodes: []string{"a2", "c1"}, Scope: query.Cluster}, "no cluster holds all the nodes; scope circle"},
		{query.Request{Nodes: []string{"a1"}, Cluster: 3}, "not in cluster 3, but in 1, 2"},
		{query.Request{Nodes: []string{"z"}, Scope: query.Cluster}, "z has no edges"},
	} {
		r := mustSearch(t, e, test.req)
		if got := fmt.Sprint(r.Cluster, r.ScopeSize, r.KeyK, r.KeyMembers); got != test.want && (r.Status != query.NoCommunity || !strings.Contains(r.Note, test.want)) {
			t.Errorf("%+v: got %s, %q; want %s", test.req, got, r.Note, test.want)
		}
	}
	var got []string
	for _, s := range mustSearch(t, e, query.Request{Nodes: []string{"a1"}, Clusters: true}).Clusters {
		got = append(got, fmt.Sprint(s.Cluster, s.Size, s.KeyK, s.KeyMembers))
	}
	top, err := e.Top(t.Context(), query.Request{Scope: query.Cluster}, 5)
	for _, r := range top {
		got = append(got, fmt.Sprint(r.Cluster, r.ScopeSize, r.KeyK, r.KeyMembers))
	}
	if want := []string{a, b, a, b, c}; err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("the clusters of a1, and then all: got %q, %v; want %q", got, err, want)
	}
	for _, req := range []query.Request{{Cluster: 4}, {Cluster: -1}, {Cluster: 1, Scope: query.Circle, Nodes: []string{"a1"}}, {Clusters: true}} {
		if _, err := e.Search(t.Context(), req); !errors.Is(err, query.ErrBadRequest) {
			t.Errorf("%+v: got %v; want a bad request", req, err)
		}
	}
}

func TestAnIndexWithoutClustersNamesTheRemedy(t *testing.T) {
	for _, options := range []index.Options{{NoClusters: true}, {Level: index.Bounds}} {
		e := openEdges(t, threeTeams(), query.GraphOptions{Build: options})
		for _, req := range []query.Request{{Nodes: []string{"a1"}, Scope: query.Cluster}, {Nodes: []string{"a1"}, Clusters: true}, {Cluster: 1}} {
			if _, err := e.Search(t.Context(), req); !errors.Is(err, query.ErrNotExact) || !strings.Contains(err.Error(), "cks-index") {
				t.Errorf("%+v, %+v: got %v", options, req, err)
			}
		}
	}
}
