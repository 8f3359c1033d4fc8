package adjacency

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/internal/parallel"
	"github.com/cks-graph/cks/internal/kernel"
)

// skewed returns a graph whose low nodes are hubs, dense among themselves and sparse further out.
func skewed(rng *rand.Rand, nodes, edges int) *graph.Graph {
	node := func() uint32 { return uint32(rng.IntN(1 + nodes>>rng.IntN(16))) }
	list := make([]graph.Edge, edges)
	for i := range list {
		list[i] = graph.Edge{U: node(), V: node()}
	}
	return graph.FromEdges(nodes+1, list)
}

func TestCommonEqualsLookingUpEachKey(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	g := skewed(rng, 200_000, 40_000)
	l, err := New(parallel.Pool{Ctx: t.Context(), Threads: 2}, *g)
	if err != nil {
		t.Fatal(err)
	}
	type path struct{ row, search bool }
	paths := map[path]bool{}
	for range 5000 {
		p := l.Pair(g.Targets[rng.IntN(len(g.Targets))], g.Targets[rng.IntN(len(g.Targets))])
		paths[path{p.row.Len() > 0, p.search}] = true
		part := p.Short
		part.Start += uint32(rng.IntN(part.Len()) * rng.IntN(2))
		part.End -= uint32(rng.IntN(part.Len()) * rng.IntN(2))
		var wantLong, wantShort []uint32
		for at := part.Start; at < part.End; at++ {
			if i, ok := slices.BinarySearch(g.Targets[p.Long.Start:p.Long.End], g.Targets[at]); ok {
				wantLong, wantShort = append(wantLong, p.Long.Start+uint32(i)), append(wantShort, at)
			}
		}
		inLong, inShort := make([]uint32, part.Len()+kernel.Slack), make([]uint32, part.Len()+kernel.Slack)
		n := l.Common(&p, part, inLong, inShort)
		if !slices.Equal(inLong[:n], wantLong) || !slices.Equal(inShort[:n], wantShort) {
			t.Fatalf("part %v of %+v:\ngot  %v %v\nwant %v %v", part, p, inLong[:n], inShort[:n], wantLong, wantShort)
		}
	}
	if len(paths) < 4 || len(l.cells) > len(g.Targets) {
		t.Errorf("paths taken: %v; %d cells for %d entries", paths, len(l.cells), len(g.Targets))
	}
}
