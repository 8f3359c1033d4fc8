package query_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/graphfile"
	"github.com/cks-graph/cks/index/indextest"
	"github.com/cks-graph/cks/query"
	"github.com/cks-graph/cks/store"
)

// trial is a random graph, its index and its brute-force reference.
type trial struct {
	g      *graph.Graph
	id     spelling
	engine *query.Engine
	ref    *indextest.Reference
}

// smallCliques returns a graph of many small cliques that overlap. Its triangle
// classes share nodes far more often than those of indextest.Random do.
func smallCliques(rng *rand.Rand) *graph.Graph {
	n := 8 + rng.IntN(40)
	var edges []graph.Edge
	for range n/4 + rng.IntN(n/2) {
		clique := rng.Perm(n)[:3+rng.IntN(2)*rng.IntN(3)]
		for i, u := range clique {
			for _, v := range clique[:i] {
				edges = append(edges, graph.Edge{U: uint32(u), V: uint32(v)})
			}
		}
	}
	return graph.FromEdges(n, edges)
}

// eachRandomGraph calls check with seeded random graphs.
func eachRandomGraph(t *testing.T, graphs int, check func(t *testing.T, tr trial, rng *rand.Rand)) {
	if testing.Short() {
		graphs /= 8
	}
	for seed := range uint64(graphs) {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			rng := rand.New(rand.NewPCG(seed, 2))
			tr := trial{g: indextest.Random(rng, 28), id: []spelling{integerID, textID}[seed/2%2]}
			if seed%2 == 1 {
				tr.g = smallCliques(rng)
			}
			tr.engine, tr.ref = openEdges(t, tr.id.edgeList(tr.g), query.GraphOptions{}), indextest.NewReference(tr.g)
			check(t, tr, rng)
		})
	}
}

// randomQuery returns a single node or a group.
func (tr trial) randomQuery(rng *rand.Rand) []uint32 {
	nodes := []uint32{rng.Uint32N(uint32(tr.g.Nodes()))}
	for range rng.IntN(2) * rng.IntN(4) {
		next := rng.Uint32N(uint32(tr.g.Nodes()))
		if near := tr.g.Neighbors(nodes[len(nodes)-1]); len(near) > 0 && rng.IntN(2) == 0 {
			next = near[rng.IntN(len(near))]
		}
		nodes = append(nodes, next)
	}
	return nodes
}

// eachRandomQuery calls check with random queries of seeded random graphs.
func eachRandomQuery(t *testing.T, graphs int, check func(t *testing.T, tr trial, nodes []uint32)) {
	eachRandomGraph(t, graphs, func(t *testing.T, tr trial, rng *rand.Rand) {
		for range 24 {
			check(t, tr, tr.randomQuery(rng))
		}
	})
}

func TestSearchMatchesTheDefinitions(t *testing.T) {
	eachRandomQuery(t, 160, func(t *testing.T, tr trial, nodes []uint32) {
		for _, req := range exactMethods {
			req.Nodes, req.Community = tr.id.all(nodes), true
			a, got := tr.ref.Search(nodes, byTriangles(req)), mustSearch(t, tr.engine, req)
			want := query.Result{
				Query: req.Nodes, Status: query.OK, Method: query.Exact, Exact: true, Connectivity: query.Edge,
				K: a.K, KeyK: a.KeyK, CommunitySize: len(a.Community),
				KeyMembers: tr.id.all(a.KeyMembers), Community: tr.id.all(a.Community), GroupKey: got.GroupKey, AtTop: got.AtTop,
			}
			if byTriangles(req) {
				want.Connectivity = query.Triangle
			}
			if req.Method == query.TCP {
				want.Method = query.TCP
			}
			if a.K == 0 {
				want.Status, want.Note = query.NoCommunity, got.Note
			}
			if !reflect.DeepEqual(got, want) {
				t.Fatalf("got  %+v\nwant %+v", got, want)
			}
			if paged := allPages(t, tr.engine, req, 1+len(nodes)/2*5); !slices.Equal(paged, want.Community) {
				t.Fatalf("%+v: the pages hold %v, want %v", req, paged, want.Community)
			}
		}
	})
}

func allPages(t *testing.T, e *query.Engine, req query.Request, limit int) (ids []string) {
	t.Helper()
	for after := ""; ; after = ids[len(ids)-1] {
		page, err := e.Members(t.Context(), req, after, limit)
		if err != nil || len(page.Members) > limit || page.More && len(page.Members) < limit || after != "" && len(page.Members) == 0 {
			t.Fatalf("%+v after %q: %+v, %v", req, after, page, err)
		}
		for _, member := range page.Members {
			ids = append(ids, member.ID)
		}
		if !page.More {
			return ids
		}
	}
}

func TestNoCommunitySaysWhy(t *testing.T) {
	e := openEdges(t, "a\tb\nb\tc\nc\ta\nc\td\nd\te\ne\tc\ne\ttail\nalone\talone\nx\ty\n", query.GraphOptions{})
	for _, test := range []struct {
		nodes        string
		connectivity query.Connectivity
		want         string
	}{
		{"a alone", query.Edge, "alone has no edges"},
		{"a x", query.Edge, "no path joins all the nodes"},
		{"a tail", query.Triangle, "tail is in no triangle"},
		{"a d", query.Triangle, "no chain of triangles joins all the nodes"},
	} {
		r := mustSearch(t, e, query.Request{Nodes: strings.Fields(test.nodes), Connectivity: test.connectivity, Explain: true})
		if r.Status != query.NoCommunity || r.Note != test.want || r.Explanation != nil {
			t.Errorf("%s: got %+v, want the note %q", test.nodes, r, test.want)
		}
	}
}

// windmill returns triangles that share only the node 0, which therefore has a
// home in each. A second hub, 1, has an edge to 0 and triangles of its own.
func windmill(triangles int) string {
	var b strings.Builder
	b.WriteString("0\t1\n")
	for i := range triangles {
		for hub := range 2 {
			u := 2 + 4*i + 2*hub
			fmt.Fprintf(&b, "%d\t%d\n%[1]d\t%[3]d\n%[2]d\t%[3]d\n", hub, u, u+1)
		}
	}
	return b.String()
}

func TestHubWithManyHomes(t *testing.T) {
	const triangles = 20_000
	e := openEdges(t, windmill(triangles), query.GraphOptions{})
	for _, req := range exactMethods[1:] {
		req.Explain, req.Subgraph = true, true
		for nodes, size := range map[string]int{"0": 2*triangles + 1, "0 2": 3, "0 1": 0, "2 6": 0} {
			req.Nodes = strings.Fields(nodes)
			r := mustSearch(t, e, req)
			if r.CommunitySize != size || len(r.KeyMembers) != size {
				t.Fatalf("%+v: %d members and %d key-members, want %d", req, r.CommunitySize, len(r.KeyMembers), size)
			}
			if x := r.Explanation; size > 3 && (len(x.Groups) != triangles || x.Diameter != 2 || x.DiameterAtLeast ||
				!r.Subgraph.Truncated || len(r.Subgraph.Nodes) > 1060) {
				t.Errorf("%+v: %d groups, diameter %d, %d nodes drawn", req, len(x.Groups), x.Diameter, len(r.Subgraph.Nodes))
			}
		}
	}
}

// Strips of triangles with steps of 1, 5 and 23 share nodes, but no edge or triangle.
func TestLargeClassesThatOverlap(t *testing.T) {
	var edges strings.Builder
	for _, strip := range []struct{ first, last, step int }{{0, 4000, 1}, {2000, 6000, 5}, {3000, 12200, 23}} {
		for u := strip.first; u < strip.last; u += strip.step {
			fmt.Fprintf(&edges, "%d\t%d\n%[1]d\t%[3]d\n", u, u+strip.step, min(u+2*strip.step, strip.last))
		}
	}
	e := openEdges(t, edges.String(), query.GraphOptions{})
	for _, node := range []string{"2500", "2505", "3023", "3115", "3230", "5070", "2500"} {
		got := mustSearch(t, e, query.Request{Nodes: []string{node}, Connectivity: query.Triangle})
		want := mustSearch(t, e, query.Request{Nodes: []string{node}, Method: query.TCP})
		if got.CommunitySize != want.CommunitySize || want.CommunitySize < 1000 {
			t.Errorf("node %s: %d members, but the traversal finds %d", node, got.CommunitySize, want.CommunitySize)
		}
	}
}

// lateContext is cancelled once it has been asked a number of times.
type lateContext struct {
	context.Context
	left int
}

func (c *lateContext) Err() error {
	if c.left--; c.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestCancellingAtAnyMomentGivesAnErrorOrTheAnswer(t *testing.T) {
	e := openFile(t, exampleGraph, query.GraphOptions{})
	for _, req := range exactMethods {
		req.Nodes, req.Community, req.Explain, req.Subgraph = []string{"dormouse", "vole"}, true, true, true
		want := mustSearch(t, e, req)
		for checks := 0; ; checks++ {
			got, err := e.Search(&lateContext{t.Context(), checks}, req)
			if errors.Is(err, context.Canceled) {
				continue
			}
			if err != nil || checks < 20 || !reflect.DeepEqual(got, want) {
				t.Errorf("cancelled at check %d: got %+v, %v", checks, got, err)
			}
			break
		}
	}
}

func TestConcurrentSearchesAndClose(t *testing.T) {
	e := openFile(t, exampleGraph, query.GraphOptions{})
	var running, stopped sync.WaitGroup
	for _, req := range slices.Concat(exactMethods, exactMethods) {
		req.Nodes, req.Explain = []string{"otter"}, true
		want := mustSearch(t, e, req)
		running.Add(1)
		stopped.Go(func() {
			started := sync.OnceFunc(running.Done)
			defer started()
			for i := 0; ; i++ {
				got, err := e.Search(t.Context(), req)
				if err != nil || !reflect.DeepEqual(got, want) {
					if !errors.Is(err, store.ErrClosed) {
						t.Errorf("got %+v, %v", got, err)
					}
					return
				}
				if i == 100 {
					started()
				}
			}
		})
	}
	running.Wait()
	if err := e.Close(); err != nil {
		t.Error(err)
	}
	stopped.Wait()
}

func TestOpenGraphLeavesNothingBehind(t *testing.T) {
	dir := t.TempDir()
	t.Setenv("TMPDIR", dir)
	t.Setenv("TMP", dir)
	for _, added := range []string{"", "missing.txt"} {
		e, err := query.OpenGraph(t.Context(), []string{"-"}, query.GraphOptions{
			Options: query.Options{AddedFile: added},
			Read:    graphfile.Options{Stdin: strings.NewReader("1 2\n2 3\n")},
		})
		if (err != nil) != (added != "") {
			t.Fatalf("added file %q: %v", added, err)
		}
		if err == nil {
			if w := e.Warnings(); len(w) != 1 || !strings.Contains(w[0], "no triangles") {
				t.Errorf("warnings: %q", w)
			}
			e.Close()
		}
		if left, err := os.ReadDir(dir); len(left) > 0 || err != nil {
			t.Errorf("added file %q: left %v, %v", added, left, err)
		}
	}
}

func TestAResultIsTheCallersOwn(t *testing.T) {
	e, err := query.FromEdges(t.Context(), slices.Values([][2]string{{"a", "b"}}), query.EdgeOptions{Names: map[string]string{"b": "Bee"}})
	if err != nil {
		t.Fatal(err)
	}
	defer e.Close()
	for range 3 {
		r := mustSearch(t, e, query.Request{Nodes: []string{"a"}})
		if !slices.Equal(r.KeyMembers, []string{"a", "b"}) || len(r.Names) != 1 || r.Names["b"] != "Bee" {
			t.Fatalf("got %+v", r)
		}
		r.KeyMembers[0], r.Names["b"] = "changed", "changed"
	}
}
