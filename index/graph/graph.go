// Package graph holds an undirected simple graph as compact adjacency arrays,
// and the table of its nodes' ids.
//
// Nodes are numbered from 0. Ids are opaque text and live apart from the
// arrays, in [IDs], so that no algorithm handles a string.
package graph

// The largest graph that 32-bit arrays hold. Below MaxEdges, both entries of
// every edge have a 32-bit position, and every trussness fits 16 bits, since a
// k-truss has at least k(k-1)/2 edges.
const (
	MaxNodes = 2_000_000_000
	MaxEdges = 2_147_000_000
)

// Graph is an undirected simple graph. Each edge has two entries in Targets,
// one in the list of each endpoint.
type Graph struct {
	// Offsets has one element more than there are nodes. The list of node u is
	// Targets[Offsets[u]:Offsets[u+1]].
	Offsets []uint32
	// Targets holds every node's neighbours, each list in rising order.
	Targets []uint32
}

// Nodes returns the number of nodes.
func (g *Graph) Nodes() int { return len(g.Offsets) - 1 }

// Edges returns the number of edges.
func (g *Graph) Edges() int { return len(g.Targets) / 2 }

// Degree returns the number of u's neighbours.
func (g *Graph) Degree(u uint32) uint32 { return g.Offsets[u+1] - g.Offsets[u] }

// Neighbors returns u's neighbours in rising order. The slice is the graph's own.
func (g *Graph) Neighbors(u uint32) []uint32 { return g.Targets[g.Offsets[u]:g.Offsets[u+1]] }
