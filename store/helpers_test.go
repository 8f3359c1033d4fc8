package store

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/cks-graph/cks/index"
	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/graphfile"
)

func must(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

func wantError(t *testing.T, err, kind error, text string) {
	t.Helper()
	if !errors.Is(err, kind) || !strings.Contains(err.Error(), text) {
		t.Errorf("got %v, want %v with %q", err, kind, text)
	}
}

// built is a graph and its index in memory.
type built struct {
	in  *graphfile.Input
	idx *index.Index
}

func build(tb testing.TB, in *graphfile.Input, level index.Level) built {
	tb.Helper()
	idx, err := index.Build(tb.Context(), in.Graph, index.Options{Level: level})
	must(tb, err)
	return built{in, idx}
}

// numbered gives the nodes the ids 0, 1, 2 and so on.
func numbered(g *graph.Graph) *graphfile.Input {
	numbers := make([]int64, g.Nodes())
	for i := range numbers {
		numbers[i] = int64(i)
	}
	return &graphfile.Input{Graph: g, IDs: graph.NumberIDs(numbers)}
}

// randomText is short and from few letters, so that prefixes and case collide.
func randomText(rng *rand.Rand) string {
	letters := []string{"a", "A", "b", "B", "é", "É", "σ", "Σ", "ς", "1", "\x00", "\xff", "a long run "}
	var text strings.Builder
	for range rng.IntN(5) {
		text.WriteString(letters[rng.IntN(len(letters))])
	}
	return text.String()
}

// labelled gives the nodes random ids of one of three kinds, and often names.
func labelled(rng *rand.Rand, g *graph.Graph) *graphfile.Input {
	newID := []func() string{
		func() string { return strconv.FormatInt(int64(rng.Uint64())>>rng.IntN(64), 10) },
		func() string { return fmt.Sprintf("%0*d", rng.IntN(5), rng.IntN(2*g.Nodes())) },
		func() string { return randomText(rng) + randomText(rng) + "b" },
	}[rng.IntN(3)]
	seen, ids := map[string]bool{}, []string{}
	for len(ids) < g.Nodes() {
		if id := newID(); !seen[id] {
			seen[id], ids = true, append(ids, id)
		}
	}
	in := &graphfile.Input{Graph: g}
	in.IDs, _ = graph.SortIDs(ids)
	if rng.IntN(3) > 0 {
		for range ids {
			in.Names = append(in.Names, randomText(rng))
		}
	}
	return in
}

// groups returns a graph of overlapping dense groups, with some 8 edges a node.
func groups(seed uint64, nodes int) *graph.Graph {
	rng := rand.New(rand.NewPCG(seed, 0))
	var edges []graph.Edge
	for len(edges) < 8*nodes {
		members := make([]uint32, 2+rng.IntN(1+rng.IntN(20)))
		for j := range members {
			members[j] = uint32(rng.IntN(1 + rng.IntN(nodes)))
			for _, u := range members[:j] {
				if rng.IntN(10) > 0 {
					edges = append(edges, graph.Edge{U: u, V: members[j]})
				}
			}
		}
	}
	return graph.FromEdges(nodes, edges)
}

func (b built) writeTo(tb testing.TB, path string) Info {
	tb.Helper()
	w, err := Create(path, Options{})
	must(tb, err)
	info, err := w.Commit(tb.Context(), b.in, b.idx)
	must(tb, err)
	return info
}

func (b built) write(tb testing.TB) string {
	tb.Helper()
	path := filepath.Join(tb.TempDir(), "graph.cks")
	b.writeTo(tb, path)
	return path
}

func open(tb testing.TB, path string) *Reader {
	tb.Helper()
	r, err := Open(path)
	must(tb, err)
	tb.Cleanup(func() { must(tb, r.Close()) })
	return r
}

// rounds returns the number of random cases to try.
func rounds(n int) int {
	if testing.Short() {
		return n / 10
	}
	return n
}
