package store

import (
	"github.com/cks-graph/cks/index/hierarchy"
	"github.com/cks-graph/cks/store/internal/blockfile"
	"github.com/cks-graph/cks/store/internal/column"
)

// treeRules is what a tree of classes must meet.
type treeRules struct {
	class           string // what to call one
	lowest, highest uint16 // of the levels
	overlap         bool   // whether classes may share nodes
	// levels holds each node's highest level.
	levels []uint16
}

func (c *checker) checkEdgeTree() {
	c.checkTree(c.edgeTree, treeRules{"edge class", 2, uint16(c.info.MaxTrussness), false, c.nodeTrussness})
}

func (c *checker) checkTriangleTree() {
	c.checkTree(c.triangleTree, treeRules{"triangle class", 3, uint16(c.info.MaxTrussness), true, c.nodeTrussness})
}

func (c *checker) checkTree(t *Tree, rules treeRules) {
	c.checkLeaves(t, rules.class, c.checkNesting(t, rules))
	if members, homes := c.checkMembers(t, rules.class, !rules.overlap), c.checkHomes(t, rules); members != homes && c.ctx.Err() == nil {
		blockfile.Fail("the members of some %s are not the nodes whose home it is", rules.class)
	}
}

// checkNesting checks that the classes are in preorder with rising levels, and
// returns the number of leaves.
func (c *checker) checkNesting(t *Tree, rules treeRules) (leaves uint64) {
	type ancestor struct {
		class, end uint32
		k, keyK    uint16
	}
	path := []ancestor{{class: hierarchy.None, end: uint32(t.Classes()), k: rules.lowest - 1, keyK: rules.highest}}
	for class := range c.below(t.up.Len) {
		for path[len(path)-1].end <= class {
			path = path[:len(path)-1]
		}
		parent, own := path[len(path)-1], ancestor{class, t.End(class), t.K(class), t.KeyK(class)}
		require(t.Parent(class) == parent.class && class < own.end && own.end <= parent.end, rules.class, class, "it is not inside its parent")
		require(parent.k < own.k && own.k <= own.keyK && own.keyK <= parent.keyK, rules.class, class, "its levels do not fit its parent's")
		if own.end == class+1 {
			leaves++
		}
		path = append(path, own)
	}
	return leaves
}

// checkLeaves checks the list of leaves, and that each class's range of it is
// exactly its leaves of level key_k.
func (c *checker) checkLeaves(t *Tree, thing string, leaves uint64) {
	key := func(k uint16, class uint32) uint64 { return uint64(k)<<32 | uint64(class) }
	keyAt := func(i uint32) uint64 {
		leaf := uint32(t.leaf.Get(i))
		return key(t.K(leaf), leaf)
	}
	for i := range c.below(t.leaf.Len) {
		leaf := uint32(t.leaf.Get(i))
		require(t.leaf.Len == leaves && t.End(leaf) == leaf+1 && (i == 0 || keyAt(i-1) < keyAt(i)),
			thing, leaf, "out of place in the list of leaves")
	}
	for class := range c.below(t.up.Len) {
		from, to := key(t.KeyK(class), class), key(t.KeyK(class), t.End(class))
		lo := uint32(t.keyStart.Get(class))
		hi := lo + uint32(t.keyLeaves.Get(class))
		require(lo < hi && keyAt(lo) >= from && keyAt(hi-1) < to &&
			(lo == 0 || keyAt(lo-1) < from) && (uint64(hi) == leaves || keyAt(hi) >= to),
			thing, class, "its key-members are not its highest leaves")
	}
}

// checkMembers returns the fingerprint of the pairs of a class and a member.
func (c *checker) checkMembers(t *Tree, thing string, disjoint bool) (pairs uint64) {
	var members []uint32
	for class := range c.below(t.up.Len) {
		lo, hi := t.memberStart.Pair(class)
		members = column.Append(members[:0], &t.member, lo, hi)
		for i, order := range members {
			require(i == 0 || members[i-1] < order, thing, class, "its members are out of order")
			pairs += mix(uint64(class), uint64(order))
		}
		size, listed := uint64(t.Size(class)), t.memberStart.Get(t.End(class))-lo
		require(size >= max(uint64(t.KeyK(class)), hi-lo) && (size == listed || size < listed && !disjoint),
			thing, class, "its size does not fit its members")
	}
	return pairs
}

// checkHomes returns the fingerprint of the pairs of a home and its node.
func (c *checker) checkHomes(t *Tree, rules treeRules) (pairs uint64) {
	var homes []uint32
	for node := range c.below(c.order.Len) {
		homes = t.AppendHomes(homes[:0], node)
		order, top := c.Order(node), uint16(0)
		for i, home := range homes {
			require(i == 0 || rules.overlap && t.End(homes[i-1]) <= home, "node", node, "its homes overlap")
			top = max(top, t.K(home))
			pairs += mix(uint64(home), uint64(order))
		}
		require(top == rules.levels[node] || top == 0 && rules.levels[node] < rules.lowest, "node", node, "its highest class is not at its own level")
	}
	return pairs
}
