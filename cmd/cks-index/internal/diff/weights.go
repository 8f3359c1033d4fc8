package diff

import (
	"cmp"
	"slices"

	"github.com/cks-graph/cks/store"
)

// countWeights counts the edges in both indexes whose weights differ.
func (c *comparison) countWeights() (changed int) {
	var neighbors, others []uint32
	var weights []float64
	for node, twin := range c.new.twin {
		if twin == absent {
			continue
		}
		neighbors = c.new.AppendNeighborsBelow(neighbors[:0], uint32(node), uint32(node), store.All)
		weights, others = c.new.AppendWeights(weights[:0], uint32(node), neighbors), others[:0]
		for i, neighbor := range neighbors {
			other := c.new.twin[neighbor]
			if other == absent || cmp.Compare(c.old.Weight(twin, other), weights[i]) == 0 {
				continue
			}
			if len(others) == 0 { // an edge that is not there has no weight either
				others = c.old.AppendNeighbors(others, twin, store.All)
			}
			if _, kept := slices.BinarySearch(others, other); kept {
				changed++
			}
		}
	}
	return changed
}
