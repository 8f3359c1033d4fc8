package exact

import (
	"iter"
	"slices"

	"github.com/cks-graph/cks/index/graph"
)

// subgraph is a set of numbered edges over all the nodes of a graph.
type subgraph struct {
	graph.Graph
	edgeOf []uint32     // of each entry of Targets
	edges  []graph.Edge // U < V, in rising order
}

// wholeGraph numbers the edges of g. The result's entries are in g's order.
func wholeGraph(g *graph.Graph) *subgraph {
	edges := make([]graph.Edge, 0, g.Edges())
	for u := range uint32(g.Nodes()) {
		for _, v := range g.Neighbors(u) {
			if u < v {
				edges = append(edges, graph.Edge{U: u, V: v})
			}
		}
	}
	return newSubgraph(g.Nodes(), edges)
}

// newSubgraph needs edges with U < V in rising order, which fills each list in
// rising order with no sorting.
func newSubgraph(nodes int, edges []graph.Edge) *subgraph {
	s := &subgraph{edges: edges, edgeOf: make([]uint32, 2*len(edges))}
	s.Offsets, s.Targets = make([]uint32, nodes+1), make([]uint32, 2*len(edges))
	for _, e := range edges {
		s.Offsets[e.U+1]++
		s.Offsets[e.V+1]++
	}
	for u := range nodes {
		s.Offsets[u+1] += s.Offsets[u]
	}
	next := slices.Clone(s.Offsets)
	for i, e := range edges {
		s.Targets[next[e.U]], s.edgeOf[next[e.U]] = e.V, uint32(i)
		s.Targets[next[e.V]], s.edgeOf[next[e.V]] = e.U, uint32(i)
		next[e.U]++
		next[e.V]++
	}
	return s
}

// edgesAt returns the edges that lead to u's neighbours.
func (s *subgraph) edgesAt(u uint32) []uint32 { return s.edgeOf[s.Offsets[u]:s.Offsets[u+1]] }

// filter returns the edges that keep accepts, in rising order.
func (s *subgraph) filter(keep func(e uint32) bool) []graph.Edge {
	var kept []graph.Edge
	for e, ends := range s.edges {
		if keep(uint32(e)) {
			kept = append(kept, ends)
		}
	}
	return kept
}

// pick returns the edges of a set, which may be nil, in rising order.
func (s *subgraph) pick(set []bool) []graph.Edge {
	if set == nil {
		return nil
	}
	return s.filter(func(e uint32) bool { return set[e] })
}

// supports counts each edge's triangles. The endpoint of larger degree marks
// its neighbours, so an edge costs the smaller degree.
func (s *subgraph) supports() []uint32 {
	support := make([]uint32, len(s.edges))
	marked := make([]uint8, s.Nodes())
	for u := range uint32(s.Nodes()) {
		for _, v := range s.Neighbors(u) {
			marked[v] = 1
		}
		for i, v := range s.Neighbors(u) {
			if du, dv := s.Degree(u), s.Degree(v); dv > du || dv == du && v > u {
				continue
			}
			var common uint32
			for _, w := range s.Neighbors(v) {
				common += uint32(marked[w])
			}
			support[s.edgesAt(u)[i]] = common
		}
		for _, v := range s.Neighbors(u) {
			marked[v] = 0
		}
	}
	return support
}

// searchRatio is how many times longer one list must be than the other for
// binary search in it to beat a merge.
const searchRatio = 16

// triangles yields the other two edges of each triangle on edge e.
func (s *subgraph) triangles(e uint32) iter.Seq2[uint32, uint32] {
	return func(yield func(uint32, uint32) bool) {
		u, v := s.edges[e].U, s.edges[e].V
		if s.Degree(u) > s.Degree(v) {
			u, v = v, u
		}
		short, long := s.Neighbors(u), s.Neighbors(v)
		search := len(long) > searchRatio*len(short)
		j := 0
		for i, w := range short {
			if search {
				skip, _ := slices.BinarySearch(long[j:], w)
				j += skip
			}
			for j < len(long) && long[j] < w {
				j++
			}
			if j == len(long) || long[j] == w && !yield(s.edgesAt(u)[i], s.edgesAt(v)[j]) {
				return
			}
		}
	}
}
