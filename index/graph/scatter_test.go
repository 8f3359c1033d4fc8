package graph

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
)

func TestBatchedWritesGiveTheSameGraph(t *testing.T) {
	defer func(values int) { cachedValues = values }(cachedValues)
	rng := rand.New(rand.NewPCG(1, 8))
	for _, nodes := range []int{1, 30, 700} {
		edges := make([]Edge, 3*pieceEdges)
		for i := range edges {
			edges[i] = Edge{uint32(rng.IntN(nodes)), uint32(rng.IntN(nodes))}
		}
		cachedValues = 1 << 30
		want := FromEdges(nodes, edges)
		cachedValues = 0
		if got, err := FromBlocks(t.Context(), nodes, [][]Edge{slices.Clone(edges)}, 2); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%d nodes: the graphs differ, %v", nodes, err)
		}
	}
}

func TestAnEndpointThatIsNoNodeIsAnError(t *testing.T) {
	if _, err := FromBlocks(t.Context(), 3, [][]Edge{{{0, 1}, {1, 1007}}}, 1); err == nil {
		t.Error("no error")
	}
}
