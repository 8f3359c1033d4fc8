package store

import (
	"math/bits"
	"slices"

	"github.com/cks-graph/cks/index/hierarchy"
	"github.com/cks-graph/cks/store/internal/column"
)

// Tree reads a stored [hierarchy.Tree], which defines its terms. It is part of
// a [View] and follows the same rules.
type Tree struct {
	up, descendants, k, keyK, size column.Ints
	memberStart, member            column.Ints
	leaf, keyStart, keyLeaves      column.Ints
	homeStart, home                column.Ints
}

// Classes returns the number of classes.
func (t *Tree) Classes() int { return int(t.up.Len) }

// Parent returns the class that holds c, or [hierarchy.None].
func (t *Tree) Parent(c uint32) uint32 {
	if up := t.up.Get(c); up != 0 {
		return c - uint32(up)
	}
	return hierarchy.None
}

// End returns the class after the last descendant of c.
func (t *Tree) End(c uint32) uint32 { return c + 1 + uint32(t.descendants.Get(c)) }

// K returns the level of c.
func (t *Tree) K(c uint32) uint16 { return uint16(t.k.Get(c)) }

// KeyK returns the highest level in c.
func (t *Tree) KeyK(c uint32) uint16 { return uint16(t.keyK.Get(c)) }

// Size returns the number of nodes that c touches.
func (t *Tree) Size(c uint32) uint32 { return uint32(t.size.Get(c)) }

// Homes returns the range of a node's homes: they are Home(lo) up to Home(hi-1),
// in rising order.
func (t *Tree) Homes(node uint32) (lo, hi uint32) {
	start, end := t.homeStart.Pair(node)
	return uint32(start), uint32(end)
}

// Home returns one home from a range that Homes has given.
func (t *Tree) Home(i uint32) uint32 { return uint32(t.home.Get(i)) }

// AppendHomes appends a node's homes, in rising order.
func (t *Tree) AppendHomes(dst []uint32, node uint32) []uint32 {
	lo, hi := t.homeStart.Pair(node)
	return column.Append(dst, &t.home, lo, hi)
}

// AppendMembers appends the orders of the nodes of c, rising and distinct.
func (t *Tree) AppendMembers(dst []uint32, c uint32) []uint32 {
	first := len(dst)
	return t.sortFrom(column.Append(dst, &t.member, t.memberStart.Get(c), t.memberStart.Get(t.End(c))), first)
}

// Leaves returns the number of classes that have no descendant.
func (t *Tree) Leaves() int { return int(t.leaf.Len) }

// Leaf returns one of those classes. They are in order of level, and then of number.
func (t *Tree) Leaf(i int) uint32 { return uint32(t.leaf.Get(uint32(i))) }

// KeyLeaves returns the range of the classes of level KeyK(c) within c: they are
// Leaf(lo) up to Leaf(hi-1), in rising order. Their nodes are the key-members of c.
func (t *Tree) KeyLeaves(c uint32) (lo, hi int) {
	lo = int(t.keyStart.Get(c))
	return lo, lo + int(t.keyLeaves.Get(c))
}

// AppendKeyLeaves appends the classes of that range.
func (t *Tree) AppendKeyLeaves(dst []uint32, c uint32) []uint32 {
	lo, hi := t.KeyLeaves(c)
	return column.Append(dst, &t.leaf, uint64(lo), uint64(hi))
}

// AppendKeyMembers appends the orders of the key-members of c, rising and distinct.
func (t *Tree) AppendKeyMembers(dst []uint32, c uint32) []uint32 {
	first := len(dst)
	start, leaves := uint32(t.keyStart.Get(c)), uint32(t.keyLeaves.Get(c))
	for i := range leaves {
		lo, hi := t.memberStart.Pair(uint32(t.leaf.Get(start + i)))
		dst = column.Append(dst, &t.member, lo, hi)
	}
	if leaves == 1 {
		return dst
	}
	return t.sortFrom(dst, first)
}

// sortFrom sorts orders[first:] and drops its repeats.
func (t *Tree) sortFrom(orders []uint32, first int) []uint32 {
	tail, words := orders[first:], t.homeStart.Len/64+1
	// Sorting costs some 30 ns a value, and a bitmap some 2 ns a word of the graph.
	if len(tail) < 64 || uint64(len(tail))*16 < words {
		slices.Sort(tail)
		return orders[:first+len(slices.Compact(tail))]
	}
	present := make([]uint64, words)
	for _, order := range tail {
		present[order/64] |= 1 << (order % 64)
	}
	orders = orders[:first]
	for i, word := range present {
		for ; word != 0; word &= word - 1 {
			orders = append(orders, uint32(i*64+bits.TrailingZeros64(word)))
		}
	}
	return orders
}
