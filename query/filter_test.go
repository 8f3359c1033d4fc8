package query_test

import (
	"errors"
	"flag"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/cks-graph/cks/index"
	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/graphfile"
	"github.com/cks-graph/cks/index/indextest"
	"github.com/cks-graph/cks/query"
)

// ward is a graph with weights and attributes. Each node has a loop, so that it exists.
type ward struct {
	edges      map[[2]string]float64
	attributes map[string]map[string]string
}

func randomWard(rng *rand.Rand, g *graph.Graph) ward {
	w := ward{map[[2]string]float64{}, map[string]map[string]string{"team": {}, "age": {}}}
	for u := range uint32(g.Nodes()) {
		id := textID(u)
		w.edges[[2]string{id, id}] = 1
		w.attributes["team"][id], w.attributes["age"][id] = []string{"red", "red", "blue", "green", ""}[u%5], strconv.Itoa(rng.IntN(100))
		for _, v := range g.Neighbors(u) {
			if u < v {
				w.edges[[2]string{id, textID(v)}] = []float64{math.NaN(), -1, 0.1, 0.29999999999999993, 0.3, 0.3, 2, 2, 70}[rng.IntN(9)]
			}
		}
	}
	return w
}

func (w ward) open(tb testing.TB, level index.Level) *query.Engine {
	tb.Helper()
	e, err := query.FromWeightedEdges(tb.Context(), maps.All(w.edges), query.EdgeOptions{Attributes: w.attributes, Build: index.Options{Level: level}})
	if err != nil {
		tb.Fatal(err)
	}
	tb.Cleanup(func() { e.Close() })
	return e
}

// filtered gives req some filters, and returns what they leave, found the plain way.
func (w ward) filtered(t *testing.T, rng *rand.Rand, e *query.Engine, req *query.Request, ids []string) ward {
	least, oldest, teams, listed := math.Inf(-1), 99, []string(nil), ids
	if rng.IntN(2) == 0 {
		least = []float64{-1, 0, 0.3, 0.3, 1, 100}[rng.IntN(6)]
		req.MinWeight = &least
	}
	if rng.IntN(3) == 0 {
		oldest = 40 + 20*rng.IntN(3)
		req.Where = append(req.Where, fmt.Sprint("age<=", oldest))
	}
	if rng.IntN(3) == 0 {
		teams, req.Where = []string{"red", "blue"}, append(req.Where, "team=red", "TEAM=blue")
	}
	if id := ids[rng.IntN(min(3, len(ids)))]; !slices.Contains(req.Nodes, id) {
		req.Without = []string{id}
	}
	if rng.IntN(5) == 0 {
		listed = ids[:len(ids)*3/4]
		req.Within, _ = e.NodeSet(t.Context(), listed)
	}
	stays := func(id string) bool {
		age, _ := strconv.Atoi(w.attributes["age"][id])
		return slices.Contains(req.Nodes, id) ||
			age <= oldest && (teams == nil || slices.Contains(teams, w.attributes["team"][id])) && !slices.Contains(req.Without, id) && slices.Contains(listed, id)
	}
	left := ward{maps.Clone(w.edges), w.attributes}
	maps.DeleteFunc(left.edges, func(e [2]string, weight float64) bool {
		return !stays(e[0]) || !stays(e[1]) || e[0] != e[1] && weight < least
	})
	return left
}

// answerOf drops what only says how an answer was asked for, and the choices among equally short paths.
func answerOf(r query.Result, keepScope bool) query.Result {
	if r.Filter, r.Note, r.AtTop, r.WithinSize = "", "", false, 0; !keepScope {
		r.Scope, r.ScopeSize, r.ScopeMembers = "", 0, nil
	}
	if r.Explanation != nil {
		for i, path := range r.Explanation.Paths {
			r.Explanation.Paths[i] = make([]string, len(path))
		}
	}
	maps.DeleteFunc(r.Attributes, func(id string, _ map[string]query.Value) bool { return !slices.Contains(r.KeyMembers, id) })
	return r
}

func edgesOf(t *testing.T, e *query.Engine, req query.Request) (edges []query.CommunityEdge) {
	if _, err := e.Edges(t.Context(), req, func(edge query.CommunityEdge) error { edges = append(edges, edge); return nil }); err != nil {
		t.Fatal(err)
	}
	return edges
}

func TestFiltersEqualAFreshBuild(t *testing.T) {
	rng, graphs := rand.New(rand.NewPCG(1, 1)), 30
	if testing.Short() {
		graphs = 8
	}
	for round := range graphs {
		g := indextest.Random(rng, 40)
		if g.Edges() < 20 || g.Nodes() < 8 {
			g = smallCliques(rng)
		}
		w := randomWard(rng, g)
		e, ids := w.open(t, []index.Level{index.Exact, index.Bounds}[round%2]), slices.Sorted(maps.Keys(w.attributes["age"]))
		for range 12 {
			req := query.Request{Levels: true, Rank: true, Community: true, Explain: true, Attributes: true, K: []int{0, 0, 3}[rng.IntN(3)]}
			for range 1 + rng.IntN(4)/3 {
				req.Nodes = append(req.Nodes, ids[rng.IntN(len(ids))])
			}
			req.Scope = []query.Scope{query.WholeGraph, query.WholeGraph, query.Ego, query.Circle}[rng.IntN(4)]
			switch rng.IntN(4) {
			case 0:
				req.Model = query.Core
			case 1:
				req.Connectivity = query.Triangle
			}
			plain := req
			fresh := w.filtered(t, rng, e, &req, ids).open(t, index.Exact)
			if req.Within == nil && req.MinWeight == nil && req.Where == nil && req.Without == nil {
				continue
			}
			got := mustSearch(t, e, req)
			if again := mustSearch(t, e, req); !reflect.DeepEqual(again, got) {
				t.Fatalf("round %d, %+v: asked again, it gives\n%+v\nnot\n%+v", round, req, again, got)
			}
			if req.Scope == query.Circle { // the walk is its own, but it chooses among what is left
				plain.Scope, got.Exact = query.WholeGraph, true
				if plain.Within, _ = fresh.NodeSet(t.Context(), got.ScopeMembers); len(plain.Within.Unknown()) > 0 {
					t.Fatalf("round %d, %+v: the circle has %v", round, req, plain.Within.Unknown())
				}
			}
			if got, want := answerOf(got, req.Scope == query.Ego), answerOf(mustSearch(t, fresh, plain), req.Scope == query.Ego); !reflect.DeepEqual(got, want) {
				t.Fatalf("round %d, %+v:\ngot  %+v\nwant %+v", round, req, got, want)
			}
			if got, want := edgesOf(t, e, req), edgesOf(t, fresh, plain); !slices.Equal(got, want) {
				t.Fatalf("round %d, %+v: the edges are\n%v\nwant\n%v", round, req, got, want)
			}
		}
	}
}

func TestPeaksUnderFilters(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	w := randomWard(rng, smallCliques(rng))
	e, ids := w.open(t, index.Exact), slices.Sorted(maps.Keys(w.attributes["age"]))
	for range 20 {
		req := query.Request{Rank: true}
		want, wantErr := w.filtered(t, rng, e, &req, ids).open(t, index.Exact).Top(t.Context(), query.Request{Rank: true}, 5)
		got, err := e.Top(t.Context(), req, 5)
		if !slices.EqualFunc(got, want, func(a, b query.Result) bool { return reflect.DeepEqual(answerOf(a, false), answerOf(b, false)) }) || err != nil || wantErr != nil {
			t.Fatalf("%+v:\ngot  %+v, %v\nwant %+v, %v", req, got, err, want, wantErr)
		}
	}
}

func smallWard(t *testing.T, added string) *query.Engine {
	options := query.GraphOptions{Read: graphfile.Options{Repeats: graph.Count, NodesFile: tempFile(t, "nodes.csv", "id,role,age\na,nurse,30\nb,nurse,41\nc,doctor,52\nd,patient,\n")}}
	if added != "" {
		options.AddedFile = tempFile(t, "added.txt", added)
	}
	return openEdges(t, strings.Repeat("a\tb\nb\tc\na\tc\n", 3)+"c\td\na\td\n", options)
}

func TestAFilterIsSolvedOnce(t *testing.T) {
	e := smallWard(t, "")
	plan := func(node string, where ...string) query.Plan {
		p, err := e.Plan(query.Request{Nodes: []string{node}, Where: where})
		if err != nil {
			t.Fatal(err)
		}
		return p
	}
	if !plan("a", "age<60", "age>1").Costly {
		t.Error("the first query under a filter is not costly")
	}
	mustSearch(t, e, query.Request{Nodes: []string{"a"}, Where: []string{"age<60", "age>1"}})
	if plan("b", "age>2", "age<59").Costly || !plan("d", "age<60", "age>1").Costly || !plan("b", "age<50").Costly {
		t.Error("only a query on the same graph must be a look-up")
	}
}

func TestFiltersSayWhatIsWrong(t *testing.T) {
	e, a := smallWard(t, ""), []string{"a"}
	for want, req := range map[string]query.Request{
		`unknown attribute "rank": the index has the attributes "role", "age"`:      {Where: []string{"rank=1"}},
		`needs a number, and the values of "role" are "doctor", "nurse", "patient"`: {Where: []string{"role>1"}},
		"write NAME OP VALUE":           {Where: []string{"role"}},
		"which is a node of the query":  {Without: a},
		`names the unknown node "zed"`:  {Without: []string{"zed"}},
		"min-weight must be a number":   {MinWeight: new(math.NaN())},
		"so it cannot take min-weight:": {MinWeight: new(1.0), Method: query.Walk},
	} {
		req.Nodes = a
		if _, err := e.Search(t.Context(), req); !errors.Is(err, query.ErrBadRequest) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	bare := openEdges(t, "a\tb\n", query.GraphOptions{})
	for want, req := range map[string]query.Request{
		"has no weights, and no attributes: to store weights, build it with --weight COLUMN or --repeats count": {Nodes: a, MinWeight: new(1.0)},
		"cks-index update INDEX --nodes FILE": {Nodes: a, Attributes: true},
	} {
		if _, err := bare.Search(t.Context(), req); !errors.Is(err, query.ErrBadRequest) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	for want, req := range map[string]query.Request{
		"the filter leaves no edge of a, whose heaviest weighs 3; no edge weighs 9: the weights are from 1 to 3":  {MinWeight: new(9.0)},
		`the filter leaves none of the neighbours of a; no node has role=Nurse: the values are "doctor", "nurse"`: {Where: []string{"role=Nurse"}, Scope: query.Ego},
		"a is in no triangle in what the filter leaves":                                                           {Without: []string{"c"}, Connectivity: query.Triangle},
	} {
		req.Nodes = a
		if r := mustSearch(t, e, req); r.Status != query.NoCommunity || !strings.Contains(r.Note, want) {
			t.Errorf("got %s, %q; want %q", r.Status, r.Note, want)
		}
	}
}

func TestValuesThatCannotBeComparedAreNamed(t *testing.T) {
	e := openEdges(t, "a\tb\nb\tc\n", query.GraphOptions{Read: graphfile.Options{NodesFile: tempFile(t, "nodes.csv", "id;pay\na;900\nb;950\nc;1,200.5\n")}})
	r := mustSearch(t, e, query.Request{Nodes: []string{"a"}, Where: []string{"pay>800"}})
	if r.CommunitySize != 2 || r.Note != `pay>800 leaves out the nodes whose value is no number, such as "1,200.5"` {
		t.Errorf("got a community of %d, and the note %q", r.CommunitySize, r.Note)
	}
}

func TestAttributesAndWhatTheScopeHasInCommon(t *testing.T) {
	r := mustSearch(t, smallWard(t, ""), query.Request{Nodes: []string{"b"}, Scope: query.Ego, Attributes: true})
	want := map[string]query.Common{"role": {Value: query.Value{Text: "nurse"}, Share: 2.0 / 3}, "age": {Value: query.Value{Text: "30", Number: true}, Share: 1.0 / 3}}
	if !maps.Equal(r.InCommon, want) || len(r.Attributes) != 3 || r.Attributes["c"]["role"].Text != "doctor" {
		t.Errorf("got %v and %v", r.InCommon, r.Attributes)
	}
}

func TestAddedRowsCountTowardsAThreshold(t *testing.T) {
	e := smallWard(t, "a d\nd c\nd e\nd e\n")
	for _, scope := range []query.Scope{query.WholeGraph, query.Ego, query.Circle} {
		r := mustSearch(t, e, query.Request{Nodes: []string{"d"}, MinWeight: new(2.0), Scope: scope, Attributes: true})
		if r.K != 3 || !slices.Contains(r.KeyMembers, "d") || r.AsOfBuild {
			t.Errorf("under %s: %+v", scope, r)
		}
	}
}

// Everyone has met everyone, and only the weights tell the teams apart.
func TestCirclesFollowStrongTies(t *testing.T) {
	const teams, size = 5, 10
	for _, unit := range []float64{1, 1e-6} {
		rng, w := rand.New(rand.NewPCG(3, 3)), ward{edges: map[[2]string]float64{}}
		for u := range uint32(teams * size) {
			for v := range u {
				weight := float64(rng.IntN(4) - 1)
				if u/size == v/size {
					weight = float64(20 + rng.IntN(80))
				}
				w.edges[[2]string{textID(u), textID(v)}] = unit * weight
			}
		}
		e := w.open(t, index.Bounds)
		for u := uint32(0); u < teams*size; u += 7 {
			r := mustSearch(t, e, query.Request{Nodes: []string{textID(u)}, Scope: query.Circle})
			if len(r.KeyMembers) != size || r.KeyMembers[0] != textID(u/size*size) || r.KeyMembers[size-1] != textID(u/size*size+size-1) {
				t.Errorf("with the unit %v, node %d gets %v", unit, u, r.KeyMembers)
			}
		}
	}
}

func TestThinnedGraphHasSmallCircles(t *testing.T) {
	path, req := indextest.Shared(t, "real", "asoiaf", "edges.csv"), query.Request{Nodes: []string{"Stannis-Baratheon"}, Scope: query.Circle}
	built := mustSearch(t, openFile(t, path, query.GraphOptions{Read: graphfile.Options{MinWeight: new(10.0)}}), req)
	req.MinWeight = new(10.0)
	for _, r := range []query.Result{built, mustSearch(t, openFile(t, path, query.GraphOptions{}), req)} {
		if r.ScopeSize > 40 || !slices.Contains(r.KeyMembers, "Davos-Seaworth") {
			t.Errorf("a circle of %d, with %v", r.ScopeSize, r.KeyMembers)
		}
	}
}

var filterGraph = flag.String("graph", "", "the graph of BenchmarkFilter, in place of DBLP")

// BenchmarkFilter gives a graph weights with a long tail, and ages from 0 to 99. The
// threshold keeps about half of the edges, and the condition half of the nodes, among which the queries are.
func BenchmarkFilter(b *testing.B) {
	path := *filterGraph
	if path == "" {
		path = indextest.Shared(b, "graphs", "dblp.tsv.gz")
	}
	in, err := graphfile.Read(b.Context(), []string{path}, graphfile.Options{})
	if err != nil {
		b.Fatal(err)
	}
	rng, ages, ids := rand.New(rand.NewPCG(1, 1)), map[string]string{}, []string{}
	for _, u := range rng.Perm(in.IDs.Len()) {
		id, age := in.IDs.At(uint32(u)), rng.IntN(100)
		if ages[id] = strconv.Itoa(age); age < 50 {
			ids = append(ids, id)
		}
	}
	e, err := query.FromWeightedEdges(b.Context(), func(yield func([2]string, float64) bool) {
		for u := range uint32(in.Graph.Nodes()) {
			for _, v := range in.Graph.Neighbors(u) {
				if u < v && !yield([2]string{in.IDs.At(u), in.IDs.At(v)}, math.Floor(1/(rng.Float64()+0.001))+1) {
					return
				}
			}
		}
	}, query.EdgeOptions{Attributes: map[string]map[string]string{"age": ages}})
	if err != nil {
		b.Fatal(err)
	}
	defer e.Close()
	for _, scope := range []query.Scope{query.Ego, query.Circle, query.WholeGraph} {
		for i, req := range []query.Request{{}, {MinWeight: new(3.0)}, {Where: []string{"age<50"}}, {Without: ids[:1]}} {
			b.Run(string(scope)+"/"+[]string{"none", "min-weight", "where", "without"}[i], func(b *testing.B) {
				req.Scope, req.Nodes = scope, ids[1:2]
				start := time.Now()
				if _, err := e.Search(b.Context(), req); err != nil {
					b.Skip(err)
				}
				first := time.Since(start)
				timeSearches(b, e, req, ids[1:], 1)
				b.ReportMetric(first.Seconds()*1e3, "first-ms")
			})
		}
	}
}
