package query_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/cks-graph/cks/index"
	"github.com/cks-graph/cks/index/indextest"
	"github.com/cks-graph/cks/query"
)

var walkMethods = []query.Method{query.Walk, query.RWB, query.RWAS, query.RWSkew, query.RWTB, query.RWTBRF}

// walkEdges holds a 4-clique, a triangle that a bridge ties to it, a leaf, and a
// separate triangle.
const walkEdges = "source,target\na,b\na,c\na,d\nb,c\nb,d\nc,d\nd,e\ne,f\ne,g\nf,g\ng,leaf\nx,y\nx,z\ny,z\n"

func openWalkEdges(t *testing.T, level index.Level, added string) *query.Engine {
	t.Helper()
	if added != "" {
		added = tempFile(t, "added.csv", "source,target\n"+added)
	}
	return openAtLevel(t, tempFile(t, "graph.csv", walkEdges), level, added)
}

// gist sums a result up in one line.
func gist(r query.Result) string {
	return fmt.Sprintf("%s %s exact=%v as-of-build=%v k=%d %s", r.Status, r.Method, r.Exact, r.AsOfBuild, r.K,
		strings.Join(slices.Sorted(slices.Values(r.KeyMembers)), ""))
}

func TestAutoFallsBackAndExactRefuses(t *testing.T) {
	const added = "new,e\nnew,f\nnew,g\nb,a\nalone,alone\n" // the edge b-a is stored
	for _, c := range []struct {
		level               index.Level
		added, nodes        string
		want, reasonMention string
	}{
		{index.Exact, "", "f", "ok exact exact=true as-of-build=false k=3 efg", ""},
		{index.Bounds, "", "f", "ok walk exact=false as-of-build=false k=3 efg", "level bounds"},
		{index.Bounds, "", "leaf", "ok walk exact=false as-of-build=false k=2 abcd", "level bounds"},
		{index.Bounds, "", "a x", "no_community walk exact=false as-of-build=false k=0 ", "level bounds"},
		{index.Bounds, added, "leaf", "ok walk exact=false as-of-build=false k=2 abcdefgnew", "level bounds"},
		{index.Exact, added, "new", "ok walk exact=false as-of-build=false k=4 efgnew", `"new" arrived after`},
		{index.Exact, added, "f", "ok walk exact=false as-of-build=false k=4 efgnew", `"f" has edges`},
		{index.Exact, added, "a f", "ok walk exact=false as-of-build=false k=2 abcdefgnew", `"f" has edges`},
		{index.Exact, added, "alone", "no_community walk exact=false as-of-build=false k=0 ", `"alone" arrived after`},
		{index.Exact, added, "leaf", "ok exact exact=true as-of-build=true k=2 abcd", ""},
		{index.Exact, added, "a", "ok exact exact=true as-of-build=true k=4 abcd", ""},
	} {
		e, nodes := openWalkEdges(t, c.level, c.added), strings.Fields(c.nodes)
		got := mustSearch(t, e, query.Request{Nodes: nodes, Explain: true, Subgraph: true})
		if gist(got) != c.want || got.Exact != (got.FallbackReason == "") || !strings.Contains(got.FallbackReason, c.reasonMention) {
			t.Errorf("%+v: got %s, because %q", c, gist(got), got.FallbackReason)
		}
		if got.Status != query.OK && got.Note == "" {
			t.Errorf("%+v: no note says why", c)
		}
		for _, method := range []query.Method{query.Exact, query.TCP} {
			_, err := e.Search(t.Context(), query.Request{Nodes: nodes, Method: method})
			refused := errors.Is(err, query.ErrNotExact) && strings.Contains(err.Error(), c.reasonMention)
			if got.Exact && err != nil || !got.Exact && !refused {
				t.Errorf("%+v: method %s gives the error %v", c, method, err)
			}
		}
	}
}

func TestEveryWalkSeesAddedEdges(t *testing.T) {
	e := openWalkEdges(t, index.Exact, "new,x\nnew,y\nnew,z\n")
	for _, method := range walkMethods {
		got := mustSearch(t, e, query.Request{Nodes: []string{"x"}, Method: method})
		if !slices.Equal(got.KeyMembers, []string{"x", "y", "z", "new"}) || got.Method != method || got.Exact || got.AsOfBuild || got.FallbackReason != "" {
			t.Errorf("%s: got %+v", method, got)
		}
	}
}

func TestAddedFileProblemsAreReported(t *testing.T) {
	if got := openWalkEdges(t, index.Exact, "A,B\n").Warnings(); len(got) != 1 || !strings.Contains(got[0], "no node of the added edges") {
		t.Errorf("strange ids give the warnings %q", got)
	}
	options := query.GraphOptions{Options: query.Options{AddedFile: tempFile(t, "added.csv", "source,target\na,b\nc,\n")}}
	if _, err := query.OpenGraph(t.Context(), []string{exampleGraph}, options); err == nil || !strings.Contains(err.Error(), "added.csv") {
		t.Errorf("an empty endpoint gives the error %v", err)
	}
}

func TestPaperWalksExplainANodeInNoTriangle(t *testing.T) {
	e := openWalkEdges(t, index.Exact, "")
	for _, method := range walkMethods[1:] {
		alone := mustSearch(t, e, query.Request{Nodes: []string{"leaf"}, Method: method})
		group := mustSearch(t, e, query.Request{Nodes: []string{"leaf", "f"}, Method: method})
		if alone.Status != query.NoCommunity || !strings.HasSuffix(gist(group), " efg") {
			t.Errorf("%s: got %+v and %+v", method, alone, group)
		}
		for _, note := range []string{alone.Note, group.Note} {
			if !strings.HasPrefix(note, "leaf is in no triangle") {
				t.Errorf("%s: the note is %q", method, note)
			}
		}
	}
}

func TestWalkSettingsTakeEffect(t *testing.T) {
	e := openFile(t, exampleGraph, query.GraphOptions{})
	outcome := func(req query.Request) string {
		req.Nodes = []string{"otter"}
		if req.N == 0 {
			req.N = 100
		}
		res := mustSearch(t, e, req)
		return fmt.Sprint(res.KeyMembers, res.Scores)
	}
	for _, same := range [][2]query.Request{
		{{Method: query.RWTBRF}, {Method: query.RWTBRF, Hops: 2, Iterations: new(150), Alpha: new(1.0), Refine: new(2)}},
		{{Method: query.RWTBRF, Refine: new(0)}, {Method: query.RWTB}},
		{{Method: query.RWSkew, Alpha: new(0.0)}, {Method: query.RWAS}},
	} {
		if a, b := outcome(same[0]), outcome(same[1]); a != b {
			t.Errorf("%+v differ:\n%s\n%s", same, a, b)
		}
	}
	seen := map[string]bool{}
	for _, req := range []query.Request{
		{Method: query.RWB}, {Method: query.RWAS}, {Method: query.RWSkew}, {Method: query.RWTB}, {Method: query.RWTBRF},
		{Method: query.RWTB, Hops: 1}, {Method: query.RWTB, Iterations: new(2)}, {Method: query.RWTB, Alpha: new(2.0)},
		{Method: query.RWTB, N: 2},
	} {
		if got := outcome(req); seen[got] {
			t.Errorf("%+v changes nothing", req)
		} else {
			seen[got] = true
		}
	}
}

// A walk reads nothing that only an exact index holds, and keeps nothing from one
// query to the next.
func TestWalksAgreeOnBothLevels(t *testing.T) {
	for seed := range uint64(6) {
		rng := rand.New(rand.NewPCG(seed, 9))
		g := indextest.Random(rng, 300)
		path := tempFile(t, "graph.csv", spelling(integerID).edgeList(g))
		if g.Edges() == 0 {
			continue
		}
		exact, bounds := openAtLevel(t, path, index.Exact, ""), openAtLevel(t, path, index.Bounds, "")
		var wg sync.WaitGroup
		for i := range 18 {
			req := query.Request{Method: walkMethods[i%len(walkMethods)]}
			for range 1 + i%4/3 {
				req.Nodes = append(req.Nodes, integerID(uint32(rng.IntN(g.Nodes()))))
			}
			want := mustSearch(t, exact, req)
			wg.Go(func() {
				if got, err := bounds.Search(t.Context(), req); err != nil || !reflect.DeepEqual(got, want) {
					t.Errorf("seed %d, %+v: error %v\n got %+v\nwant %+v", seed, req, err, got, want)
				}
			})
		}
		wg.Wait()
	}
}
