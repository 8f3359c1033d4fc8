// Package exact finds a query's community in an exact index, in two independent
// ways: by look-up in a class tree, and by traversal of the TCP forests.
//
// Its values borrow a [store.View], and last no longer than it does.
package exact

import (
	"context"
	"math"
	"slices"
	"sort"

	"github.com/cks-graph/cks/index/hierarchy"
	"github.com/cks-graph/cks/store"
)

// checkEvery is how many cheap steps a loop takes between looks at its context.
const checkEvery = 1024

// Community is the union of the classes of the highest level that touch every
// query node. Under edge connectivity there is one such class.
type Community struct {
	// K is the classes' level, or 0 if there is no community.
	K uint16
	// KeyK is the largest trussness in any of them.
	KeyK uint16

	view    *store.View
	tree    *store.Tree
	classes []uint32 // in rising order, with disjoint subtrees
}

// Find looks up the community of the given nodes in one of the view's trees.
//
// Every class that touches a node is an ancestor of one of its homes, so it
// climbs from the homes of the node that has the fewest. Each climb ends at the
// first class that touches all the nodes, or where an earlier one has been.
func Find(ctx context.Context, v *store.View, tree *store.Tree, nodes []uint32) (Community, error) {
	c := Community{view: v, tree: tree}
	start, fewest := 0, uint32(math.MaxUint32)
	for i, u := range nodes {
		if lo, hi := tree.Homes(u); hi-lo < fewest {
			start, fewest = i, hi-lo
		}
	}
	var few [64]uint32
	floor := uint32(0) // the ancestors before it hold the previous home too
	for i, home := range tree.AppendHomes(few[:0], nodes[start]) {
		if i%checkEvery == 0 && ctx.Err() != nil {
			return c, ctx.Err()
		}
		if class, ok := c.climb(home, floor, nodes, start); ok {
			c.add(class)
		}
		floor = home + 1
	}
	for _, class := range c.classes {
		c.KeyK = max(c.KeyK, tree.KeyK(class))
	}
	return c, nil
}

// climb returns the first class from home upward that touches all the nodes,
// unless its number is below floor or its level below the best so far. It need
// not test nodes[start], whose home it is, nor test any node twice: what a class
// touches, its ancestors touch.
func (c *Community) climb(home, floor uint32, nodes []uint32, start int) (class uint32, ok bool) {
	class = home
	for i, u := range nodes {
		for i != start && !c.classTouches(class, u) {
			if class = c.tree.Parent(class); class == hierarchy.None || class < floor || c.tree.K(class) < c.K {
				return 0, false
			}
		}
	}
	return class, true
}

func (c *Community) add(class uint32) {
	switch k := c.tree.K(class); {
	case k > c.K:
		c.K, c.classes = k, append(c.classes[:0], class)
	case k == c.K:
		c.classes = append(c.classes, class)
	}
}

// classTouches reports whether one of u's homes is in the subtree of class.
func (c *Community) classTouches(class, u uint32) bool {
	lo, hi := c.tree.Homes(u)
	i := lo + uint32(sort.Search(int(hi-lo), func(i int) bool { return c.tree.Home(lo+uint32(i)) >= class }))
	return i < hi && c.tree.Home(i) < c.tree.End(class)
}

// holds reports whether a class is in the subtree of one of the community's.
func (c *Community) holds(class uint32) bool {
	i, found := slices.BinarySearch(c.classes, class)
	return found || i > 0 && class < c.tree.End(c.classes[i-1])
}

// Touches reports whether u is a member. It goes through the shorter of two
// lists, the classes and u's homes, and searches the other.
func (c *Community) Touches(u uint32) bool {
	lo, hi := c.tree.Homes(u)
	if len(c.classes) <= int(hi-lo) {
		return slices.ContainsFunc(c.classes, func(class uint32) bool { return c.classTouches(class, u) })
	}
	for i := lo; i < hi; i++ {
		if c.holds(c.tree.Home(i)) {
			return true
		}
	}
	return false
}

// Members returns the orders of the members, rising.
func (c *Community) Members(ctx context.Context) ([]uint32, error) {
	return c.union(ctx, c.tree.AppendMembers)
}

// KeyMembers returns the orders of the key-members, rising.
func (c *Community) KeyMembers(ctx context.Context) ([]uint32, error) {
	return c.union(ctx, func(dst []uint32, class uint32) []uint32 {
		if c.tree.KeyK(class) < c.KeyK {
			return dst
		}
		return c.tree.AppendKeyMembers(dst, class)
	})
}

// KeyGroups returns the rising orders of the nodes of each of the community's
// classes of level KeyK.
func (c *Community) KeyGroups(ctx context.Context) ([][]uint32, error) {
	var groups [][]uint32
	var leaves []uint32
	for _, class := range c.classes {
		if c.tree.KeyK(class) == c.KeyK {
			leaves = c.tree.AppendKeyLeaves(leaves, class)
		}
	}
	for _, leaf := range leaves {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		groups = append(groups, c.tree.AppendMembers(nil, leaf))
	}
	return groups, nil
}

// union merges the rising lists that appendList gives for the classes.
func (c *Community) union(ctx context.Context, appendList func(dst []uint32, class uint32) []uint32) ([]uint32, error) {
	var all []uint32
	lists := 0
	for i, class := range c.classes {
		if i%checkEvery == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		before := len(all)
		if all = appendList(all, class); len(all) > before {
			lists++
		}
	}
	if lists > 1 {
		slices.Sort(all)
		all = slices.Compact(all)
	}
	return all, nil
}

// Page returns the first limit orders of members that are at least from.
//
// Listing costs the community's size. Testing the graph's nodes in order costs
// about limit*nodes/size. Taking the cheaper, a page of a giant community is
// about as quick as a small one.
func (c *Community) Page(ctx context.Context, from uint32, limit int) ([]uint32, error) {
	size := 0
	for _, class := range c.classes {
		size += int(c.tree.Size(class))
	}
	const testCost = 8 // of testing a node, against listing one
	nodes := uint32(c.view.Nodes())
	if float64(size)*float64(size) <= testCost*float64(limit)*float64(nodes) {
		all, err := c.Members(ctx)
		i, _ := slices.BinarySearch(all, from)
		return all[i:min(i+limit, len(all))], err
	}
	var page []uint32
	for order := from; order < nodes && len(page) < limit; order++ {
		if order%checkEvery == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if c.Touches(c.view.NodeAt(order)) {
			page = append(page, order)
		}
	}
	return page, nil
}
