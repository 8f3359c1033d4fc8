package query_test

import (
	"compress/gzip"
	"encoding/json"
	"math/rand/v2"
	"os"
	"reflect"
	"slices"
	"testing"
	"time"

	"github.com/cks-graph/cks/index/indextest"
	"github.com/cks-graph/cks/query"
)

var paperGraphs = []struct{ name, file string }{
	{"facebook", "facebook.txt.gz"}, {"github", "github.csv.gz"}, {"artist", "artist.csv.gz"}, {"dblp", "dblp.tsv.gz"},
}

func readAnswers(tb testing.TB, name string) (answers []query.Result) {
	tb.Helper()
	f, err := os.Open(indextest.Shared(tb, "expected", name+".jsonl.gz"))
	if err != nil {
		tb.Fatal(err)
	}
	defer f.Close()
	unzipped, err := gzip.NewReader(f)
	if err != nil {
		tb.Fatal(err)
	}
	for decoder := json.NewDecoder(unzipped); decoder.More(); {
		var r query.Result
		if err := decoder.Decode(&r); err != nil {
			tb.Fatal(err)
		}
		answers = append(answers, r)
	}
	if len(answers) < 100 {
		tb.Fatalf("%s has only %d answers", name, len(answers))
	}
	return answers
}

func TestExpectedAnswers(t *testing.T) {
	graphs, tcpStride := paperGraphs, 1
	if testing.Short() {
		graphs, tcpStride = graphs[:1], 10
	}
	for _, g := range graphs {
		t.Run(g.name, func(t *testing.T) {
			t.Parallel()
			e := openFile(t, indextest.Shared(t, "graphs", g.file), query.GraphOptions{})
			for _, req := range exactMethods {
				file := g.name + ".edge"
				if byTriangles(req) {
					file = g.name + ".triangle"
				}
				for i, want := range readAnswers(t, file) {
					if req.Method == query.TCP && i%tcpStride != 0 {
						continue
					}
					req.Nodes = want.Query
					got := mustSearch(t, e, req)
					want.Method, want.Exact, want.Connectivity, want.Note = got.Method, true, got.Connectivity, got.Note
					want.GroupKey, want.AtTop = got.GroupKey, got.AtTop
					if !reflect.DeepEqual(got, want) {
						t.Fatalf("%s line %d:\ngot  %+v\nwant %+v", file, i+1, got, want)
					}
				}
			}
		})
	}
}

// BenchmarkSearch times warm queries for uniformly random nodes, each one alone.
// GitHub's answers have names.
func BenchmarkSearch(b *testing.B) {
	kinds := []struct {
		name  string
		nodes int
		req   query.Request
	}{
		{"edge", 1, query.Request{}},
		{"triangle", 1, query.Request{Connectivity: query.Triangle}},
		{"core", 1, query.Request{Model: query.Core}},
		{"group", 3, query.Request{}},
		{"k", 1, query.Request{K: 3}},
		{"k-triangle", 1, query.Request{K: 3, Connectivity: query.Triangle}},
		{"levels", 1, query.Request{Levels: true}},
		{"levels-triangle", 1, query.Request{Levels: true, Connectivity: query.Triangle}},
		{"rank", 1, query.Request{Rank: true}},
		{"ego", 1, query.Request{Scope: query.Ego}},
		{"circle", 1, query.Request{Scope: query.Circle}},
		{"explain", 1, query.Request{Explain: true}},
		{"explain-triangle", 1, query.Request{Explain: true, Connectivity: query.Triangle}},
		{"tcp", 1, query.Request{Method: query.TCP}},
	}
	for _, g := range paperGraphs {
		b.Run(g.name, func(b *testing.B) {
			var options query.GraphOptions
			if g.name == "github" {
				options.Read.NamesFile = indextest.Shared(b, "graphs", "github-names.csv.gz")
			}
			e := openFile(b, indextest.Shared(b, "graphs", g.file), options)
			rng := rand.New(rand.NewPCG(1, 1))
			ids := make([]string, 1<<16)
			for i := range ids {
				node, err := e.NodeAt(rng.IntN(e.Info().Nodes))
				if err != nil {
					b.Fatal(err)
				}
				ids[i] = node.ID
				mustSearch(b, e, query.Request{Nodes: ids[i : i+1]})
			}
			for _, kind := range kinds {
				b.Run(kind.name, func(b *testing.B) { timeSearches(b, e, kind.req, ids, kind.nodes) })
			}
		})
	}
}

func timeSearches(b *testing.B, e *query.Engine, req query.Request, ids []string, nodes int) {
	b.ReportAllocs()
	ctx := b.Context()
	var times []time.Duration
	for i := 0; b.Loop(); i = (i + 1) % (len(ids) - nodes) {
		req.Nodes = ids[i : i+nodes]
		start := time.Now()
		if _, err := e.Search(ctx, req); err != nil {
			b.Fatal(err)
		}
		times = append(times, time.Since(start))
	}
	slices.Sort(times)
	b.ReportMetric(float64(times[len(times)/2])/1e3, "median-µs")
	b.ReportMetric(float64(times[len(times)*99/100])/1e3, "p99-µs")
}
