package query_test

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/cks-graph/cks/index"
	"github.com/cks-graph/cks/index/indextest"
	"github.com/cks-graph/cks/query"
)

// eachWard calls check with random graphs, and the ids of their nodes.
func eachWard(t *testing.T, check func(rng *rand.Rand, w ward, e *query.Engine, ids []string)) {
	for seed := range 30 {
		rng := rand.New(rand.NewPCG(21, uint64(seed)))
		g := indextest.Random(rng, 50)
		if g.Edges() < 20 || g.Nodes() < 8 {
			g = smallCliques(rng)
		}
		w := randomWard(rng, g)
		check(rng, w, w.open(t, index.Exact), slices.Sorted(maps.Keys(w.attributes["age"])))
	}
}

// randomSearch returns a request for a node, and what its filters leave.
func randomSearch(t *testing.T, rng *rand.Rand, w ward, e *query.Engine, ids []string) (query.Request, ward) {
	req := everyModel[rng.IntN(4)]
	req.Nodes, req.Community, req.Rank, req.Explain = []string{ids[rng.IntN(len(ids))]}, true, true, true
	if req.Scope = []query.Scope{query.WholeGraph, query.Ego, query.Circle, query.Cluster}[rng.IntN(4)]; rng.IntN(2) == 0 {
		w = w.filtered(t, rng, e, &req, ids)
	}
	return req, w
}

func TestSkipAndPeakTakePlacesInTheList(t *testing.T) {
	eachWard(t, func(rng *rand.Rand, _ ward, e *query.Engine, _ []string) {
		for _, req := range everyModel[:3] {
			for _, req.Scope = range []query.Scope{query.Cluster, query.WholeGraph} {
				all, err := e.Top(t.Context(), req, 1000)
				later := req
				later.Skip = rng.IntN(len(all) + 2)
				got, err2 := e.Top(t.Context(), later, 2)
				if want := all[min(later.Skip, len(all)):min(later.Skip+2, len(all))]; err != nil || err2 != nil || len(got)+len(want) > 0 && !reflect.DeepEqual(got, want) {
					t.Fatalf("%+v: got %+v, %v, %v; want %+v", later, got, err, err2, want)
				}
				for req.Peak = 1; req.Scope != query.Cluster && req.Peak <= len(all)+1; req.Peak++ {
					switch r := mustSearch(t, e, req); {
					case req.Peak > len(all) && r.Status == query.NoCommunity:
					case req.Peak > len(all) || !reflect.DeepEqual(r, all[req.Peak-1]):
						t.Fatalf("%+v: got %+v among %+v", req, r, all)
					default:
						touched := map[string]bool{}
						for _, edge := range edgesOf(t, e, req) {
							touched[edge.Source], touched[edge.Target] = true, true
						}
						if got := slices.Sorted(maps.Keys(touched)); !slices.Equal(got, r.KeyMembers) {
							t.Fatalf("%+v: the edges touch %q, not %q", req, got, r.KeyMembers)
						}
					}
				}
				req.Peak = 0
			}
		}
	})
}

func TestLinksCountTheEdgesBetweenMainClusters(t *testing.T) {
	eachWard(t, func(rng *rand.Rand, w ward, e *query.Engine, ids []string) {
		main := map[string]int{}
		for _, id := range ids {
			main[id] = mustSearch(t, e, query.Request{Nodes: []string{id}, Scope: query.Cluster}).Cluster
		}
		req := query.Request{Scope: query.Cluster, Links: true}
		if rng.IntN(2) == 0 {
			w = w.filtered(t, rng, e, &req, ids)
		}
		want := map[[2]int]query.Link{}
		for ends, weight := range w.edges {
			for _, pair := range [][2]int{{main[ends[0]], main[ends[1]]}, {main[ends[1]], main[ends[0]]}} {
				if link := want[pair]; pair[0] != pair[1] {
					if link.Edges++; !math.IsNaN(weight) {
						link.Weight += weight
					}
					want[pair] = link
				}
			}
		}
		clusters, err := e.Top(t.Context(), req, 1000)
		for _, r := range clusters {
			for _, link := range r.Links {
				pair := [2]int{r.Cluster, link.Cluster}
				if link.Edges != want[pair].Edges || math.Abs(link.Weight-want[pair].Weight) > 1e-9 {
					t.Fatalf("%+v, clusters %v: got %+v; want %+v", req, pair, link, want[pair])
				}
				delete(want, pair)
			}
			if !slices.IsSortedFunc(r.Links, func(a, b query.Link) int { return cmp.Compare(b.Weight, a.Weight) }) {
				t.Fatalf("not strongest first: %+v", r.Links)
			}
		}
		if err != nil || len(want) > 0 {
			t.Fatalf("%+v: %v, and the links %v are missing", req, err, want)
		}
	})
}

func TestASampleHasEveryEdgeAndTheWrittenPath(t *testing.T) {
	eachWard(t, func(rng *rand.Rand, whole ward, e *query.Engine, ids []string) {
		for range 12 {
			req, w := randomSearch(t, rng, whole, e, ids)
			written := mustSearch(t, e, req)
			req.Rank, req.Explain, req.Subgraph, req.Sample = false, false, true, []int{1, 9, 1000}[rng.IntN(3)]
			g := mustSearch(t, e, req).Subgraph
			if written.Status != query.OK {
				continue
			}
			var drawn []string
			for _, n := range g.Nodes {
				drawn = append(drawn, n.ID)
			}
			got, onPath, want := map[[2]string]bool{}, map[[2]string]bool{}, map[[2]string]bool{}
			pair := func(u, v string) [2]string { return [2]string{min(u, v), max(u, v)} }
			for _, edge := range g.Edges {
				ends := pair(drawn[edge.Source], drawn[edge.Target])
				if got[ends] = true; edge.Role == query.RolePath {
					onPath[ends] = true
				}
			}
			for ends := range w.edges {
				if ends[0] != ends[1] && slices.Contains(drawn, ends[0]) && slices.Contains(drawn, ends[1]) {
					want[ends] = true
				}
			}
			path, steps := written.Explanation.Paths[0], map[[2]string]bool{}
			for i := range path[1:] {
				steps[pair(path[i], path[i+1])] = true
			}
			slices.Sort(drawn)
			switch {
			case !maps.Equal(got, want):
				t.Fatalf("%+v: got the edges %v; want %v", req, got, want)
			case len(drawn) > req.Sample || written.Scope != "" && g.Truncated == slices.Equal(drawn, written.ScopeMembers):
				t.Fatalf("%+v: drew %q of %q, and truncated is %t", req, drawn, written.ScopeMembers, g.Truncated)
			case written.Scope != "" && req.Sample == 1000 && g.Truncated:
				t.Fatalf("%+v: drew only %q", req, drawn)
			case g.PathsCut == maps.Equal(onPath, steps):
				t.Fatalf("%+v: drew the path %v, and wrote %q", req, onPath, path)
			}
		}
	})
}

func TestARosterListsTheRankingTheCommunityAndTheScope(t *testing.T) {
	eachWard(t, func(rng *rand.Rand, w ward, e *query.Engine, ids []string) {
		for range 12 {
			req, _ := randomSearch(t, rng, w, e, ids)
			r, rows := mustSearch(t, e, req), query.Rows{Matching: []string{"", "1 NÓDE"}[rng.IntN(2)], Offset: rng.IntN(3), Limit: 4 * rng.IntN(2)}
			var got, want []string
			for i, id := range slices.Concat(r.KeyMembers, r.Community, r.ScopeMembers) {
				row := fmt.Sprint(id, " other 0 ")
				if i < len(r.KeyMembers) {
					row = fmt.Sprint(id, " key-member ", i+1, " ", r.Scores[i], " ")
				} else if slices.Contains(r.Community, id) {
					row = fmt.Sprint(id, " community 0 ")
				}
				listed := slices.ContainsFunc(want, func(other string) bool { return strings.HasPrefix(other, id) })
				if r.Status == query.OK && !listed && (rows.Matching == "" || strings.Contains(id, "1")) {
					want = append(want, row+w.attributes["age"][id])
				}
			}
			_, matching, err := e.Roster(t.Context(), req, rows, func(m query.Member) error {
				row := fmt.Sprint(m.ID, " ", m.Role, " ", m.Rank, " ")
				if m.Score != nil {
					row += fmt.Sprint(*m.Score, " ")
				}
				got = append(got, row+m.Attributes["age"].Text)
				return nil
			})
			page := want[min(rows.Offset, len(want)):min(rows.Offset+cmp.Or(rows.Limit, len(want)), len(want))]
			if err != nil || matching != len(want) || !slices.Equal(got, page) {
				t.Fatalf("%+v, %+v: got %q of %d, %v; want %q of %d", req, rows, got, matching, err, page, len(want))
			}
		}
	})
}

func TestAnAttributeListsItsValues(t *testing.T) {
	e := ward{map[[2]string]float64{{"a", "b"}: 1, {"b", "c"}: 1}, map[string]map[string]string{"age": {"a": "10", "b": "9", "c": "10"}}}.open(t, index.Exact)
	want := &query.Attribute{Name: "age", Values: []query.Value{{Text: "9", Number: true}, {Text: "10", Number: true}}}
	if got, err := e.Attribute("AGE"); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, %v", got, err)
	}
	if _, err := e.Attribute("team"); !errors.Is(err, query.ErrBadRequest) {
		t.Errorf("an unknown attribute gives %v", err)
	}
}
