package store

import (
	"testing"

	"github.com/cks-graph/cks/index"
)

func TestEvictChangesNoValue(t *testing.T) {
	b := build(t, numbered(groups(3, 2000)), index.Exact)
	r := open(t, b.write(t))
	must(t, r.View(func(v *View) error {
		for node := range uint32(v.Nodes()) {
			if r.Evict(); v.Degree(node) != b.idx.Graph.Degree(node) {
				t.Fatalf("node %d has degree %d, want %d", node, v.Degree(node), b.idx.Graph.Degree(node))
			}
		}
		return nil
	}))
	must(t, r.Verify(t.Context()))
	must(t, r.Close())
	r.Evict()
}
