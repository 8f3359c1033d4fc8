// Package hierarchy builds the tree of a graph's k-classes, for both
// connectivities, in one union-find pass by falling trussness.
//
// It is one step of a build. A program that holds edges and wants answers
// should call query.FromEdges or query.WriteIndex.
package hierarchy

// None is the parent of a root class.
const None = ^uint32(0)

// Tree is the forest of the k-classes of all levels: a class's parent is the
// class of a lower level that holds it. A class that stays the same over
// several levels appears once, with the highest of them.
//
// Classes are numbered in depth-first preorder, so the descendants of class c
// are c+1 up to End[c]. A home of a node is a class that touches the node
// while none of its descendants does: a class touches a node exactly if one of
// the node's homes lies in [c, End[c]). Under edge connectivity a node has at
// most one home.
type Tree struct {
	Parent []uint32 // of each class, or None
	End    []uint32 // one past the class's last descendant
	K      []uint16 // the class's level
	KeyK   []uint16 // the highest level in the class
	Size   []uint32 // the number of distinct nodes that the class touches

	// The nodes whose home is c are Members[MemberStart[c]:MemberStart[c+1]],
	// in id order. All the nodes of c are therefore
	// Members[MemberStart[c]:MemberStart[End[c]]], where a node appears once
	// for each of its homes.
	MemberStart []uint32
	Members     []uint32

	// Leaves lists the classes without descendants by (level, number). The
	// key-members of c are the nodes of Leaves[KeyStart[c]:KeyEnd[c]].
	Leaves   []uint32
	KeyStart []uint32
	KeyEnd   []uint32

	// The homes of node u are Homes[HomeStart[u]:HomeStart[u+1]], in rising order.
	HomeStart []uint32
	Homes     []uint32
}
