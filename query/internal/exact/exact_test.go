package exact_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/internal/stored/model"
	"github.com/cks-graph/cks/query/internal/exact"
	"github.com/cks-graph/cks/query/internal/local"
)

// tiny is a 4-clique 0123, a triangle 124 on its edge 12, a triangle 056 at its
// node 0, a bridge 6-7, and the lone node 8.
func tiny(t *testing.T, byTriangles bool) *local.Graph {
	t.Helper()
	var edges []graph.Edge
	for _, e := range [][2]uint32{{0, 1}, {0, 2}, {0, 3}, {1, 2}, {1, 3}, {2, 3}, {1, 4}, {2, 4}, {0, 5}, {0, 6}, {5, 6}, {6, 7}} {
		edges = append(edges, graph.Edge{U: e[0], V: e[1]})
	}
	m := model.Truss
	if byTriangles {
		m = model.TrussByTriangles
	}
	g, err := local.Solve(t.Context(), graph.FromEdges(9, edges), m)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func apply(f func(uint32) uint32, list []uint32) (mapped []uint32) {
	for _, u := range list {
		mapped = append(mapped, f(u))
	}
	slices.Sort(mapped)
	return mapped
}

func TestCommunities(t *testing.T) {
	for _, test := range []struct {
		byTriangles bool
		query       []uint32
		k           uint16 // 0 for the highest
		want        string // k, key_k, members and key-members
	}{
		{false, []uint32{3}, 0, "4 4 [0 1 2 3] [0 1 2 3]"},
		{false, []uint32{5}, 0, "3 4 [0 1 2 3 4 5 6] [0 1 2 3]"},
		{false, []uint32{3, 7}, 0, "2 4 [0 1 2 3 4 5 6 7] [0 1 2 3]"},
		{false, []uint32{3}, 3, "3 4 [0 1 2 3 4 5 6] [0 1 2 3]"},
		{false, []uint32{5}, 4, "0 0 [] []"},
		{false, []uint32{8}, 0, "0 0 [] []"},
		{true, []uint32{5}, 0, "3 3 [0 5 6] [0 5 6]"},
		{true, []uint32{0}, 0, "4 4 [0 1 2 3] [0 1 2 3]"},
		{true, []uint32{0}, 3, "3 4 [0 1 2 3 4 5 6] [0 1 2 3]"},
		{true, []uint32{0, 4}, 0, "3 4 [0 1 2 3 4] [0 1 2 3]"},
		{true, []uint32{4, 5}, 0, "0 0 [] []"},
		{true, []uint32{4, 5}, 3, "0 0 [] []"},
	} {
		ctx, g := t.Context(), tiny(t, test.byTriangles)
		nodes := apply(g.NodeAt, test.query)
		c, _ := exact.Find(ctx, g, g.Tree(), nodes)
		traversal, _ := exact.Traverse(ctx, tiny(t, true), nodes)
		if test.k > 0 {
			c, _ = exact.FindAt(ctx, g, g.Tree(), nodes, test.k)
			traversal, _ = exact.TraverseAt(ctx, tiny(t, true), nodes, max(test.k, 3))
		}
		members, _ := c.Members(ctx)
		keyMembers, _ := c.KeyMembers(ctx)
		if size, _ := c.Size(ctx, nil); fmt.Sprint(c.K, c.KeyK, members, keyMembers) != test.want || size != len(members) {
			t.Errorf("%+v: the look-up gives %v, of size %d", test, fmt.Sprint(c.K, c.KeyK, members, keyMembers), size)
		}
		got := fmt.Sprint(traversal.K, traversal.KeyK, apply(g.Order, traversal.Members), apply(g.Order, traversal.KeyMembers))
		if test.byTriangles && got != test.want {
			t.Errorf("%+v: the traversal gives %s", test, got)
		}
	}
}

func TestLevelsAndPeaks(t *testing.T) {
	for byTriangles, want := range map[bool]string{
		false: "[{4 4 4} {3 4 7} {2 4 8}] 4 [0 1 2 3]",
		true:  "[{4 4 4} {3 4 7}] 4 [0 1 2 3] 3 [0 5 6]",
	} {
		g := tiny(t, byTriangles)
		levels, _ := exact.Levels(t.Context(), g, g.Tree(), []uint32{g.NodeAt(0)}, nil)
		peaks, _ := exact.Peaks(t.Context(), g, g.Tree(), 5)
		got := fmt.Sprint(levels)
		for _, peak := range peaks {
			members, _ := peak.Members(t.Context())
			got += fmt.Sprint(" ", peak.K, members)
		}
		if got != want {
			t.Errorf("by triangles %v: got %s, want %s", byTriangles, got, want)
		}
	}
}
