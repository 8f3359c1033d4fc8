package query_test

import (
	"bufio"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/cks-graph/cks/index"
	"github.com/cks-graph/cks/index/graphfile"
	"github.com/cks-graph/cks/index/indextest"
	"github.com/cks-graph/cks/query"
)

func graphName(path string) string { return strings.Split(filepath.Base(path), ".")[0] }

// openAtLevel indexes a graph file, and opens it with the given added edges, if any.
func openAtLevel(tb testing.TB, path string, level index.Level, addedFile string) *query.Engine {
	tb.Helper()
	return openFile(tb, path, query.GraphOptions{Options: query.Options{AddedFile: addedFile}, Build: index.Options{Level: level}})
}

// referenceAnswers reads a graph's right answers under a connectivity.
func referenceAnswers(tb testing.TB, name string, connectivity query.Connectivity) []query.Result {
	tb.Helper()
	answers := readAnswers(tb, name+"."+string(connectivity))
	for i := range answers {
		answers[i].Connectivity = connectivity
	}
	return answers
}

// walkF1 is the harmonic mean of precision and recall. Two empty answers agree.
func walkF1(got, want []string) float64 {
	if len(got)+len(want) == 0 {
		return 1
	}
	got, hits := slices.Sorted(slices.Values(got)), 0
	for _, id := range want {
		if _, found := slices.BinarySearch(got, id); found {
			hits++
		}
	}
	return 2 * float64(hits) / float64(len(got)+len(want))
}

// walkScore is how a method did on some queries.
type walkScore struct {
	f1, proven float64 // means
	times      []time.Duration
}

// scoreWalk puts the queries of the right answers to e, with req's settings. A
// req.N of -1 gives each walk the right answer's size. It fails if a result
// states a level or a size that is wrong.
func scoreWalk(tb testing.TB, e *query.Engine, req query.Request, answers []query.Result) walkScore {
	tb.Helper()
	var score walkScore
	sizeGiven := req.N < 0
	for _, want := range answers {
		req.Nodes, req.Connectivity = want.Query, want.Connectivity
		if sizeGiven {
			req.N = len(want.KeyMembers)
		}
		start := time.Now()
		got := mustSearch(tb, e, req)
		score.times = append(score.times, time.Since(start))
		f1 := walkF1(got.KeyMembers, want.KeyMembers)
		score.f1 += f1 / float64(len(answers))
		if got.Exact {
			tb.Fatalf("%v was not answered by a walk", want.Query)
		}
		if got.K > 0 {
			score.proven += 1 / float64(len(answers))
			if got.K != want.K || got.KeyK != want.KeyK || got.CommunitySize != want.CommunitySize || f1 < 1 {
				tb.Fatalf("a proof is wrong:\n got %+v\nwant %+v", got, want)
			}
		}
	}
	return score
}

func TestWalkAccuracyOnThePapersGraphs(t *testing.T) {
	if testing.Short() {
		t.Skip("indexes four graphs")
	}
	for _, g := range paperGraphs {
		t.Run(g.name, func(t *testing.T) {
			t.Parallel()
			e := openAtLevel(t, indextest.Shared(t, "graphs", g.file), index.Bounds, "")
			answers := referenceAnswers(t, g.name, query.Edge)
			top := slices.MaxFunc(answers, func(a, b query.Result) int { return a.KeyK - b.KeyK }).KeyK
			local := slices.DeleteFunc(slices.Clone(answers[:350]), func(a query.Result) bool { return a.Status != query.OK || a.KeyK == top })
			for _, set := range []struct {
				name    string
				answers []query.Result
				least   float64
			}{
				{"uniform", answers[:200], 0.98},
				{"local", local, 0.95},
				{"group", answers[350:370], 0.9},
				{"triangle", referenceAnswers(t, g.name, query.Triangle)[:20], 0.9},
			} {
				score := scoreWalk(t, e, query.Request{}, set.answers)
				t.Logf("%d %s queries: mean F1 %.3f", len(set.answers), set.name, score.f1)
				if len(set.answers) > 0 && score.f1 < set.least {
					t.Errorf("%s queries: mean F1 is %.3f, want at least %.2f", set.name, score.f1, set.least)
				}
			}
		})
	}
}

func TestWalkAccuracyOnAddedEdges(t *testing.T) {
	if testing.Short() {
		t.Skip("indexes two graphs twice")
	}
	for _, g := range paperGraphs[:2] {
		path := indextest.Shared(t, "graphs", g.file)
		e, answers := holdOut(t, path, openAtLevel(t, path, index.Exact, ""))
		if f1 := scoreWalk(t, e, query.Request{}, answers).f1; f1 < 0.95 {
			t.Errorf("%s: mean F1 is %.3f, want at least 0.95", g.name, f1)
		}
	}
}

// holdOut indexes a graph without the edges of 200 random nodes, or of a tenth of
// a small graph's, and opens it with those edges added. It also returns full's
// answers for these nodes.
func holdOut(tb testing.TB, path string, full *query.Engine) (*query.Engine, []query.Result) {
	tb.Helper()
	answers := sampleAnswers(tb, full, query.Edge, 1, func(a query.Result) bool { return a.Status == query.OK })
	answers = answers[:min(len(answers), full.Info().Nodes/10)]
	held := map[string]bool{}
	for _, a := range answers {
		held[a.Query[0]] = true
	}
	input, err := graphfile.Read(tb.Context(), []string{path}, graphfile.Options{})
	if err != nil {
		tb.Fatal(err)
	}
	write := func(name string, added bool) string {
		file, err := os.Create(filepath.Join(tb.TempDir(), name))
		if err != nil {
			tb.Fatal(err)
		}
		defer file.Close()
		out := bufio.NewWriter(file)
		fmt.Fprintln(out, "source\ttarget")
		for u := range uint32(input.Graph.Nodes()) {
			for _, v := range input.Graph.Neighbors(u) {
				if a, b := input.IDs.At(u), input.IDs.At(v); u < v && (held[a] || held[b]) == added {
					fmt.Fprintf(out, "%s\t%s\n", a, b)
				}
			}
		}
		if err := out.Flush(); err != nil {
			tb.Fatal(err)
		}
		return file.Name()
	}
	return openAtLevel(tb, write("stored.tsv", false), index.Exact, write("added.tsv", true)), answers
}

// sampleAnswers returns the exact answers to up to 200 seeded random queries of
// the given size, among those that keep accepts.
func sampleAnswers(tb testing.TB, e *query.Engine, connectivity query.Connectivity, size int, keep func(query.Result) bool) []query.Result {
	tb.Helper()
	var answers []query.Result
	orders := rand.New(rand.NewPCG(1, uint64(size))).Perm(e.Info().Nodes)
	for group := range slices.Chunk(orders[:min(len(orders), 100_000)], size) {
		req := query.Request{Method: query.Exact, Connectivity: connectivity}
		for _, order := range group {
			node, err := e.NodeAt(order)
			if err != nil {
				tb.Fatal(err)
			}
			req.Nodes = append(req.Nodes, node.ID)
		}
		if answer := mustSearch(tb, e, req); keep(answer) {
			if answers = append(answers, answer); len(answers) == 200 {
				break
			}
		}
	}
	return answers
}

// eachWalkGraph runs a benchmark on the graph files listed in $CKS_GRAPHS, or
// else on the paper's four.
func eachWalkGraph(b *testing.B, run func(b *testing.B, path string, exact *query.Engine)) {
	paths := filepath.SplitList(os.Getenv("CKS_GRAPHS"))
	if len(paths) == 0 {
		for _, g := range paperGraphs {
			paths = append(paths, indextest.Shared(b, "graphs", g.file))
		}
	}
	for _, path := range paths {
		b.Run(graphName(path), func(b *testing.B) { run(b, path, openAtLevel(b, path, index.Exact, "")) })
	}
}

// reportWalk measures a method on some queries, after a few to warm up.
func reportWalk(b *testing.B, e *query.Engine, req query.Request, answers []query.Result) {
	if len(answers) == 0 {
		b.Skip("the graph has no such query")
	}
	score := scoreWalk(b, e, req, answers[:min(len(answers), 20)])
	var times []time.Duration
	for b.Loop() {
		score = scoreWalk(b, e, req, answers)
		times = append(times, score.times...)
	}
	slices.Sort(times)
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(float64(len(answers)), "queries")
	b.ReportMetric(score.f1, "F1")
	b.ReportMetric(score.proven, "proven")
	b.ReportMetric(1000*times[len(times)/2].Seconds(), "median-ms")
	b.ReportMetric(1000*times[len(times)*99/100].Seconds(), "p99-ms")
}

func anyAnswer(query.Result) bool { return true }

// BenchmarkGuidedWalk reports the accuracy and latency of the method walk.
func BenchmarkGuidedWalk(b *testing.B) {
	eachWalkGraph(b, func(b *testing.B, path string, exact *query.Engine) {
		isLocal := func(a query.Result) bool { return a.Status == query.OK && a.KeyK < exact.Info().MaxTrussness }
		for _, set := range []struct {
			name         string
			connectivity query.Connectivity
			size         int
			keep         func(query.Result) bool
		}{
			{"uniform", query.Edge, 1, anyAnswer},
			{"local", query.Edge, 1, isLocal},
			{"group", query.Edge, 3, anyAnswer},
			{"triangle", query.Triangle, 1, anyAnswer},
		} {
			b.Run(set.name, func(b *testing.B) {
				reportWalk(b, exact, query.Request{Method: query.Walk}, sampleAnswers(b, exact, set.connectivity, set.size, set.keep))
			})
		}
		b.Run("added", func(b *testing.B) {
			e, answers := holdOut(b, path, exact)
			reportWalk(b, e, query.Request{}, answers)
		})
	})
}

// BenchmarkPaperWalk reports the same for rw-tb-rf on uniform queries.
func BenchmarkPaperWalk(b *testing.B) {
	eachWalkGraph(b, func(b *testing.B, _ string, exact *query.Engine) {
		answers := sampleAnswers(b, exact, query.Edge, 1, anyAnswer)
		for _, iterations := range []int{150, 0} {
			for i, size := range []string{"given", "chosen"} {
				b.Run(fmt.Sprintf("iterations=%d/size=%s", iterations, size), func(b *testing.B) {
					reportWalk(b, exact, query.Request{Method: query.RWTBRF, Iterations: &iterations, N: i - 1}, answers)
				})
			}
		}
	})
}
