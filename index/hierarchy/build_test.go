package hierarchy_test

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/cks-graph/cks/index"
	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/hierarchy"
	"github.com/cks-graph/cks/index/indextest"
	"github.com/cks-graph/cks/index/internal/parallel"
	"github.com/cks-graph/cks/index/tcp"
	"github.com/cks-graph/cks/index/trussness"
)

// trees builds g's index, and then its trees again from the forests.
func trees(t *testing.T, g *graph.Graph) (idx *index.Index, byEdges, byTriangles *hierarchy.Tree) {
	t.Helper()
	idx, err := index.Build(t.Context(), g, index.Options{})
	if err != nil {
		t.Fatal(err)
	}
	var levels []uint16
	for _, e := range idx.Graph.EdgeOf {
		levels = append(levels, idx.Trussness[e])
	}
	pool, top := parallel.Pool{Ctx: t.Context(), Threads: 2}, uint16(idx.Stats.MaxTrussness)
	if byEdges, err = hierarchy.ByEdges(pool, idx.Graph, levels, top, idx.Forests); err != nil {
		t.Fatal(err)
	}
	if byTriangles, err = hierarchy.ByTriangles(pool, idx.Graph, levels, top, idx.Forests); err != nil {
		t.Fatal(err)
	}
	return idx, byEdges, byTriangles
}

// The graph is the clique 0123, the triangle 045 that touches it at node 0, and
// the tail 06. Its nodes are already in order of falling degree.
func TestTreesOfABowTie(t *testing.T) {
	const none = hierarchy.None
	_, byEdges, byTriangles := trees(t, graph.FromEdges(7, []graph.Edge{
		{U: 0, V: 1}, {U: 0, V: 2}, {U: 0, V: 3}, {U: 1, V: 2}, {U: 1, V: 3}, {U: 2, V: 3},
		{U: 0, V: 4}, {U: 0, V: 5}, {U: 4, V: 5},
		{U: 0, V: 6},
	}))
	// Edges nest the clique in the 3-truss, and that in the whole graph.
	if want := (&hierarchy.Tree{
		Parent: []uint32{none, 0, 1}, End: []uint32{3, 3, 3},
		K: []uint16{2, 3, 4}, KeyK: []uint16{4, 4, 4}, Size: []uint32{7, 6, 4},
		MemberStart: []uint32{0, 1, 3, 7}, Members: []uint32{6, 4, 5, 0, 1, 2, 3},
		Leaves: []uint32{2}, KeyStart: []uint32{0, 0, 0}, KeyEnd: []uint32{1, 1, 1},
		HomeStart: []uint32{0, 1, 2, 3, 4, 5, 6, 7}, Homes: []uint32{2, 2, 2, 2, 1, 1, 0},
	}); !reflect.DeepEqual(byEdges, want) {
		t.Errorf("by edges:\ngot  %+v\nwant %+v", byEdges, want)
	}
	// Triangles keep the clique and the triangle apart. Node 0 has a home in each, and node 6 none.
	if want := (&hierarchy.Tree{
		Parent: []uint32{none, none}, End: []uint32{1, 2},
		K: []uint16{4, 3}, KeyK: []uint16{4, 3}, Size: []uint32{4, 3},
		MemberStart: []uint32{0, 4, 7}, Members: []uint32{0, 1, 2, 3, 0, 4, 5},
		Leaves: []uint32{1, 0}, KeyStart: []uint32{1, 0}, KeyEnd: []uint32{2, 1},
		HomeStart: []uint32{0, 2, 3, 4, 5, 6, 7, 7}, Homes: []uint32{0, 1, 0, 0, 0, 1, 1},
	}); !reflect.DeepEqual(byTriangles, want) {
		t.Errorf("by triangles:\ngot  %+v\nwant %+v", byTriangles, want)
	}
}

// classes describes each class by its level and its nodes, in an order that does not depend on their numbers.
func classes(t *hierarchy.Tree) (all [][]uint32) {
	for c, k := range t.K {
		nodes := slices.Sorted(slices.Values(t.Members[t.MemberStart[c]:t.MemberStart[t.End[c]]]))
		all = append(all, append([]uint32{uint32(k)}, slices.Compact(nodes)...))
	}
	slices.SortFunc(all, slices.Compare)
	return all
}

// plainClasses lists, as classes does, the triangle-connected sets of edges of
// each k-truss that hold an edge of trussness k.
func plainClasses(g *graph.Graph, top int) (all [][]uint32) {
	reference := indextest.NewReference(g)
	for k := 3; k <= top; k++ {
		seen := map[[2]uint32]bool{}
		var flood func(u, v uint32, nodes *[]uint32)
		flood = func(u, v uint32, nodes *[]uint32) {
			if e := [2]uint32{min(u, v), max(u, v)}; !seen[e] {
				seen[e], *nodes = true, append(*nodes, u, v)
				for _, w := range g.Neighbors(u) {
					if min(reference.Trussness(u, w), reference.Trussness(v, w)) >= k {
						flood(u, w, nodes)
						flood(v, w, nodes)
					}
				}
			}
		}
		for u := range uint32(g.Nodes()) {
			for _, v := range g.Neighbors(u) {
				var nodes []uint32
				if reference.Trussness(u, v) == k {
					flood(u, v, &nodes)
				}
				if slices.Sort(nodes); nodes != nil {
					all = append(all, append([]uint32{uint32(k)}, slices.Compact(nodes)...))
				}
			}
		}
	}
	slices.SortFunc(all, slices.Compare)
	return all
}

func TestEveryClassIsThereOnce(t *testing.T) {
	for seed := range uint64(150) {
		idx, byEdges, byTriangles := trees(t, indextest.Random(rand.New(rand.NewPCG(seed, 6)), 40))
		want := plainClasses(&idx.Graph.Graph, idx.Stats.MaxTrussness)
		if !reflect.DeepEqual(classes(idx.TriangleTree), want) || !reflect.DeepEqual(classes(byTriangles), want) {
			t.Fatalf("seed %d: the classes by triangles are not %v", seed, want)
		}
		if !reflect.DeepEqual(classes(byEdges), classes(idx.EdgeTree)) {
			t.Fatalf("seed %d: the classes by edges differ from the build's", seed)
		}
	}
}

// A node's subtrees are numbered in 16 bits, unless it has as many as this hub.
func TestAHubOfVeryManyTriangles(t *testing.T) {
	const triangles = 1<<16 + 5
	var edges []graph.Edge
	for v := uint32(1); v < 2*triangles; v += 2 {
		edges = append(edges, graph.Edge{V: v}, graph.Edge{V: v + 1}, graph.Edge{U: v, V: v + 1})
	}
	found, err := index.BuildTree(t.Context(), graph.FromEdges(2*triangles+1, edges), true)
	if err != nil {
		t.Fatal(err)
	}
	if tree := found.TriangleTree; len(tree.K) != triangles || tree.HomeStart[1] != triangles || slices.Min(tree.Size) != 3 || slices.Max(tree.Size) != 3 {
		t.Errorf("%d classes, of which the hub is at home in %d", len(tree.K), tree.HomeStart[1])
	}
}

func TestMissingPartsAreErrors(t *testing.T) {
	if _, err := hierarchy.ByEdges(parallel.Pool{}, nil, nil, 0, nil); err == nil {
		t.Error("nothing: no error")
	}
	if _, err := hierarchy.ByTriangles(parallel.Pool{}, &trussness.Ranked{}, nil, 0, &tcp.Forests{}); err == nil {
		t.Error("zero values: no error")
	}
}
