// Package tcp builds the TCP index of Huang et al. (SIGMOD 2014): for each
// node x, a maximum spanning forest over x's neighbours, in which the pair
// (y,z) weighs the least trussness of the edges xy, xz and yz.
package tcp

// Forests holds every node's forest, rooted, with one element for each
// adjacency entry of the graph.
type Forests struct {
	// Parent is the position, within x's own list, of the parent of the
	// entry's neighbour in x's forest. A root holds its own position.
	Parent []uint32
	// Weight is the weight of the link to the parent: at least 3, at most the
	// trussness of the entry's edge and usually equal to it. It is 0 for a root.
	Weight []uint16
}
