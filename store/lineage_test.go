package store

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/cks-graph/cks/index"
	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/indextest"
)

func digestOf(b built) string {
	g := b.idx.Graph
	return contentDigest(b.in.IDs, g.Original, g.Offsets, g.Targets)
}

func TestDigestTellsGraphsApart(t *testing.T) {
	rng := rand.New(rand.NewPCG(14, 1))
	digests, contents := map[string]string{}, map[string]string{}
	for round := range rounds(2000) {
		in := numbered(indextest.Random(rng, 6))
		if round%4 == 0 {
			in = labelled(rng, in.Graph)
		}
		content := ""
		for u := range uint32(in.Graph.Nodes()) {
			content += fmt.Sprintf("%q%v", in.IDs.At(u), in.Graph.Neighbors(u))
		}
		digest := digestOf(build(t, in, []index.Level{index.Exact, index.Bounds}[round%2]))
		if earlier, ok := digests[content]; ok && earlier != digest {
			t.Fatalf("%s has the digests %s and %s", content, earlier, digest)
		}
		if other, ok := contents[digest]; ok && other != content {
			t.Fatalf("%s and %s share a digest", content, other)
		}
		digests[content], contents[digest] = digest, content
	}
}

// A release that hashed otherwise would report a change where there was none.
func TestDigestIsStable(t *testing.T) {
	path := numbered(graph.FromEdges(4, []graph.Edge{{U: 0, V: 1}, {U: 1, V: 2}}))
	if got, want := digestOf(build(t, path, index.Exact)), "7a6c40271d15411d1c22105635483964"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
