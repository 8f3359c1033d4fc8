package diff

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/cks-graph/cks/index"
	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/graphfile"
	"github.com/cks-graph/cks/index/indextest"
	"github.com/cks-graph/cks/internal/stored/model"
	"github.com/cks-graph/cks/store"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// input returns the graph of some pairs of ids. A self-loop only makes a node.
func input(pairs [][2]string) *graphfile.Input {
	var ids []string
	for _, pair := range pairs {
		ids = append(ids, pair[:]...)
	}
	table, _ := graph.SortIDs(slices.Compact(slices.Sorted(slices.Values(ids))))
	edges := make([]graph.Edge, len(pairs))
	for i, pair := range pairs {
		edges[i].U, _ = table.Find(pair[0])
		edges[i].V, _ = table.Find(pair[1])
	}
	return &graphfile.Input{Graph: graph.FromEdges(table.Len(), edges), IDs: table}
}

func open(t *testing.T, path string) *store.Reader {
	t.Helper()
	r, err := store.Open(path)
	must(t, err)
	t.Cleanup(func() { r.Close() })
	return r
}

func indexOf(t *testing.T, in *graphfile.Input) *store.Reader {
	t.Helper()
	idx, err := index.Build(t.Context(), in.Graph, index.Options{Threads: 1})
	must(t, err)
	path := filepath.Join(t.TempDir(), "graph.cks")
	w, err := store.Create(path, store.Options{Threads: 1})
	must(t, err)
	_, err = w.Commit(t.Context(), in, idx)
	must(t, err)
	return open(t, path)
}

func randomPairs(rng *rand.Rand, spelling string) (pairs [][2]string) {
	link := func(u, v int) {
		pairs = append(pairs, [2]string{fmt.Sprintf(spelling, u-3), fmt.Sprintf(spelling, v-3)})
	}
	if rng.IntN(2) == 0 {
		g := indextest.Random(rng, 24)
		for u := range g.Nodes() {
			link(u, u)
			for _, v := range g.Neighbors(uint32(u)) {
				if int(v) > u {
					link(u, int(v))
				}
			}
		}
		return pairs
	}
	// Cliques and long strips that touch make many peaks, and answers that unite several.
	for range 2 + rng.IntN(14) {
		nodes, reach := rng.Perm(90)[:2+rng.IntN(4)], 5
		if rng.IntN(5) == 0 {
			nodes, reach = rng.Perm(400)[:20+rng.IntN(25)], 2
		}
		for i, u := range nodes {
			for _, v := range nodes[max(0, i-reach):i] {
				link(u, v)
			}
		}
	}
	return pairs
}

func changed(rng *rand.Rand, pairs [][2]string) [][2]string {
	rate, lost := rng.Float64()*rng.Float64()/2, pairs[rng.IntN(len(pairs))][0]
	kept := slices.DeleteFunc(slices.Clone(pairs), func(pair [2]string) bool { return rng.Float64() < rate || slices.Contains(pair[:], lost) })
	for range 1 + rng.IntN(3) {
		to, id := pairs[rng.IntN(len(pairs))], []string{"1000", "1001", "007", "x", lost, lost, lost, lost}[rng.IntN(8)]
		kept = append(kept, [2]string{id, to[0]}, [2]string{id, to[1]})
	}
	return kept
}

func check(t *testing.T, pair Pair, want *expected) {
	t.Helper()
	got, err := pair.Summarize()
	must(t, err)
	if got.Clusters = nil; !reflect.DeepEqual(got, want.Summary) { // TestClustersAreAccountedFor has those
		t.Fatalf("got %+v %+v, want %+v %+v", got, got.Answers, want.Summary, want.Answers)
	}
	for _, table := range []Table{Nodes, Groups, Edges} {
		for _, all := range []bool{false, true} {
			var out strings.Builder
			options := Options{Table: table, All: all, Raw: true}
			must(t, pair.Write(&out, options))
			if rows := strings.Fields(strings.ReplaceAll(out.String(), `"`, ""))[1:]; !slices.Equal(rows, want.rows[options]) {
				t.Fatalf("%+v: got\n%swant\n%s", options, &out, strings.Join(want.rows[options], "\n"))
			}
		}
	}
}

func TestEqualsBruteForce(t *testing.T) {
	rounds := 70
	if testing.Short() {
		rounds = 20
	}
	for seed := range rounds {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			rng := rand.New(rand.NewPCG(14, uint64(seed)))
			spelling := []string{"%d", "%d", "n%d", "%03d"}[rng.IntN(4)]
			pairs := randomPairs(rng, spelling)
			a, b := input(pairs), input(changed(rng, pairs))
			if rng.IntN(8) == 0 {
				b = input(randomPairs(rng, spelling))
			}
			before, after := indexOf(t, a), indexOf(t, b)
			for _, m := range []*model.Model{model.Truss, model.TrussByTriangles, model.Core} {
				modelA, modelB := newTruth(a, m), newTruth(b, m)
				check(t, Pair{before, after, m}, expect(modelA, modelB))
				check(t, Pair{after, before, m}, expect(modelB, modelA))
			}
		})
	}
}

func TestFormat1(t *testing.T) {
	fixture := func(name string) string { return filepath.Join("../../../../store/testdata/format1", name) }
	old, err := graphfile.Read(t.Context(), []string{fixture("graph.csv")}, graphfile.Options{})
	must(t, err)
	now := input([][2]string{{"1", "2"}, {"1", "3"}, {"2", "3"}, {"3", "10"}, {"2", "10"}, {"30", "40"}, {"40", "x"}})
	after := indexOf(t, now)
	for _, m := range []*model.Model{model.Truss, model.TrussByTriangles} {
		want := expect(newTruth(old, m), newTruth(now, m))
		got, err := Pair{open(t, fixture("exact.cks")), after, m}.Summarize()
		if err != nil || !reflect.DeepEqual(got, want.Summary) {
			t.Errorf("got %+v %+v, %v; want %+v %+v", got, got.Answers, err, want.Summary, want.Answers)
		}
		bounds := Pair{open(t, fixture("bounds.cks")), after, m}
		want.Answers = nil
		if got, err := bounds.Summarize(); err != nil || got != want.Summary {
			t.Errorf("at level bounds got %+v, %v; want %+v", got, err, want.Summary)
		}
	}
	got, err := Pair{Old: open(t, fixture("exact.cks")), New: open(t, fixture("text.cks")), Model: model.Truss}.Summarize()
	if err != nil || got.NodesAdded != 10 || got.NodesRemoved != 10 || got.EdgesRemoved != 13 || got.PeaksWent != 2 {
		t.Errorf("with other ids got %+v %+v, %v", got, got.Answers, err)
	}
}

// Reading each node's key-members, or each of the hub's peaks for every other,
// would take some 10^9 steps here.
func TestHubsAndHugeClasses(t *testing.T) {
	const n = 30000
	shape := func(apex string) (pairs [][2]string) {
		for i := range n {
			id := func(prefix string, step int) string { return fmt.Sprint(prefix, i+step) }
			pairs = append(pairs, [2]string{id("s", 0), id("s", 1)}, [2]string{id("s", 0), id("s", 2)},
				[2]string{id("s", 0), id("a", 0)}, [2]string{id("s", 0), id("b", 0)}, [2]string{id("a", 0), id("b", 0)},
				[2]string{"hub", id("c", 0)}, [2]string{"hub", id(apex, 0)}, [2]string{id("c", 0), id(apex, 0)})
		}
		return pairs
	}
	got, err := Pair{indexOf(t, input(shape("d"))), indexOf(t, input(shape("e"))), model.TrussByTriangles}.Summarize()
	must(t, err)
	if want := (Answers{KeyMembersChanged: n + 1, PeaksChanged: n, PeaksUnchanged: n + 1}); *got.Answers != want {
		t.Errorf("got %+v, want %+v", *got.Answers, want)
	}
}
