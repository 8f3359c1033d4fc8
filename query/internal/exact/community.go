package exact

import (
	"context"
	"slices"
	"sort"
)

// checkEvery is how many cheap steps a loop takes between looks at its context.
const checkEvery = 1024

// Community is the union of the classes of one level that touch every query
// node. Under edge connectivity there is one such class.
type Community struct {
	// K is the classes' level, or 0 if there is no community.
	K uint16
	// KeyK is the largest trussness in any of them.
	KeyK uint16

	graph   Graph
	tree    Tree
	classes []uint32 // in rising order, with disjoint subtrees
}

// Classes returns each of the community's classes as a community of its own.
func (c *Community) Classes() []Community {
	classes := make([]Community, len(c.classes))
	for i, class := range c.classes {
		classes[i] = Community{K: c.K, KeyK: c.tree.KeyK(class), graph: c.graph, tree: c.tree, classes: c.classes[i : i+1]}
	}
	return classes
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
	if len(c.classes) == 0 {
		return false
	}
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
	return c.union(ctx, func(dst []uint32, class uint32) []uint32 { return c.tree.AppendMembers(dst, class) }) // the zero Community has no tree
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

// KeyParts returns the rising orders of the nodes of each of the community's
// classes of level KeyK.
func (c *Community) KeyParts(ctx context.Context) ([][]uint32, error) {
	var parts [][]uint32
	for _, class := range c.classes {
		for i, end := c.tree.KeyLeaves(class); i < end && c.tree.KeyK(class) == c.KeyK && ctx.Err() == nil; i++ {
			parts = append(parts, c.tree.AppendMembers(nil, c.tree.Leaf(i)))
		}
	}
	return parts, ctx.Err()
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
	nodes := uint32(c.graph.Nodes())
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
		if c.Touches(c.graph.NodeAt(order)) {
			page = append(page, order)
		}
	}
	return page, nil
}
