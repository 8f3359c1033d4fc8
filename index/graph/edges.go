package graph

import "slices"

// Edge is a pair of nodes, in either order.
type Edge struct{ U, V uint32 }

// FromEdges returns the graph of the given edges, whose endpoints must be
// below nodes. Repeated edges merge and self-loops are dropped.
func FromEdges(nodes int, edges []Edge) *Graph {
	entries := make([]uint64, 0, 2*len(edges))
	for _, e := range edges {
		if e.U != e.V {
			entries = append(entries, uint64(e.U)<<32|uint64(e.V), uint64(e.V)<<32|uint64(e.U))
		}
	}
	slices.Sort(entries)
	entries = slices.Compact(entries)
	g := &Graph{Offsets: make([]uint32, nodes+1), Targets: make([]uint32, len(entries))}
	for i, entry := range entries {
		g.Offsets[entry>>32+1]++
		g.Targets[i] = uint32(entry)
	}
	for u := range nodes {
		g.Offsets[u+1] += g.Offsets[u]
	}
	return g
}
