package walk

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/indextest"
	"github.com/cks-graph/cks/query/walk/internal/link"
	"github.com/cks-graph/cks/query/walk/internal/source"
)

// Two nodes have a path at level k if and only if their level together is k or
// more. The near end is kept from one far end to the next, and half of the quick
// tests cannot tell.
func TestPathsAreFoundJustWhereAClassIsShared(t *testing.T) {
	var lists link.Lists
	var paths link.Finder
	outcomes := map[link.Outcome]int{}
	eachRandom(t, 150, 50, func(seed int, rng *rand.Rand, g Graph, plain *graph.Graph) {
		var r source.Reader
		r.Start(t.Context(), toSource(g), math.MaxInt64)
		ref := indextest.NewReference(plain)
		for range 4 {
			near, kind := uint32(rng.IntN(g.Nodes())), link.Kind(rng.IntN(2))
			byTriangles := kind == link.ByTriangles
			k := ref.Search([]uint32{near}, byTriangles).K - rng.IntN(2)
			if k < 3 {
				continue
			}
			lists.Reset(&r, k)
			paths.Reset(&lists, kind, func(u, v uint32, thorough bool) link.Verdict {
				switch {
				case !thorough && rng.IntN(2) == 0:
					return link.Unknown
				case ref.Trussness(u, v) >= k:
					return link.In
				}
				return link.Out
			})
			paths.AddNode(link.Near, near)
			for _, far := range rng.Perm(g.Nodes())[:min(g.Nodes(), 6)] {
				if uint32(far) == near {
					continue
				}
				paths.ClearFar()
				paths.AddNode(link.Far, uint32(far))
				got, together := paths.Search(math.MaxInt64), ref.Search([]uint32{near, uint32(far)}, byTriangles).K
				if outcomes[got]++; got == link.GaveUp || (got == link.Met) != (together >= k) || lists.Doubtful {
					t.Fatalf("seed %d, kind %d: from %d to %d at level %d got outcome %d; they are together at %d", seed, kind, near, far, k, got, together)
				}
			}
		}
	})
	if len(outcomes) != 3 {
		t.Errorf("some outcome never came up: %v", outcomes)
	}
}
