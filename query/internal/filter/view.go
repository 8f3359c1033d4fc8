package filter

import (
	"fmt"
	"slices"

	"github.com/cks-graph/cks/query/internal/nodes"
)

// View is the graph that a filter leaves. It always has the query nodes. It is for one goroutine.
type View struct {
	Filter
	Whole *nodes.Graph
	// Query holds the distinct query nodes, rising.
	Query []uint32

	weights []float64
}

// IsWhole reports whether nothing is taken away.
func (v *View) IsWhole() bool { return v.Within == nil && v.key == "" }

// Nodes returns the number of nodes of the whole graph, whose numbers a view keeps.
func (v *View) Nodes() int { return v.Whole.Nodes() }

// passes reports whether the filter would keep a node that is not the query's.
func (v *View) passes(u uint32) bool {
	return (v.Within == nil || has(v.Within, u)) && v.where.Accepts(v.Whole, u) && !has(v.without, u)
}

// Keeps reports whether a node is left.
func (v *View) Keeps(u uint32) bool { return v.passes(u) || has(v.Query, u) }

// KeepsEdge reports whether an edge of a weight is left, if its nodes are.
func (v *View) KeepsEdge(weight float64) bool { return v.least == nil || !(weight < *v.least) }

// DropsNodes reports whether some node may be taken away.
func (v *View) DropsNodes() bool { return v.Within != nil || v.where != nil || v.without != nil }

// OfEdges returns the view that takes away only the edges that v does.
func (v *View) OfEdges() *View { return &View{Filter: Filter{least: v.least}, Whole: v.Whole} }

// AppendBelow appends u's neighbours that are left, and numbered below the given node.
func (v *View) AppendBelow(dst []uint32, u, below uint32) []uint32 {
	first := len(dst)
	if dst = v.Whole.AppendBelow(dst, u, below); v.least != nil {
		v.weights = v.Whole.AppendWeights(v.weights[:0], u, dst[first:])
		kept := first
		for i, w := range dst[first:] {
			if dst[kept] = w; v.KeepsEdge(v.weights[i]) {
				kept++
			}
		}
		dst = dst[:kept]
	}
	if v.DropsNodes() {
		dst = dst[:first+len(slices.DeleteFunc(dst[first:], func(w uint32) bool { return !v.Keeps(w) }))]
	}
	return dst
}

// HasEdge reports whether a node has an edge left. Where it has many, it reads few.
func (v *View) HasEdge(u uint32) bool {
	for below := 2*uint64(u) + 64; ; below *= 8 {
		if len(v.AppendBelow(nil, u, uint32(min(below, uint64(v.Nodes()))))) > 0 {
			return true
		} else if below >= uint64(v.Nodes()) {
			return false
		}
	}
}

// Spared returns the query nodes that are left only because they are the query's.
func (v *View) Spared() []uint32 { return slices.DeleteFunc(slices.Clone(v.Query), v.passes) }

// Key is the same for views that are, among those of one Within. What is made from
// a view can thus be shared.
func (v *View) Key() string {
	if spared := v.Spared(); len(spared) > 0 {
		return fmt.Sprint(v.key, " with ", spared)
	}
	return v.key
}

// Left returns the nodes that are left.
func (v *View) Left() []uint32 {
	if v.Within != nil {
		return append(slices.DeleteFunc(slices.Clone(v.Within), func(u uint32) bool { return !v.passes(u) }), v.Spared()...)
	}
	var left []uint32
	for u := range uint32(v.Nodes()) {
		if v.Keeps(u) {
			left = append(left, u)
		}
	}
	return left
}

// Listed returns the number of nodes that are left of Within and the query.
func (v *View) Listed() int {
	if v.where == nil && v.without == nil {
		return len(v.Within) + len(v.Spared())
	}
	return len(v.Left())
}

// IsCutOff reports whether the query is one spared node with no edge left, as
// most nodes of a large graph are. The other nodes then cannot change its answer.
func (v *View) IsCutOff() bool {
	return len(v.Query) == 1 && !v.passes(v.Query[0]) && !v.HasEdge(v.Query[0])
}
