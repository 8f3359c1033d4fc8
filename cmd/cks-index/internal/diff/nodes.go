package diff

import (
	"bytes"
	"slices"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/store"
)

// absent is the twin of a node that only one index has.
const absent = ^uint32(0)

// side is one of the two indexes.
type side struct {
	*store.View
	*keySets
	// twin holds each node's number in the other index, or absent.
	twin []uint32
}

func newSide(v *store.View, triangle bool) *side {
	return &side{View: v, keySets: newKeySets(v, triangle), twin: slices.Repeat([]uint32{absent}, v.Nodes())}
}

// matchNodes finds the twins. The flags say which ids are in numeric order.
func (c *comparison) matchNodes(oldNumeric, newNumeric bool) {
	switch {
	case oldNumeric == newNumeric:
		c.mergeIDs(oldNumeric)
	case oldNumeric:
		c.lookUpIDs(c.new, c.old)
	default:
		c.lookUpIDs(c.old, c.new)
	}
}

func (c *comparison) link(a, b *side, nodeA, nodeB uint32) {
	a.twin[nodeA], b.twin[nodeB] = nodeB, nodeA
	c.shared++
}

func (c *comparison) mergeIDs(numeric bool) {
	var a, b []byte
	for i, j := uint32(0), uint32(0); int(i) < c.old.Nodes() && int(j) < c.new.Nodes(); {
		a, b = c.old.AppendIDAt(a[:0], i), c.new.AppendIDAt(b[:0], j)
		switch {
		case bytes.Equal(a, b):
			c.link(c.old, c.new, c.old.NodeAt(i), c.new.NodeAt(j))
			i, j = i+1, j+1
		case graph.CompareIDs(string(a), string(b), numeric) < 0:
			i++
		default:
			j++
		}
	}
}

// lookUpIDs is for ids in different orders. Numbers are the quicker to search.
func (c *comparison) lookUpIDs(texts, numbers *side) {
	var id []byte
	for order := range uint32(texts.Nodes()) {
		id = texts.AppendIDAt(id[:0], order)
		if node, ok := numbers.Find(string(id)); ok {
			c.link(texts, numbers, texts.NodeAt(order), node)
		}
	}
}

// countKeyMembers counts the nodes in both indexes whose key-members differ.
func (c *comparison) countKeyMembers() (changed int) {
	for node, twin := range c.new.twin {
		if twin != absent && c.old.answer(twin).set != c.new.answer(uint32(node)).set {
			changed++
		}
	}
	return changed
}
