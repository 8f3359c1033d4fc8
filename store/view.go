package store

import (
	"math"
	"slices"

	"github.com/cks-graph/cks/store/internal/column"
)

// All is the limit that takes a whole list.
const All = math.MaxInt

// View reads an index within a call to [Reader.View]. Its methods return no
// errors: damage unwinds to that call, as does a node, order or class that does
// not exist. Nothing that they return points into the file.
//
// A node's list holds its neighbours in rising order, and so by falling degree.
// A position is a place in that list. Trussness and forests exist only at level
// exact.
type View struct {
	order, node column.Ints
	numbers     column.Ints // the ids, unless they are in ids
	ids, names  *labels

	entryStart, neighbor, support       column.Ints
	supportSum, skew, bound, tightBound column.Ints
	highest                             column.Ints

	trussness, forestParent, forestDrop column.Ints
	edgeTree, triangleTree, coreTree    *Tree

	clusters *Clusters

	weightStart, weight column.Ints
	weightCode          weightCode
	attributes          *[]attribute // a pointer, since a View is comparable
}

// Features holds one node's walk features and bounds, as
// [github.com/cks-graph/cks/index/trussness.Features] defines them.
type Features struct {
	SupportSum uint64
	Skew       float32
	Bound      uint16
	TightBound uint16
}

// Nodes returns the number of nodes.
func (v *View) Nodes() int { return int(v.order.Len) }

// Degree returns the number of a node's neighbours.
func (v *View) Degree(node uint32) uint32 {
	lo, hi := v.entryStart.Pair(node)
	return uint32(hi - lo)
}

// Features returns a node's features and bounds.
func (v *View) Features(node uint32) Features {
	return Features{
		SupportSum: v.supportSum.Get(node),
		Skew:       math.Float32frombits(uint32(v.skew.Get(node))),
		Bound:      v.Bound(node),
		TightBound: v.TightBound(node),
	}
}

// Bound returns Features(node).Bound at a quarter of the cost.
func (v *View) Bound(node uint32) uint16 { return uint16(v.bound.Get(node)) }

// TightBound returns Features(node).TightBound at a quarter of the cost.
func (v *View) TightBound(node uint32) uint16 { return uint16(v.tightBound.Get(node)) }

// AppendPeaks appends the nodes of highest tight bound, up to 4,096 of them, by
// falling tight bound and then by rising node.
func (v *View) AppendPeaks(dst []uint32) []uint32 {
	return column.Append(dst, &v.highest, 0, v.highest.Len)
}

// entries returns the range of the first limit entries of a node's list.
func (v *View) entries(node uint32, limit int) (lo, hi uint64) {
	lo, hi = v.entryStart.Pair(node)
	return lo, min(hi, lo+uint64(max(limit, 0)))
}

// AppendNeighbors appends a node's first limit neighbours.
func (v *View) AppendNeighbors(dst []uint32, node uint32, limit int) []uint32 {
	lo, hi := v.entries(node, limit)
	return column.Append(dst, &v.neighbor, lo, hi)
}

// AppendNeighborsBelow appends a node's first limit neighbours, but only those
// numbered below the given node. It reads little more than it returns.
func (v *View) AppendNeighborsBelow(dst []uint32, node, below uint32, limit int) []uint32 {
	lo, hi := v.entries(node, limit)
	for step := uint64(16); lo < hi; lo, step = lo+step, min(2*step, 128) {
		first := len(dst)
		dst = column.Append(dst, &v.neighbor, lo, min(hi, lo+step))
		if dst[len(dst)-1] >= below {
			kept, _ := slices.BinarySearch(dst[first:], below)
			return dst[:first+kept]
		}
	}
	return dst
}

// AppendSupports appends the supports of a node's first limit edges.
func (v *View) AppendSupports(dst []uint32, node uint32, limit int) []uint32 {
	lo, hi := v.entries(node, limit)
	return column.Append(dst, &v.support, lo, hi)
}

// AppendTrussness appends the trussness of a node's first limit edges.
func (v *View) AppendTrussness(dst []uint16, node uint32, limit int) []uint16 {
	lo, hi := v.entries(node, limit)
	return column.Append(dst, &v.trussness, lo, hi)
}

// AppendForest appends a node's TCP forest, one element for each neighbour: the
// position of its parent and the weight of the link. A root has its own
// position and weight 0.
func (v *View) AppendForest(parents []uint32, weights []uint16, node uint32) ([]uint32, []uint16) {
	lo, hi := v.entryStart.Pair(node)
	first := len(parents)
	weights = column.Append(weights, &v.trussness, lo, hi)
	own := weights[len(weights)-int(hi-lo):]
	parents = column.Append(parents, &v.forestDrop, lo, hi) // on loan, until the parents come
	for i, drop := range parents[first:] {
		own[i] -= uint16(drop)
	}
	parents = column.Append(parents[:first], &v.forestParent, lo, hi)
	for i, parent := range parents[first:] {
		if parent == 0 {
			parents[first+i], own[i] = uint32(i), 0
		} else {
			parents[first+i] = parent - 1
		}
	}
	return parents, weights
}

// EdgeTree returns the classes under edge connectivity, or nil at level bounds.
func (v *View) EdgeTree() *Tree { return v.edgeTree }

// TriangleTree returns the classes under triangle connectivity, or nil at level bounds.
func (v *View) TriangleTree() *Tree { return v.triangleTree }

// CoreTree returns the classes of the k-cores. It is nil at level bounds, and in
// an index that was built before they were stored.
func (v *View) CoreTree() *Tree { return v.coreTree }
