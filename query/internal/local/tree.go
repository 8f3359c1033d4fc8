package local

import (
	"slices"

	"github.com/cks-graph/cks/index/hierarchy"
)

// Tree reads a [hierarchy.Tree] as store.Tree reads a stored one.
type Tree struct {
	classes *hierarchy.Tree
	order   []uint32 // of each node
}

// Parent returns the class that holds c, or [hierarchy.None].
func (t *Tree) Parent(c uint32) uint32 { return t.classes.Parent[c] }

// End returns the class after the last descendant of c.
func (t *Tree) End(c uint32) uint32 { return t.classes.End[c] }

// K returns the level of c.
func (t *Tree) K(c uint32) uint16 { return t.classes.K[c] }

// KeyK returns the largest trussness in c.
func (t *Tree) KeyK(c uint32) uint16 { return t.classes.KeyK[c] }

// Size returns the number of nodes that c touches.
func (t *Tree) Size(c uint32) uint32 { return t.classes.Size[c] }

// Homes returns the range of a node's homes.
func (t *Tree) Homes(node uint32) (lo, hi uint32) {
	return t.classes.HomeStart[node], t.classes.HomeStart[node+1]
}

// Home returns one home from a range that Homes has given.
func (t *Tree) Home(i uint32) uint32 { return t.classes.Homes[i] }

// Leaves returns the number of classes that have no descendant.
func (t *Tree) Leaves() int { return len(t.classes.Leaves) }

// Leaf returns one of those classes, in order of level.
func (t *Tree) Leaf(i int) uint32 { return t.classes.Leaves[i] }

// AppendHomes appends a node's homes, in rising order.
func (t *Tree) AppendHomes(dst []uint32, node uint32) []uint32 {
	lo, hi := t.Homes(node)
	return append(dst, t.classes.Homes[lo:hi]...)
}

// AppendMembers appends the orders of the nodes of c, rising and distinct.
func (t *Tree) AppendMembers(dst []uint32, c uint32) []uint32 { return t.appendUnion(dst, c) }

// KeyLeaves returns the range of the leaves of level KeyK(c) within c.
func (t *Tree) KeyLeaves(c uint32) (lo, hi int) {
	return int(t.classes.KeyStart[c]), int(t.classes.KeyEnd[c])
}

// AppendKeyMembers appends the orders of the key-members of c, rising and distinct.
func (t *Tree) AppendKeyMembers(dst []uint32, c uint32) []uint32 {
	lo, hi := t.KeyLeaves(c)
	return t.appendUnion(dst, t.classes.Leaves[lo:hi]...)
}

func (t *Tree) appendUnion(dst []uint32, classes ...uint32) []uint32 {
	first := len(dst)
	for _, c := range classes {
		for _, u := range t.classes.Members[t.classes.MemberStart[c]:t.classes.MemberStart[t.End(c)]] {
			dst = append(dst, t.order[u])
		}
	}
	slices.Sort(dst[first:])
	return dst[:first+len(slices.Compact(dst[first:]))]
}
