package exact

import (
	"context"
	"math"
	"slices"

	"github.com/cks-graph/cks/index/hierarchy"
)

// Find looks up the community of the given nodes, at the highest level that has one.
func Find(ctx context.Context, g Graph, tree Tree, nodes []uint32) (Community, error) {
	c := Community{graph: g, tree: tree}
	classes, err := c.leastClasses(ctx, nodes, true)
	c.classes = slices.DeleteFunc(classes, func(class uint32) bool { return tree.K(class) < c.K })
	c.setKeyK()
	return c, err
}

// FindAt looks up the community of the given nodes at level k.
func FindAt(ctx context.Context, g Graph, tree Tree, nodes []uint32, k uint16) (Community, error) {
	c := Community{K: k, graph: g, tree: tree}
	least, err := c.leastClasses(ctx, nodes, false)
	end := uint32(0) // of the last class taken
	for _, class := range least {
		if class < end {
			continue
		}
		for up := tree.Parent(class); up != hierarchy.None && tree.K(up) >= k; up = tree.Parent(up) {
			class = up
		}
		c.classes, end = append(c.classes, class), tree.End(class)
	}
	if len(c.classes) == 0 {
		c.K = 0
	}
	c.setKeyK()
	return c, err
}

// leastClasses returns classes of level c.K or more that touch all the nodes,
// such that every other such class is an ancestor of one of them. With raise,
// c.K rises to the highest level found so far, which spares the lower ones.
//
// Every class that touches a node is an ancestor of one of its homes, so it
// climbs from the homes of the node that has the fewest. Each climb ends at the
// first class that touches all the nodes, or where an earlier one has been.
func (c *Community) leastClasses(ctx context.Context, nodes []uint32, raise bool) ([]uint32, error) {
	if len(nodes) == 0 {
		return c.leastOfAll(raise), nil
	}
	start, fewest := 0, uint32(math.MaxUint32)
	for i, u := range nodes {
		if lo, hi := c.tree.Homes(u); hi-lo < fewest {
			start, fewest = i, hi-lo
		}
	}
	homes := c.tree.AppendHomes(nil, nodes[start])
	classes := homes[:0]
	floor := uint32(0) // the ancestors before it hold the previous home too
	for i, home := range homes {
		if i%checkEvery == checkEvery-1 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if class, k, ok := c.climb(home, floor, nodes, start); ok {
			classes = append(classes, class)
			if raise {
				c.K = k
			}
		}
		floor = home + 1
	}
	return classes, nil
}

// leastOfAll is leastClasses for no nodes, which every class touches. It returns leaves.
func (c *Community) leastOfAll(raise bool) (classes []uint32) {
	for i := c.tree.Leaves() - 1; i >= 0 && c.tree.K(c.tree.Leaf(i)) >= c.K; i-- {
		if classes = append(classes, c.tree.Leaf(i)); raise {
			c.K = c.tree.K(c.tree.Leaf(i))
		}
	}
	slices.Sort(classes)
	return classes
}

// climb returns the first class from home upward that touches all the nodes,
// unless its number is below floor or its level below c.K. It need not test
// nodes[start], whose home it is, nor test any node twice: what a class touches,
// its ancestors touch.
func (c *Community) climb(home, floor uint32, nodes []uint32, start int) (class uint32, k uint16, ok bool) {
	class = home
	for i, u := range nodes {
		for i != start && !c.classTouches(class, u) {
			if class = c.tree.Parent(class); class == hierarchy.None || class < floor || c.tree.K(class) < c.K {
				return 0, 0, false
			}
		}
	}
	k = c.tree.K(class)
	return class, k, k >= c.K
}

func (c *Community) setKeyK() {
	for _, class := range c.classes {
		c.KeyK = max(c.KeyK, c.tree.KeyK(class))
	}
}
