package paper

import (
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"maps"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/cks-graph/cks/bench/internal/exact"
	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/indextest"
	"github.com/cks-graph/cks/query"
)

var allParts = []Part{Accuracy, Sweep, Features, Closeness}

func clique(ids string) string {
	var lines strings.Builder
	for i, u := range strings.Fields(ids) {
		for _, v := range strings.Fields(ids)[:i] {
			fmt.Fprintln(&lines, u, v)
		}
	}
	return lines.String()
}

// village has a 5-clique, a triangle on one of its edges, a tail p, q, r from
// that triangle, and a 4-clique apart.
var village = clique("a b c d e") + "p a\np b\np q\nq r\n" + clique("=w x y z")

func writeGraph(t *testing.T, name, edges string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(edges), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func small() Config {
	c := Defaults()
	c.Queries, c.SweepQueries, c.TimedQueries, c.SlowQueries, c.InfluenceSamples = 12, 6, 2, 2, 1000
	return c
}

func loadVillage(t *testing.T) *dataset {
	t.Helper()
	datasets, err := readAll(t.Context(), small(), []string{writeGraph(t, "village.txt", village)}, time.Now())
	if err != nil {
		t.Fatal(err)
	}
	d := datasets[0]
	t.Cleanup(func() { d.close() })
	if err := d.build(t.Context()); err != nil {
		t.Fatal(err)
	}
	return d
}

// row is a line of CSV, by column.
type row map[string]string

// evaluate returns the report, and each table without its timings.
func evaluate(t *testing.T, c Config, parts []Part, paths ...string) (string, map[string][]row) {
	t.Helper()
	dir := t.TempDir()
	page, err := Run(t.Context(), c, parts, paths, dir)
	if err != nil {
		t.Fatal(err)
	}
	files, _ := filepath.Glob(filepath.Join(dir, "*.csv"))
	tables := map[string][]row{}
	for _, file := range files {
		content, _ := os.ReadFile(file)
		lines, err := csv.NewReader(strings.NewReader(string(content))).ReadAll()
		if err != nil {
			t.Fatalf("%s: %v", file, err)
		}
		for _, line := range lines[1:] {
			r := row{}
			for i, column := range lines[0] {
				if !strings.HasSuffix(column, "_ms") {
					r[column] = line[i]
				}
			}
			tables[filepath.Base(file)] = append(tables[filepath.Base(file)], r)
		}
	}
	return page, tables
}

func TestQuerySets(t *testing.T) {
	d := loadVillage(t)
	sorted := func(nodes []uint32) string { return strings.Join(slices.Sorted(slices.Values(d.idsOf(nodes))), " ") }
	for set, want := range map[querySet]string{uniform: "=w a b c d e p q r x y z", near: "p", local: "=w x y z"} {
		if got := sorted(d.pools[set]); got != want {
			t.Errorf("%s queries are %s, want %s", set, got, want)
		}
	}
	if got := sorted(d.topTruss); got != "a b c d e" {
		t.Errorf("the top truss is %s", got)
	}
}

func TestLocate(t *testing.T) {
	d := loadVillage(t)
	key := d.nodesOf(strings.Fields("a b c d e"))
	for id, want := range map[string][]int{ // hops, gamma, mu, beta, detour, eta
		"a": {0, 5, 3, 0, 0, 0},
		"p": {1, 3, 2, 0, 0, 0},
		"q": {2, 0, 2, 3, 2, 3},
		"r": {3, 0, 2, 3, 3, 3},
	} {
		p := d.locate(d.nodesOf([]string{id})[0], key)
		if got := []int{p.Hops, p.Gamma, p.Mu, p.Beta, p.Detour, p.Eta}; !slices.Equal(got, want) {
			t.Errorf("%s: got %v, want %v", id, got, want)
		}
		if id == "r" && (p.ThreeState != 0.3 || math.Abs(p.Extended-1.0/6) > 1e-12) {
			t.Errorf("r visits its key-members with %v and %v", p.ThreeState, p.Extended)
		}
	}
}

func TestDisagreementFailsTheRun(t *testing.T) {
	d := loadVillage(t)
	tasks, err := d.tasks(t.Context(), near, 1, query.Edge)
	if err != nil {
		t.Fatal(err)
	}
	for name, spoil := range map[string]func(*exact.Answer){
		"k":           func(a *exact.Answer) { a.K++ },
		"key_k":       func(a *exact.Answer) { a.KeyK++ },
		"size":        func(a *exact.Answer) { a.CommunitySize++ },
		"key-members": func(a *exact.Answer) { a.KeyMembers[0] = 0 },
	} {
		wrong := d.noIndex("wrong", func(ctx context.Context, g *graph.Graph, q exact.Query) (exact.Answer, error) {
			a, err := exact.BottomUp(ctx, g, q)
			spoil(&a)
			return a, err
		})
		for timed := range 2 {
			if _, err := d.run(t.Context(), wrong, tasks, timed); err == nil || !strings.Contains(err.Error(), `query ["p"]: exact methods disagree`) {
				t.Errorf("a wrong %s gave error %v", name, err)
			}
		}
	}
}

func TestFiguresOnAKnownGraph(t *testing.T) {
	page, tables := evaluate(t, small(), allParts, writeGraph(t, "=my_village.txt", village))
	for _, c := range []struct {
		table       string
		where, want row
	}{
		{"graphs.csv", row{}, row{"graph": "'=my_village", "nodes": "12", "edges": "20", "triangles": "15", "max_trussness": "5"}},
		{"accuracy.csv", row{"set": "uniform", "method": "top-truss"}, row{"f1": "0.666667", "diameter": "1", "density": "2", "size_given": "false"}},
		{"accuracy.csv", row{"set": "local", "method": "top-truss"}, row{"f1": "0", "queries": "4"}},
		{"accuracy.csv", row{"set": "uniform", "method": "rw-tb"}, row{"f1": "0.833333", "answered": "10", "size_given": "true", "timed_queries": "2"}},
		{"accuracy.csv", row{"set": "local", "method": "top-down", "connectivity": "triangle"}, row{"f1": "1", "queries": "2"}},
		{"accuracy-queries.csv", row{"query": "'=w", "method": "walk"}, row{"true_key_k": "4", "f1": "1"}},
		{"sweep.csv", row{"set": "near", "parameter": "m", "value": "1"}, row{"precision": "0.666667", "recall": "0.4"}},
		{"sweep.csv", row{"set": "near", "parameter": "n", "value": "50"}, row{"precision": "1", "recall": "0.6"}},
		{"features.csv", row{"k": "2", "class": "key-members"}, row{"nodes": "5", "prior": "0.625", "bound_lambda": "", "posterior_min": "1"}},
	} {
		matches := func(r, pattern row) bool {
			merged := maps.Clone(r)
			maps.Copy(merged, pattern)
			return maps.Equal(r, merged)
		}
		found := where(tables[c.table], func(r row) bool { return matches(r, c.where) })
		if len(found) == 0 || !matches(found[0], c.want) {
			t.Errorf("%s at %v: got %v, want %v", c.table, c.where, found, c.want)
		}
	}
	if !strings.Contains(page, `| =my\_village |`) || strings.Contains(page, "NaN") || strings.Contains(page, "reproduces on") {
		t.Errorf("report:\n%s", page)
	}
}

func TestResultsFollowFromTheSeed(t *testing.T) {
	example := filepath.Join("..", "..", "..", "docs", "example.csv")
	_, whole := evaluate(t, small(), allParts, example)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(5))
	alone := map[string][]row{}
	for _, part := range allParts {
		_, tables := evaluate(t, small(), []Part{part}, example)
		maps.Copy(alone, tables)
	}
	if len(whole) != 9 || !reflect.DeepEqual(whole, alone) {
		t.Errorf("the parts alone gave\n%v\nand together\n%v", alone, whole)
	}
	c := small()
	c.Seed++
	if _, other := evaluate(t, c, []Part{Closeness}, example); reflect.DeepEqual(other["closeness-queries.csv"], whole["closeness-queries.csv"]) {
		t.Error("another seed gave the same queries")
	}
}

func TestGraphsWithEmptyQuerySets(t *testing.T) {
	first, second := writeGraph(t, "g.txt", clique("1 2 3")), writeGraph(t, "g.csv", clique("1 2 3 4")+"5 5\n")
	page, tables := evaluate(t, small(), allParts, first, second, writeGraph(t, "path.txt", "1 2\n2 3\n"))
	if graphs := tables["graphs.csv"]; graphs[0]["graph"] != first || graphs[1]["graph"] != second {
		t.Errorf("files of one name are called %v", graphs)
	}
	if strings.Contains(page, "NaN") || strings.Count(page, "| path |") != 1 || !strings.Contains(page, "nothing to tell apart") {
		t.Errorf("report:\n%s", page)
	}
}

func TestRefusals(t *testing.T) {
	good := writeGraph(t, "good.txt", village)
	for want, paths := range map[string][]string{
		"bad.txt: line 3": {good, writeGraph(t, "bad.txt", "1,2\n2,3\n4,\n")},
		"absent.txt":      {good, "absent.txt"},
		"is given twice":  {good, good},
	} {
		if _, err := Run(t.Context(), small(), nil, paths, t.TempDir()); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Run(ctx, small(), allParts, []string{good}, t.TempDir()); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled run gave %v", err)
	}
}

func TestPublishedFiguresStandBesideOurs(t *testing.T) {
	if testing.Short() {
		t.Skip("evaluates a real graph")
	}
	c := small()
	c.SweepQueries, c.SlowQueries, c.TCPQueries, c.Communities = 1, 0, 1, 2
	page, _ := evaluate(t, c, allParts, indextest.Shared(t, "graphs", "facebook.txt.gz"))
	for _, want := range []string{
		"| facebook | 4039 | 88234 | 1612010 | 1045 | 293 | 97 | 139 |",
		"| facebook | rw-tb † | 98.6 |",
		"(2 / 64.7)",
		"| facebook | paper | 98.6 | +0.7 | +0.0 |",
		"| facebook | path length | -0.76 |",
	} {
		if !strings.Contains(page, want) {
			t.Errorf("no %q in the report:\n%s", want, page)
		}
	}
}
