package generate_test

import (
	"context"
	"errors"
	"io"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/cks-graph/cks/bench/internal/generate"
	"github.com/cks-graph/cks/index"
	"github.com/cks-graph/cks/index/graph"
)

func collect(t *testing.T, edges generate.Edges) (nodes int, list []graph.Edge) {
	t.Helper()
	for u, v := range edges {
		if u == v {
			t.Fatalf("self-loop at node %d", u)
		}
		nodes = max(nodes, int(u)+1, int(v)+1)
		list = append(list, graph.Edge{U: u, V: v})
	}
	return nodes, list
}

func stats(t *testing.T, edges generate.Edges) index.Stats {
	t.Helper()
	built, err := index.Build(t.Context(), graph.FromEdges(collect(t, edges)), index.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return built.Stats
}

func TestShapes(t *testing.T) {
	for name, c := range map[string]struct {
		edges            generate.Edges
		nodes, maxDegree int
		triangles        int64
		byTrussness      map[int]int
	}{
		"star":      {generate.Star(9), 10, 9, 0, map[int]int{2: 9}},
		"hubs":      {generate.Hubs(9), 11, 10, 9, map[int]int{3: 19}},
		"clique":    {generate.Clique(9), 9, 8, 84, map[int]int{9: 36}},
		"strip":     {generate.Strip(9), 11, 4, 9, map[int]int{3: 19}},
		"triangles": {generate.Triangles(9), 27, 2, 9, map[int]int{3: 27}},
		"deep":      {generate.Deep(4), 9, 8, 30, map[int]int{3: 2, 4: 3, 5: 4, 6: 15}},
		"shallow":   {generate.Deep(1), 3, 2, 1, map[int]int{3: 3}},
	} {
		got := stats(t, c.edges)
		byTrussness := maps.Collect(slices.All(got.EdgesByTrussness))
		maps.DeleteFunc(byTrussness, func(_, edges int) bool { return edges == 0 })
		if got.Nodes != c.nodes || got.MaxDegree != c.maxDegree || got.Triangles != c.triangles || !maps.Equal(byTrussness, c.byTrussness) {
			t.Errorf("%s: got %+v, want %+v", name, got, c)
		}
	}
}

func TestSeedDecidesTheGraph(t *testing.T) {
	for name, seeded := range map[string]func(seed uint64) generate.Edges{
		"rmat":   func(seed uint64) generate.Edges { return generate.RMAT(8, seed) },
		"social": func(seed uint64) generate.Edges { return generate.Social(100, seed) },
	} {
		edges := seeded(1)
		_, first := collect(t, edges)
		if _, again := collect(t, edges); !slices.Equal(first, again) {
			t.Errorf("%s: a second pass gave other edges", name)
		}
		if _, other := collect(t, seeded(2)); slices.Equal(first, other) {
			t.Errorf("%s: another seed gave the same edges", name)
		}
	}
}

// The busiest row and column each take a share (a+b)^scale of the draws, and
// the dropped diagonal (a+d)^scale. With b = c, these fix all four quadrants.
func TestRMATFollowsItsProbabilities(t *testing.T) {
	const scale, seeds = 5, 400
	var hubRow, hubColumn, kept float64
	hubs := map[int]bool{}
	for seed := range uint64(seeds) {
		var rows, columns [1 << scale]float64
		for u, v := range generate.RMAT(scale, seed) {
			rows[u]++
			columns[v]++
			kept++
		}
		hub := slices.Index(rows[:], slices.Max(rows[:]))
		hubs[hub] = true
		hubRow += rows[hub]
		hubColumn += columns[hub]
	}
	draws := float64(seeds * 16 << scale)
	hubShare := math.Pow(0.76, scale) - math.Pow(0.57, scale)
	for name, share := range map[string][2]float64{
		"hub's row":    {hubRow / draws, hubShare},
		"hub's column": {hubColumn / draws, hubShare},
		"diagonal":     {1 - kept/draws, math.Pow(0.62, scale)},
	} {
		if math.Abs(share[0]-share[1]) > 0.004 {
			t.Errorf("the %s has %.4f of the draws, want %.4f", name, share[0], share[1])
		}
	}
	if len(hubs) != 1<<scale {
		t.Errorf("the hub took only %d ids, so they are not shuffled", len(hubs))
	}
}

func TestSocialIsDenseAndHeavyTailed(t *testing.T) {
	const nodes = 5000
	got := stats(t, generate.Social(nodes, 1))
	if got.Nodes != nodes || got.Edges < 35*nodes || got.Edges > 40*nodes {
		t.Errorf("got %d nodes and %d edges, want %d nodes with 35 to 40 edges each", got.Nodes, got.Edges, nodes)
	}
	if mean := 2 * got.Edges / nodes; got.MaxDegree < 10*mean {
		t.Errorf("the largest degree is %d, against a mean of %d", got.MaxDegree, mean)
	}
	if got.Triangles < 5*int64(got.Edges) || got.MaxTrussness < 30 {
		t.Errorf("got %d triangles and trussness up to %d, too few for dense groups", got.Triangles, got.MaxTrussness)
	}
}

// The runtime panics if a generator yields again after a break.
func TestGeneratorsStopWhenAsked(t *testing.T) {
	for _, edges := range []generate.Edges{generate.RMAT(6, 1), generate.Social(100, 1), generate.Clique(9)} {
		_, all := collect(t, edges)
		for _, want := range []int{1, len(all) - 1} {
			got := 0
			for range edges {
				if got++; got == want {
					break
				}
			}
			if got != want {
				t.Errorf("got %d edges, want %d", got, want)
			}
		}
	}
}

func TestWriteSpansBuffers(t *testing.T) {
	const leaves = 100_000
	var text strings.Builder
	lines, err := generate.Write(t.Context(), &text, generate.Star(leaves))
	if err != nil || lines != leaves || strings.Count(text.String(), "\n") != leaves {
		t.Fatalf("got %d lines, error %v", lines, err)
	}
	if !strings.HasPrefix(text.String(), "0 1\n0 2\n") || !strings.HasSuffix(text.String(), "\n0 100000\n") {
		t.Error("the first or last line is wrong")
	}
}

func TestWriteStopsOnFailure(t *testing.T) {
	reader, closed := io.Pipe()
	reader.Close()
	for _, leaves := range []int{1, 1e9} {
		if _, err := generate.Write(t.Context(), closed, generate.Star(leaves)); !errors.Is(err, io.ErrClosedPipe) {
			t.Errorf("%d leaves into a closed pipe: got %v", leaves, err)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := generate.Write(ctx, io.Discard, generate.Star(1e9)); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: got %v", err)
	}
}
