package store

import "slices"

// checkCoreTree checks the tree as any other, and then against the graph: each
// node has enough neighbours for its level and too few for the next, and its class
// holds all those that it counts.
func (c *checker) checkCoreTree() {
	t, levels, homes := c.coreTree, make([]uint16, c.order.Len), make([]uint32, c.order.Len)
	for node := range c.below(c.order.Len) {
		if lo, hi := t.Homes(node); lo < hi {
			homes[node] = t.Home(lo)
			levels[node] = t.K(homes[node])
		}
	}
	c.checkTree(t, treeRules{"core class", 1, uint16(c.info.MaxCoreness), false, levels})
	var neighbors []uint32
	for node := range c.below(c.order.Len) {
		k, enough, higher := levels[node], 0, 0
		neighbors = c.AppendNeighbors(neighbors[:0], node, All)
		require(k > 0 || len(neighbors) == 0, "node", node, "it has edges, and no core class")
		if k == 0 {
			continue
		}
		end := t.End(homes[node])
		for _, v := range neighbors {
			if levels[v] >= k {
				enough, higher = enough+1, higher+int(min(levels[v]-k, 1))
				require(homes[node] <= homes[v] && homes[v] < end, "node", node, "its core class lacks a neighbour")
			}
		}
		require(higher <= int(k) && int(k) <= enough, "node", node, "its coreness does not fit its neighbours'")
	}
	require(c.ctx.Err() != nil || int(slices.Max(append(levels, 0))) == c.info.MaxCoreness, "coreness", uint32(c.info.MaxCoreness), "it is not the highest")
}
