package graphfile_test

import (
	"encoding/csv"
	"fmt"
	"math/rand/v2"
	"reflect"
	"strconv"
	"strings"
	"testing"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/graphfile"
	"github.com/cks-graph/cks/index/indextest"
)

// writers save a graph whose nodes are numbered from 1, in the forms that have
// no banner and must be told apart by their shape.
var writers = map[string]func(w *strings.Builder, g *graph.Graph, rng *rand.Rand){
	"edges": func(w *strings.Builder, g *graph.Graph, rng *rand.Rand) {
		eachEdge(g, rng, func(u, v uint32) { fmt.Fprintln(w, u, v) })
	},
	"weights": func(w *strings.Builder, g *graph.Graph, rng *rand.Rand) {
		eachEdge(g, rng, func(u, v uint32) { fmt.Fprintln(w, u, v, 1+rng.IntN(9)) })
	},
	"weights and times": func(w *strings.Builder, g *graph.Graph, rng *rand.Rand) {
		eachEdge(g, rng, func(u, v uint32) { fmt.Fprintf(w, "%d,%d,%d,%d\n", u, v, rng.IntN(5), 1700000000+rng.IntN(999)) })
	},
	"counts": func(w *strings.Builder, g *graph.Graph, rng *rand.Rand) {
		fmt.Fprintln(w, g.Nodes(), g.Edges())
		eachEdge(g, rng, func(u, v uint32) { fmt.Fprintln(w, u, v) })
	},
	"METIS": func(w *strings.Builder, g *graph.Graph, _ *rand.Rand) {
		fmt.Fprintln(w, g.Nodes(), g.Edges())
		writeLists(w, g, false, func(_, _ uint32) bool { return true })
	},
	"lists": func(w *strings.Builder, g *graph.Graph, _ *rand.Rand) {
		writeLists(w, g, true, func(_, _ uint32) bool { return true })
	},
	"half lists": func(w *strings.Builder, g *graph.Graph, _ *rand.Rand) {
		writeLists(w, g, true, func(u, v uint32) bool { return u < v })
	},
}

// eachEdge visits the edges in order or shuffled.
func eachEdge(g *graph.Graph, rng *rand.Rand, visit func(u, v uint32)) {
	var edges []graph.Edge
	for u := range uint32(g.Nodes()) {
		for _, v := range g.Neighbors(u) {
			if u < v {
				edges = append(edges, graph.Edge{U: u + 1, V: v + 1})
			}
		}
	}
	if rng.IntN(2) == 0 {
		rng.Shuffle(len(edges), func(i, j int) { edges[i], edges[j] = edges[j], edges[i] })
	}
	for _, e := range edges {
		visit(e.U, e.V)
	}
}

func writeLists(w *strings.Builder, g *graph.Graph, heads bool, listed func(u, v uint32) bool) {
	for u := range uint32(g.Nodes()) {
		if heads {
			fmt.Fprint(w, u+1, " ")
		}
		for _, v := range g.Neighbors(u) {
			if listed(u, v) {
				fmt.Fprint(w, v+1, " ")
			}
		}
		fmt.Fprintln(w)
	}
}

func sameEdges(in *graphfile.Input, g *graph.Graph) bool {
	numbers := in.IDs.Numbers()
	var edges []graph.Edge
	for u, id := range numbers {
		for _, v := range in.Graph.Neighbors(uint32(u)) {
			if id < 1 || max(id, numbers[v]) > int64(g.Nodes()) || numbers[v] < 1 {
				return false
			}
			edges = append(edges, graph.Edge{U: uint32(id - 1), V: uint32(numbers[v] - 1)})
		}
	}
	return reflect.DeepEqual(graph.FromEdges(g.Nodes(), edges), g)
}

// A guess may be refused, now and then, but it must never be wrong.
func TestShapesAreNeverMisread(t *testing.T) {
	rounds := 250
	if testing.Short() {
		rounds = 50
	}
	for name, write := range writers {
		t.Run(name, func(t *testing.T) {
			rng := rand.New(rand.NewPCG(1, 1))
			refused := 0
			for range rounds {
				g := indextest.Random(rng, 4<<rng.IntN(6))
				if g.Edges() < 3 {
					continue
				}
				var text strings.Builder
				write(&text, g, rng)
				if in, err := readString(t, text.String(), graphfile.Options{}); err != nil {
					refused++
				} else if !sameEdges(in, g) {
					t.Errorf("%.200q was misread as %s", text.String(), in.Sources[0].Guesses())
				}
			}
			if 5*refused > rounds {
				t.Errorf("%d of %d files were refused", refused, rounds)
			}
		})
	}
}

// The file spans many blocks, whose ends fall inside quotes.
func TestThreadsDoNotChangeTheResult(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	var text strings.Builder
	w := csv.NewWriter(&text)
	records := [][]string{{"source", "target", "note"}}
	distinct := map[[2]string]bool{}
	for i := range 60_000 {
		u, v := strconv.Itoa(rng.IntN(900)), strconv.Itoa(900+rng.IntN(900))
		if i > 30_000 && i%3 == 0 {
			v = []string{"0", "a,\"", "é"}[rng.IntN(3)] + v
		}
		distinct[[2]string{u, v}] = true
		records = append(records, []string{u, v, strings.Repeat("7,8\n\"", rng.IntN(4))})
	}
	if err := w.WriteAll(records); err != nil {
		t.Fatal(err)
	}
	good := text.String()
	bad := good + "1,\n" + strings.Repeat("2\n", 200_000)
	var first *graphfile.Input
	for _, threads := range []int{1, 2, 7} {
		in, err := readString(t, good, graphfile.Options{Threads: threads})
		if err != nil {
			t.Fatal(err)
		}
		if first == nil {
			first = in
		}
		if in.Graph.Edges() != len(distinct) || !reflect.DeepEqual(in, first) {
			t.Errorf("%d threads give another result, with %d of %d edges", threads, in.Graph.Edges(), len(distinct))
		}
		want := fmt.Sprintf("line %d: an endpoint is empty", strings.Count(good, "\n")+1)
		if _, err := readString(t, bad, graphfile.Options{Threads: threads}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%d threads: got %v, want %q", threads, err, want)
		}
	}
}

func BenchmarkRead(b *testing.B) {
	const nodes, edges = 1 << 18, 4 << 20
	for _, kind := range []struct {
		name, row string
		spread    int
		wrap      func(string) string
	}{
		{"integers", "%d %d\n", 1, strings.Clone},
		{"gzip", "%d %d\n", 1, gzipped},
		{"weighted-csv", "%d,%d,0.25\r\n", 1, strings.Clone},
		{"sparse-integers", "%d %d\n", 8000, strings.Clone},
		{"64-bit-integers", "%d %d\n", 1e12 + 1, strings.Clone},
		{"text", "user%d,user%d\n", 1, strings.Clone},
		{"quoted-text", "\"user%d\",\"user%d\"\n", 1, strings.Clone},
	} {
		b.Run(kind.name, func(b *testing.B) {
			rng := rand.New(rand.NewPCG(3, 3))
			var text strings.Builder
			for range edges {
				fmt.Fprintf(&text, kind.row, kind.spread*rng.IntN(1+rng.IntN(nodes)), kind.spread*rng.IntN(nodes))
			}
			path := writeFile(b, b.TempDir(), "graph", kind.wrap(text.String()))
			for b.Loop() {
				if _, err := graphfile.Read(b.Context(), []string{path}, graphfile.Options{}); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(edges*float64(b.N)/b.Elapsed().Seconds()/1e6, "Medges/s")
		})
	}
}
