package generate

// Star returns node 0 joined to each of the leaves. It has no triangle.
func Star(leaves int) Edges {
	return growing(1+leaves, func(uint32) (from, to uint32) { return 0, 1 })
}

// Hubs returns nodes 0 and 1, joined to each other and to each shared
// neighbour. One edge is in every triangle, and all have trussness 3.
func Hubs(shared int) Edges {
	return growing(2+shared, func(uint32) (from, to uint32) { return 0, 2 })
}

// Clique returns nodes that are all joined. Every edge's trussness is their number.
func Clique(nodes int) Edges {
	return growing(nodes, func(u uint32) (from, to uint32) { return 0, u })
}

// Strip returns a row of triangles, each sharing an edge with the next.
// Peeling can only eat it from its two ends.
func Strip(triangles int) Edges {
	return growing(2+triangles, func(u uint32) (from, to uint32) { return max(u, 2) - 2, u })
}

// Triangles returns triangles that share no node, each a class of its own.
func Triangles(count int) Edges {
	return growing(3*count, func(u uint32) (from, to uint32) { return u - u%3, u })
}

// Deep returns a graph whose class tree, under either connectivity, is a chain
// with one class at each k from 3 to levels+2. It is a clique of levels+2 nodes
// and, for each lower k, one node joined to k-1 nodes of that clique.
func Deep(levels int) Edges {
	clique := uint32(levels + 2)
	return growing(2*levels+1, func(u uint32) (from, to uint32) {
		if u < clique {
			return 0, u
		}
		return 0, u - clique + 2
	})
}

// growing joins each node u to the earlier nodes in the half-open range that
// neighbours gives for it.
func growing(nodes int, neighbours func(u uint32) (from, to uint32)) Edges {
	return func(yield func(u, v uint32) bool) {
		for u := range uint32(nodes) {
			from, to := neighbours(u)
			for v := from; v < min(to, u); v++ {
				if !yield(v, u) {
					return
				}
			}
		}
	}
}
