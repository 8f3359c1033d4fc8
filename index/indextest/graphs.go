// Package indextest supports the tests of this module's packages. It has
// random graphs of awkward shapes, a brute-force reading of the definitions to
// hold fast code to, and the way to the reference data.
package indextest

import (
	"math/rand/v2"

	"github.com/cks-graph/cks/index/graph"
)

// Random returns a graph of at most the given number of nodes, made of a few
// overlapping or disjoint shapes: cliques (often of tied sizes), dense and
// sparse patches, stars, fans of triangles, strips, and bipartite blocks with
// no triangle. Nodes that no shape covers are isolated.
func Random(rng *rand.Rand, maxNodes int) *graph.Graph {
	n := 1 + rng.IntN(max(maxNodes, 1))
	var edges []graph.Edge
	size := 0
	for range 1 + rng.IntN(8) {
		if size == 0 || rng.IntN(3) > 0 {
			size = 1 + rng.IntN(1+rng.IntN(n))
		}
		nodes := rng.Perm(n)[:size]
		linked := randomShape(rng, size)
		for j, v := range nodes {
			for i, u := range nodes[:j] {
				if linked(i, j) {
					edges = append(edges, graph.Edge{U: uint32(u), V: uint32(v)})
				}
			}
		}
	}
	return graph.FromEdges(n, edges)
}

// randomShape returns a rule that says whether positions i < j are linked.
func randomShape(rng *rand.Rand, size int) func(i, j int) bool {
	density, group := rng.Float64(), 2+rng.IntN(5)
	shapes := []func(i, j int) bool{
		func(_, _ int) bool { return true },                                 // clique
		func(_, _ int) bool { return rng.Float64() < density },              // patch
		func(_, _ int) bool { return rng.IntN(size) < 3 },                   // sparse patch
		func(i, j int) bool { return rng.IntN((i+1)*(j+1)) < 2*size },       // hubs
		func(i, _ int) bool { return i == 0 },                               // star
		func(i, j int) bool { return i == 0 || (i-1)/group == (j-1)/group }, // cliques that share a node
		func(i, j int) bool { return i/group == j/group },                   // disjoint cliques
		func(i, j int) bool { return j-i <= group },                         // strip
		func(i, j int) bool { return i%2 != j%2 },                           // bipartite
	}
	return shapes[rng.IntN(len(shapes))]
}
