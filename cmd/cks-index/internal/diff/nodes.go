package diff

import (
	"bytes"
	"slices"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/internal/stored/model"
	"github.com/cks-graph/cks/store"
)

// absent is the twin of a node that only one index has.
const absent = ^uint32(0)

// side is one of the two indexes.
type side struct {
	*store.View
	// twin holds each node's number in the other index, or absent.
	twin []uint32

	// The rest is set by digest.
	*keySets
	answers []set // of each node
	peaks   []peak
}

// digest works out all that can be known of key-members without the other index.
func (s *side) digest(m *model.Model) {
	s.keySets, s.answers = newKeySets(s.View, m.Tree(s.View)), make([]set, s.Nodes())
	for node := range s.answers {
		s.answers[node] = s.answer(uint32(node)).set
	}
	s.peaks = s.findPeaks()
}

// matchNodes finds the twins.
func (c *comparison) matchNodes() {
	c.old.twin, c.new.twin = slices.Repeat([]uint32{absent}, c.old.Nodes()), slices.Repeat([]uint32{absent}, c.new.Nodes())
	switch oldNumeric, newNumeric := c.Old.Info().NumericIDs, c.New.Info().NumericIDs; {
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
		if twin != absent && c.old.answers[twin] != c.new.answers[node] {
			changed++
		}
	}
	return changed
}

// countLevels counts the nodes in both indexes whose level differs.
func (c *comparison) countLevels() (changed int) {
	before, after := c.Model.Stored(c.old.View), c.Model.Stored(c.new.View)
	for node, twin := range c.new.twin {
		if twin != absent && before.Level(twin) != after.Level(uint32(node)) {
			changed++
		}
	}
	return changed
}
