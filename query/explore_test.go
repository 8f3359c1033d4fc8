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
	"github.com/cks-graph/cks/query"
)

// withRandomSettings sets some of what an exact answer can be asked for.
func withRandomSettings(rng *rand.Rand, req query.Request) query.Request {
	req.Community, req.Levels, req.Classes, req.Rank = rng.IntN(2) == 0, rng.IntN(2) == 0, rng.IntN(2) == 0, rng.IntN(3) == 0
	req.N = rng.IntN(2) * rng.IntN(8)
	if req.K = rng.IntN(7); req.K < 2 && req.Model != query.Core || req.K == 2 && byTriangles(req) {
		req.K = 0
	}
	return req
}

// checkAgainst holds Search, Members and Edges to the model. amend adds to the
// model's result what it does not know.
func checkAgainst(t *testing.T, m *model, e *query.Engine, req query.Request, nodes []uint32, amend func(want *query.Result)) {
	t.Helper()
	got := mustSearch(t, e, req)
	want, wantEdges := m.search(req, nodes)
	want.Note = got.Note
	amend(&want)
	if !slices.IsSortedFunc(got.Classes, func(a, b query.Class) int { return b.Size - a.Size }) {
		t.Fatalf("%+v: the classes are not largest first: %+v", req, got.Classes)
	}
	for _, classes := range [][]query.Class{got.Classes, want.Classes} {
		slices.SortFunc(classes, func(a, b query.Class) int { return strings.Compare(fmt.Sprint(a), fmt.Sprint(b)) })
	}
	if !reflect.DeepEqual(got, want) {
		t.Fatalf("%+v:\ngot  %+v\nwant %+v", req, got, want)
	}
	var edges []query.CommunityEdge
	_, err := e.Edges(t.Context(), req, func(edge query.CommunityEdge) error {
		edges = append(edges, edge)
		return nil
	})
	if err != nil || !slices.Equal(edges, wantEdges) {
		t.Fatalf("%+v: %v\ngot  %v\nwant %v", req, err, edges, wantEdges)
	}
	if req.Community && !slices.Equal(allPages(t, e, req, 7), want.Community) {
		t.Fatalf("%+v: the pages hold %v, want %v", req, allPages(t, e, req, 7), want.Community)
	}
}

// atTop is what [query.Result.AtTop] must be for a whole-graph answer.
func (m *model) atTop(req query.Request, nodes []uint32) bool {
	req.N = 0
	r, _ := m.search(req, nodes)
	return r.Status == query.OK && r.KeyK == m.top() &&
		slices.ContainsFunc(req.Nodes, func(id string) bool { return !slices.Contains(r.KeyMembers, id) })
}

func TestLevelsRanksAndEdgesMatchTheDefinitions(t *testing.T) {
	eachRandomGraph(t, 48, func(t *testing.T, tr trial, rng *rand.Rand) {
		for _, method := range everyModel {
			m := newModel(tr.g, tr.id, method, everyNode)
			for range 24 {
				nodes, req := tr.randomQuery(rng), withRandomSettings(rng, method)
				req.Nodes = tr.id.all(nodes)
				checkAgainst(t, m, tr.engine, req, nodes, func(want *query.Result) { want.AtTop = m.atTop(req, nodes) })
			}
		}
	})
}

func TestTopMatchesTheDefinitions(t *testing.T) {
	eachRandomGraph(t, 64, func(t *testing.T, tr trial, rng *rand.Rand) {
		for _, req := range everyModel[:3] {
			req.Rank, req.N = rng.IntN(2) == 0, rng.IntN(2)*rng.IntN(5)
			keep := everyNode
			if rng.IntN(3) == 0 {
				keep = func(u uint32) bool { return u%4 > 0 }
				req.Within = tr.set(t, tr.engine, keep)
			}
			want := newModel(tr.g, tr.id, req, keep).peaks(req)
			for i := range want {
				if req.Within != nil {
					want[i].Scope, want[i].ScopeSize, want[i].WithinSize = query.Listed, req.Within.Len(), req.Within.Len()
				}
			}
			for _, n := range []int{1, 3, 1000} {
				got, err := tr.engine.Top(t.Context(), req, n)
				if want := want[:min(n, len(want))]; err != nil || !reflect.DeepEqual(got, want) {
					t.Fatalf("%+v, top %d: %v\ngot  %+v\nwant %+v", req, n, err, got, want)
				}
			}
		}
	})
}

func TestWhatAWalkCannotGiveIsRefused(t *testing.T) {
	e := openFile(t, exampleGraph, query.GraphOptions{Build: index.Options{Level: index.Bounds}})
	for _, req := range []query.Request{{K: 3}, {Levels: true}, {Rank: true}} {
		req.Nodes = []string{"dormouse"}
		if _, err := e.Search(t.Context(), req); !errors.Is(err, query.ErrNotExact) || !strings.Contains(err.Error(), "a walk") {
			t.Errorf("%+v on bounds: got %v", req, err)
		}
		req.Method = query.Walk
		if _, err := e.Search(t.Context(), req); !errors.Is(err, query.ErrBadRequest) {
			t.Errorf("%+v: got %v", req, err)
		}
	}
	if _, err := e.Top(t.Context(), query.Request{}, 3); !errors.Is(err, query.ErrNotExact) {
		t.Errorf("top on bounds: got %v", err)
	}
	_, err := e.Edges(t.Context(), query.Request{Nodes: []string{"dormouse"}}, func(query.CommunityEdge) error { return nil })
	if !errors.Is(err, query.ErrNotExact) {
		t.Errorf("edges on bounds: got %v", err)
	}
	if r := mustSearch(t, e, query.Request{Nodes: []string{"dormouse"}, Community: true}); !strings.Contains(r.Note, "not listed") {
		t.Errorf("a fallback leaves the community out in silence: %+v", r)
	}
}

func TestAWalkSaysWhenNChangesItsList(t *testing.T) {
	e := openFile(t, exampleGraph, query.GraphOptions{})
	whole := mustSearch(t, e, query.Request{Nodes: []string{"dormouse"}})
	size := len(whole.KeyMembers)
	for n, want := range map[int]int{3: size, size: 0, size + 2: size} {
		r := mustSearch(t, e, query.Request{Nodes: []string{"dormouse"}, Method: query.Walk, N: n})
		if len(r.KeyMembers) != n || len(r.Scores) != n || r.KeyMemberCount != want || r.GroupKey != whole.GroupKey {
			t.Errorf("n=%d: got %+v, want a count of %d and the key %s", n, r, want, whole.GroupKey)
		}
	}
}

func TestVisitErrorEndsEdges(t *testing.T) {
	stop, visits := errors.New("stop"), 0
	_, err := openFile(t, exampleGraph, query.GraphOptions{}).Edges(t.Context(), query.Request{Nodes: []string{"dormouse"}},
		func(query.CommunityEdge) error { visits++; return stop })
	if !errors.Is(err, stop) || visits != 1 {
		t.Errorf("got %v after %d visits", err, visits)
	}
}
