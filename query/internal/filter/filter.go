// Package filter takes nodes away from the graph before a scope is chosen.
package filter

import (
	"slices"

	"github.com/cks-graph/cks/query/internal/nodes"
)

// View is the graph that the filters leave. It always has the query nodes.
type View struct {
	Whole *nodes.Graph
	// Query holds the distinct query nodes, rising.
	Query []uint32
	// Within holds the other nodes that are kept, rising. Nil keeps all.
	Within []uint32
}

// IsWhole reports whether nothing is taken away.
func (v *View) IsWhole() bool { return v.Within == nil }

func has(rising []uint32, u uint32) bool {
	_, found := slices.BinarySearch(rising, u)
	return found
}

// Nodes returns the number of nodes of the whole graph, whose numbers a view keeps.
func (v *View) Nodes() int { return v.Whole.Nodes() }

// AppendBelow appends u's neighbours that are kept, and numbered below the given node.
func (v *View) AppendBelow(dst []uint32, u, below uint32) []uint32 {
	first := len(dst)
	if dst = v.Whole.AppendBelow(dst, u, below); v.IsWhole() {
		return dst
	}
	kept := slices.DeleteFunc(dst[first:], func(w uint32) bool { return !has(v.Within, w) && !has(v.Query, w) })
	return dst[:first+len(kept)]
}

// Unlisted returns the query nodes that Within lacks. If there are none, the view
// is the same for every such query, and what is made from it can be shared.
func (v *View) Unlisted() []uint32 {
	return slices.DeleteFunc(slices.Clone(v.Query), func(u uint32) bool { return has(v.Within, u) })
}

// IsCutOff reports whether the query is one unlisted node with no edge left, as
// most nodes of a large graph are. The listed nodes then cannot change its answer.
func (v *View) IsCutOff() bool {
	return len(v.Query) == 1 && !has(v.Within, v.Query[0]) && len(v.AppendBelow(nil, v.Query[0], uint32(v.Nodes()))) == 0
}
