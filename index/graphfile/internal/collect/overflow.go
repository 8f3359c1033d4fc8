package collect

import (
	"time"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/internal/memory"
	"github.com/cks-graph/cks/internal/base/ceiling"
)

// overflowGrace is how long reading goes on once the graph is known not to fit,
// in the hope of telling what the whole of it needs.
const overflowGrace = 2 * time.Second

// overflow is the state of a Collector whose graph does not fit under the
// ceiling. It keeps no pair, and only counts.
type overflow struct {
	since    time.Time
	nodes    sketch
	weighted bool
}

// watch takes note of fresh, the latest pairs, and keeps the slabs within bounds.
func (c *Collector) watch(fresh []graph.Edge) {
	switch {
	case c.pairs != nil:
		c.pairs.observePairs(fresh)
	case c.stored < c.floor:
		return
	default:
		c.pairs = new(sketch)
		for _, slab := range c.slabs {
			c.pairs.observePairs(slab)
		}
	}
	// A pair that is no edge stands for a node, which needs more than an edge does.
	switch {
	case c.overflow != nil:
		if c.overflow.nodes.observeNodes(fresh); time.Since(c.overflow.since) > overflowGrace {
			_ = c.refuse(false) // which ends the context, and so the reading
		}
	case c.need(0, c.pairs.atLeast()) > ceiling.Bytes(c.ctx):
		c.overflow = &overflow{since: time.Now()}
		for _, slab := range c.slabs {
			c.overflow.nodes.observeNodes(slab)
			memory.Release(slab)
		}
		c.overflow.weighted, c.slabs, c.stored = c.weighted, nil, 0
		c.DropWeights()
	case c.crowded(0):
		c.dropRepeats()
	}
}

// refuse ends the build of a graph that has overflowed, after all or part of its input.
func (c *Collector) refuse(whole bool) error {
	return ceiling.Refuse(c.ctx, c.overflow.nodes.atMost(), c.pairs.atMost(), c.overflow.weighted, whole)
}

// admit makes room for a graph of so many nodes to be made from the slabs, or refuses it.
func (c *Collector) admit(nodes int) error {
	if c.pairs == nil {
		return nil
	}
	if edges := c.pairs.atLeast() - min(c.alone, nodes); c.need(nodes, edges) > ceiling.Bytes(c.ctx) {
		return ceiling.Refuse(c.ctx, nodes, min(c.pairs.atMost(), int(c.listed-c.loops)), c.weighted, true)
	}
	if spokenFor := ceiling.Least(nodes, 0) - ceiling.Base; c.crowded(spokenFor) ||
		c.weighted && c.stored > c.distinct && (c.isTight(spokenFor) || c.exceeds(finalRatio)) {
		c.dropRepeats()
	}
	return nil
}
