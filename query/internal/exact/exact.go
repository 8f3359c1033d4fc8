// Package exact finds a query's community in a graph whose classes are known,
// in two independent ways: by look-up in a class tree, and by traversal of the
// TCP forests. The graph may be a stored index or a subgraph solved in memory.
//
// Its values borrow the graph, and last no longer than it does.
package exact

// Graph is a graph with its forests. store.View is one, and
// documents the methods.
type Graph interface {
	Nodes() int
	Order(node uint32) uint32
	NodeAt(order uint32) uint32
	Degree(node uint32) uint32
	AppendNeighbors(dst []uint32, node uint32, limit int) []uint32
	AppendForest(parents []uint32, weights []uint16, node uint32) ([]uint32, []uint16)
}

// Tree is a graph's classes under one connectivity. store.Tree is one, and
// documents the methods.
type Tree interface {
	Parent(class uint32) uint32
	End(class uint32) uint32
	K(class uint32) uint16
	KeyK(class uint32) uint16
	Size(class uint32) uint32
	Homes(node uint32) (lo, hi uint32)
	Home(i uint32) uint32
	Leaves() int
	Leaf(i int) uint32
	KeyLeaves(class uint32) (lo, hi int)
	AppendHomes(dst []uint32, node uint32) []uint32
	AppendMembers(dst []uint32, class uint32) []uint32
	AppendKeyMembers(dst []uint32, class uint32) []uint32
}
