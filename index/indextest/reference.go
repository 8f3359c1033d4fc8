package indextest

import (
	"maps"
	"slices"

	"github.com/cks-graph/cks/index/graph"
)

// Reference answers by brute force, straight from the definitions. It suits
// graphs of up to some hundred nodes.
type Reference struct {
	g         *graph.Graph
	trussness map[graph.Edge]int
}

// Answer is the result of a query. K is 0 if there is no community. The lists
// are in rising order.
type Answer struct {
	K, KeyK    int
	Community  []uint32
	KeyMembers []uint32
}

func edge(u, v uint32) graph.Edge { return graph.Edge{U: min(u, v), V: max(u, v)} }

// NewReference finds the k-truss of g for every k.
func NewReference(g *graph.Graph) *Reference {
	r := &Reference{g: g, trussness: map[graph.Edge]int{}}
	truss := map[graph.Edge]bool{}
	for u := range uint32(g.Nodes()) {
		for _, v := range g.Neighbors(u) {
			truss[edge(u, v)] = true
		}
	}
	for k := 2; len(truss) > 0; k++ {
		for before := -1; before != len(truss); {
			before = len(truss)
			maps.DeleteFunc(truss, func(e graph.Edge, _ bool) bool {
				return len(r.apexes(e, func(f graph.Edge) bool { return truss[f] })) < k-2
			})
		}
		for e := range truss {
			r.trussness[e] = k
		}
	}
	return r
}

// apexes returns the third nodes of the triangles on e whose other edges are kept.
func (r *Reference) apexes(e graph.Edge, kept func(graph.Edge) bool) []uint32 {
	var found []uint32
	for _, w := range r.g.Neighbors(e.U) {
		if w != e.V && kept(edge(e.U, w)) && kept(edge(e.V, w)) {
			found = append(found, w)
		}
	}
	return found
}

// Trussness returns the trussness of the edge uv, or 0 if there is no such edge.
func (r *Reference) Trussness(u, v uint32) int { return r.trussness[edge(u, v)] }

// Support returns the number of triangles on the edge uv.
func (r *Reference) Support(u, v uint32) int {
	return len(r.apexes(edge(u, v), func(f graph.Edge) bool { return r.trussness[f] > 0 }))
}

// classes returns the edges of each k-class that touches node q.
func (r *Reference) classes(q uint32, k int, byTriangles bool) [][]graph.Edge {
	inTruss := func(e graph.Edge) bool { return r.trussness[e] >= k }
	seen := map[graph.Edge]bool{}
	var classes [][]graph.Edge
	for _, start := range r.g.Neighbors(q) {
		var class []graph.Edge
		add := func(u, v uint32) {
			if e := edge(u, v); inTruss(e) && !seen[e] {
				seen[e] = true
				class = append(class, e)
			}
		}
		add(q, start)
		for i := 0; i < len(class); i++ { //nolint:intrange // the class grows as it is read
			e := class[i]
			for _, u := range []uint32{e.U, e.V} {
				next := r.g.Neighbors(u)
				if byTriangles {
					next = r.apexes(e, inTruss)
				}
				for _, w := range next {
					add(u, w)
				}
			}
		}
		if class != nil {
			classes = append(classes, class)
		}
	}
	return classes
}

// Search answers a query under edge connectivity, or triangle connectivity if
// byTriangles is set.
func (r *Reference) Search(query []uint32, byTriangles bool) Answer {
	lowest, highest := 2, 0
	if byTriangles {
		lowest = 3
	}
	for _, v := range r.g.Neighbors(query[0]) {
		highest = max(highest, r.Trussness(query[0], v))
	}
	for k := highest; k >= lowest; k-- {
		var community []graph.Edge
		for _, class := range r.classes(query[0], k, byTriangles) {
			nodes := endpoints(class)
			if !slices.ContainsFunc(query, func(q uint32) bool { return !slices.Contains(nodes, q) }) {
				community = append(community, class...)
			}
		}
		if community == nil {
			continue
		}
		a := Answer{K: k, Community: endpoints(community)}
		for _, e := range community {
			a.KeyK = max(a.KeyK, r.trussness[e])
		}
		a.KeyMembers = endpoints(slices.DeleteFunc(community, func(e graph.Edge) bool { return r.trussness[e] < a.KeyK }))
		return a
	}
	return Answer{}
}

func endpoints(edges []graph.Edge) []uint32 {
	var nodes []uint32
	for _, e := range edges {
		nodes = append(nodes, e.U, e.V)
	}
	slices.Sort(nodes)
	return slices.Compact(nodes)
}
