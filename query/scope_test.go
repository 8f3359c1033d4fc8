package query_test

import (
	"errors"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/cks-graph/cks/index"
	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/query"
)

// nodes returns the trial's nodes that keep accepts.
func (tr trial) nodes(keep func(uint32) bool) (nodes []uint32) {
	for u := range uint32(tr.g.Nodes()) {
		if keep(u) {
			nodes = append(nodes, u)
		}
	}
	return nodes
}

func (tr trial) set(t *testing.T, e *query.Engine, keep func(uint32) bool) *query.NodeSet {
	t.Helper()
	set, err := e.NodeSet(t.Context(), tr.id.all(tr.nodes(keep)))
	if err != nil {
		t.Fatal(err)
	}
	return set
}

// split returns an engine that has the trial's graph only with its added edges,
// which also bring every fifth node.
func (tr trial) split(t *testing.T, rng *rand.Rand) *query.Engine {
	var stored, added strings.Builder
	for u := range uint32(tr.g.Nodes()) {
		for _, v := range append([]uint32{u}, tr.g.Neighbors(u)...) {
			if line := tr.id(u) + "\t" + tr.id(v) + "\n"; u%5 == 4 || v%5 == 4 || u < v && rng.IntN(6) == 0 {
				added.WriteString(line)
			} else if u <= v {
				stored.WriteString(line)
			}
		}
	}
	return openEdges(t, stored.String(), query.GraphOptions{Options: query.Options{AddedFile: tempFile(t, "added.tsv", "source\ttarget\n"+added.String())}})
}

func TestScopesMatchTheDefinitionsOnTheirSubgraph(t *testing.T) {
	eachRandomGraph(t, 40, func(t *testing.T, tr trial, rng *rand.Rand) {
		bounds := openEdges(t, tr.id.edgeList(tr.g), query.GraphOptions{Build: index.Options{Level: index.Bounds}})
		listed := func(u uint32) bool { return u%3 > 0 }
		for _, e := range []*query.Engine{tr.engine, bounds, tr.split(t, rng)} {
			set := tr.set(t, e, listed)
			for range 16 {
				nodes, req := tr.randomQuery(rng), withRandomSettings(rng, everyModel[rng.IntN(4)])
				req.Nodes, req.Scope = tr.id.all(nodes), []query.Scope{query.WholeGraph, query.Ego, query.Circle}[rng.IntN(3)]
				if req.Scope == query.WholeGraph || rng.IntN(3) == 0 {
					req.Within = set
				}
				if req.Scope == query.Circle {
					req.MaxSize = rng.IntN(2) * (4 + rng.IntN(8))
				}
				checkScope(t, tr, e, req, nodes, func(u uint32) bool { return req.Within == nil || listed(u) || slices.Contains(nodes, u) })
			}
		}
	})
}

func checkScope(t *testing.T, tr trial, e *query.Engine, req query.Request, nodes []uint32, allowed func(uint32) bool) {
	t.Helper()
	keep, scope := allowed, req.Scope
	switch req.Scope {
	case query.Ego:
		keep = func(u uint32) bool {
			return allowed(u) && slices.ContainsFunc(nodes, func(q uint32) bool { return q == u || slices.Contains(tr.g.Neighbors(q), u) })
		}
	case query.Circle:
		circle := mustSearch(t, e, query.Request{Nodes: req.Nodes, Scope: query.Circle, MaxSize: req.MaxSize, Within: req.Within, Community: true}).ScopeMembers
		keep = func(u uint32) bool { return allowed(u) && slices.Contains(circle, tr.id(u)) }
		if slices.ContainsFunc(nodes, func(u uint32) bool { return !keep(u) }) || req.MaxSize > 0 && len(circle) > req.MaxSize || len(tr.nodes(keep)) != len(circle) {
			t.Fatalf("%+v: the circle is %v", req, circle)
		}
	default:
		scope = query.Listed
	}
	checkAgainst(t, newModel(tr.g, tr.id, req, keep), e, req, nodes, func(want *query.Result) {
		want.Scope, want.ScopeSize, want.Exact = scope, len(tr.nodes(keep)), scope != query.Circle
		if req.Within != nil {
			want.WithinSize = req.Within.Len()
		}
		if req.Community {
			want.ScopeMembers = tr.id.all(tr.nodes(keep))
		}
	})
}

// A scope's explanation and picture are those of an index of its nodes alone.
func TestScopeExplainsLikeItsOwnIndex(t *testing.T) {
	eachRandomGraph(t, 16, func(t *testing.T, tr trial, rng *rand.Rand) {
		keep := func(u uint32) bool { return u%4 != 1 }
		own := openEdges(t, tr.id.edgeList(newModel(tr.g, tr.id, query.Request{}, keep).g), query.GraphOptions{})
		set := tr.set(t, tr.engine, keep)
		for _, u := range tr.nodes(keep) {
			req := withRandomSettings(rng, everyModel[rng.IntN(4)])
			req.Nodes, req.Explain, req.Subgraph = []string{tr.id(u)}, true, true
			want := mustSearch(t, own, req)
			req.Within = set
			if got := mustSearch(t, tr.engine, req); !reflect.DeepEqual(got.Explanation, want.Explanation) || !reflect.DeepEqual(got.Subgraph, want.Subgraph) {
				t.Fatalf("%+v:\ngot  %+v %+v\nwant %+v %+v", req, got.Explanation, got.Subgraph, want.Explanation, want.Subgraph)
			}
		}
	})
}

func TestNodeSetLeavesOutWhatItCannotFind(t *testing.T) {
	e := openEdges(t, spelling(integerID).edgeList(graph.FromEdges(3, []graph.Edge{{U: 0, V: 1}})), query.GraphOptions{})
	set, err := e.NodeSet(t.Context(), []string{"-20", "nobody", "-13", "-20", ""})
	if err != nil || set.Len() != 2 || !slices.Equal(set.Unknown(), []string{"nobody", ""}) {
		t.Fatalf("got %d nodes, unknown %q, %v", set.Len(), set.Unknown(), err)
	}
	if r := mustSearch(t, e, query.Request{Nodes: []string{"-6"}, Within: set}); r.WithinUnknown != 2 || r.Note != "-6 has no edges in the scope" {
		t.Errorf("got %+v", r)
	}
	other := openFile(t, exampleGraph, query.GraphOptions{})
	for _, foreign := range []*query.NodeSet{set, {}} {
		if _, err := other.Search(t.Context(), query.Request{Nodes: []string{"dormouse"}, Within: foreign}); !errors.Is(err, query.ErrBadRequest) {
			t.Errorf("a set from elsewhere: got %v", err)
		}
	}
}

func TestScopesAndLevelsWorkOnFormat1(t *testing.T) {
	fresh := openFile(t, "../store/testdata/format1/graph.csv", query.GraphOptions{})
	for _, file := range []string{"exact.cks", "bounds.cks"} {
		old, err := query.Open("../store/testdata/format1/"+file, query.Options{})
		if err != nil {
			t.Fatal(err)
		}
		defer old.Close()
		requests := []query.Request{{Scope: query.Ego, Levels: true}, {Scope: query.Circle, Rank: true}}
		if file == "exact.cks" {
			requests = append(requests, query.Request{K: 3, Levels: true, N: 2, Connectivity: query.Triangle})
		}
		for order := range fresh.Info().Nodes {
			node, _ := fresh.NodeAt(order)
			for _, req := range requests {
				req.Nodes = []string{node.ID}
				got, want := mustSearch(t, old, req), mustSearch(t, fresh, req)
				if got.Names = nil; !reflect.DeepEqual(got, want) {
					t.Fatalf("%s:\ngot  %+v\nwant %+v", file, got, want)
				}
			}
		}
	}
}
