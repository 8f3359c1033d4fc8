package graph_test

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/cks-graph/cks/index/graph"
)

func randomEdges(rng *rand.Rand, nodes, count int) []graph.Edge {
	edges := make([]graph.Edge, count)
	for i := range edges {
		edges[i] = graph.Edge{U: uint32(rng.IntN(1 + rng.IntN(nodes))), V: uint32(rng.IntN(nodes))}
	}
	return edges
}

func checkLists(t *testing.T, g *graph.Graph, nodes int, edges []graph.Edge) {
	t.Helper()
	lists := make([][]uint32, nodes)
	for _, e := range edges {
		if e.U != e.V {
			lists[e.U], lists[e.V] = append(lists[e.U], e.V), append(lists[e.V], e.U)
		}
	}
	if g.Nodes() != nodes || int(g.Offsets[nodes]) != len(g.Targets) {
		t.Fatalf("got %d nodes and %d entries, want %d and %d", g.Nodes(), len(g.Targets), nodes, g.Offsets[nodes])
	}
	for u, want := range lists {
		slices.Sort(want)
		if got := g.Neighbors(uint32(u)); !slices.Equal(got, slices.Compact(want)) {
			t.Fatalf("node %d has neighbours %v, want %v", u, got, want)
		}
	}
}

func TestListsAreSortedAndSimple(t *testing.T) {
	checkLists(t, graph.FromEdges(0, nil), 0, nil)
	rng := rand.New(rand.NewPCG(1, 1))
	for range 300 {
		nodes := 1 + rng.IntN(80)
		edges := randomEdges(rng, nodes, rng.IntN(600))
		checkLists(t, graph.FromEdges(nodes, edges), nodes, edges)
		blocks := slices.Collect(slices.Chunk(slices.Clone(edges), 1+rng.IntN(50)))
		g, err := graph.FromBlocks(t.Context(), nodes, blocks, 1+rng.IntN(9))
		if err != nil {
			t.Fatal(err)
		}
		checkLists(t, g, nodes, edges)
	}
}

func TestFromBlocksStops(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := graph.FromBlocks(ctx, 2, [][]graph.Edge{{{U: 0, V: 1}}}, 2); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want cancellation", err)
	}
	if _, err := graph.FromBlocks(t.Context(), graph.MaxNodes+1, nil, 1); err == nil || !strings.Contains(err.Error(), "limit") {
		t.Errorf("got %v, want the limit on nodes", err)
	}
}

func TestParseNumberAcceptsOnlyTheUsualSpelling(t *testing.T) {
	for _, id := range []string{
		"", "-", "0", "-0", "+7", "007", "7", "-7", "1e3", "7 ", "٣", "9223372036854775807", "9223372036854775808",
		"-9223372036854775808", "-9223372036854775809", "18446744073709551617", "9999999999999999999",
	} {
		want, err := strconv.ParseInt(id, 10, 64)
		usual := err == nil && strconv.FormatInt(want, 10) == id
		if got, ok := graph.ParseNumber(id); ok != usual || ok && got != want {
			t.Errorf("ParseNumber(%q) = %d, %t", id, got, ok)
		}
	}
}

func TestIDsAreSortedAndFound(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	spell := func(alphabet string, longest int) string {
		id := make([]byte, 1+rng.IntN(longest))
		for i := range id {
			id[i] = alphabet[rng.IntN(len(alphabet))]
		}
		return string(id)
	}
	for name, kind := range map[string]struct {
		numeric, numbers bool
		id               func() string
	}{
		"numbers":  {true, true, func() string { return strconv.FormatInt(int64(rng.Uint64())>>rng.IntN(64), 10) }},
		"integers": {true, false, func() string { return []string{"", "-", "+", "111111111111111"}[rng.IntN(4)] + spell("0019", 25) }},
		"text":     {false, false, func() string { return strings.Repeat("prefix", rng.IntN(4)) + spell("\x001a\xff", 12) }},
	} {
		t.Run(name, func(t *testing.T) {
			var ids []string
			for seen := map[string]bool{}; len(ids) < 5000; {
				if id := kind.id(); !seen[id] {
					seen[id], ids = true, append(ids, id)
				}
			}
			table, nodes := graph.SortIDs(ids)
			if table.Len() != len(ids) || table.Numeric() != kind.numeric || (table.Numbers() != nil) != kind.numbers {
				t.Fatalf("got %d ids, numeric %t, %d numbers", table.Len(), table.Numeric(), len(table.Numbers()))
			}
			for i, id := range ids {
				if node, ok := table.Find(id); !ok || node != nodes[i] || table.At(node) != id {
					t.Fatalf("Find(%q) = %d, %t, want %d", id, node, ok, nodes[i])
				}
				if nodes[i] > 0 && !before(table.At(nodes[i]-1), id, kind.numeric) {
					t.Fatalf("%q comes before %q", table.At(nodes[i]-1), id)
				}
			}
			for _, id := range []string{"", "absent", "055"} {
				if _, ok := table.Find(id); ok {
					t.Errorf("found %q", id)
				}
			}
		})
	}
}

func before(a, b string, numeric bool) bool {
	if numeric {
		x, _ := new(big.Int).SetString(a, 10)
		y, _ := new(big.Int).SetString(b, 10)
		if order := x.Cmp(y); order != 0 {
			return order < 0
		}
	}
	return a < b
}

func BenchmarkFromBlocks(b *testing.B) {
	const nodes, count = 1 << 18, 1 << 22
	edges := randomEdges(rand.New(rand.NewPCG(3, 3)), nodes, count)
	for b.Loop() {
		b.StopTimer()
		blocks := [][]graph.Edge{slices.Clone(edges)}
		b.StartTimer()
		if _, err := graph.FromBlocks(b.Context(), nodes, blocks, 0); err != nil {
			b.Fatal(err)
		}
	}
	b.ReportMetric(count*float64(b.N)/b.Elapsed().Seconds()/1e6, "Medges/s")
}
