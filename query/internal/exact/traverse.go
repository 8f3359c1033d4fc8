package exact

import (
	"context"
	"math"
	"slices"
)

const lowestTriangleLevel = 3

// Traversal is a community under triangle connectivity, as [Traverse] finds it.
type Traversal struct {
	// K is 0 if there is no community.
	K, KeyK uint16
	// Members and KeyMembers hold nodes, in no set order.
	Members, KeyMembers []uint32
}

// Traverse finds the community of the distinct nodes from the TCP forests
// alone (Huang et al., SIGMOD 2014), in time linear in the lists of its members.
//
// One node's k is the heaviest link of its forest. A group's is found by binary
// search, since a class that touches the whole group lies within one at every
// lower level.
func Traverse(ctx context.Context, g Graph, nodes []uint32) (Traversal, error) {
	t := traverser{cut: newCut(g, 0), query: slices.Sorted(slices.Values(nodes))}
	defer t.release()
	low, high := uint16(lowestTriangleLevel-1), t.chooseStart() // low has a community, or is no level
	if len(nodes) == 1 {
		low = max(low, high)
	}
	for low < high {
		k := high - (high-low)/2
		found, err := t.collect(ctx, k, true)
		switch {
		case err != nil:
			return Traversal{}, err
		case found:
			low = k
		default:
			high = k - 1
		}
	}
	if low < lowestTriangleLevel {
		return Traversal{}, nil
	}
	return t.communityAt(ctx, low)
}

// TraverseAt is [Traverse] at the level k, which is at least 3.
func TraverseAt(ctx context.Context, g Graph, nodes []uint32, k uint16) (Traversal, error) {
	t := traverser{cut: newCut(g, 0), query: slices.Sorted(slices.Values(nodes))}
	defer t.release()
	if t.chooseStart() < k {
		return Traversal{}, nil
	}
	return t.communityAt(ctx, k)
}

type traverser struct {
	*cut
	query []uint32 // rising
	start uint32   // the query node whose classes are traversed
	class []uint32 // the fans of the class at hand, which is also the queue
}

// chooseStart picks the query node of the lowest trussness, and returns that
// trussness, or 0 if the node is in no triangle.
func (t *traverser) chooseStart() uint16 {
	lowest := uint16(math.MaxUint16)
	for _, q := range t.query {
		t.parents, t.weights = t.graph.AppendForest(t.parents[:0], t.weights[:0], q)
		if top := slices.Max(append(t.weights, 0)); top <= lowest {
			lowest, t.start = top, q
		}
	}
	return lowest
}

// collect traverses each k-class at the start node, and reports whether any
// touches the whole query. A probe stops as soon as it knows. Otherwise the
// nodes of all such classes get their top.
func (t *traverser) collect(ctx context.Context, k uint16, probe bool) (found bool, err error) {
	t.reset(k)
	for _, q := range t.query {
		t.at(q) // so the query nodes are the first that are loaded
	}
	start := *t.at(t.start)
	for f := start.fanStart; f < start.fanEnd; f++ {
		if t.fans[f].mark != 0 {
			continue
		}
		whole, err := t.traverse(ctx, f, probe)
		if err != nil || whole && probe {
			return whole, err
		}
		if whole {
			found = true
			for _, g := range t.class {
				owner := &t.loaded[t.fans[g].owner]
				owner.top = max(owner.top, t.fans[g].top)
			}
		}
	}
	return found, nil
}

// traverse marks the class of a fan, and reports whether it touches the whole query.
func (t *traverser) traverse(ctx context.Context, first uint32, probe bool) (whole bool, err error) {
	mark, missing := first+1, len(t.query)
	t.class = t.class[:0]
	reach := func(f uint32) {
		t.setMark(f, mark)
		t.class = append(t.class, f)
		if i := t.fans[f].owner; int(i) < len(t.query) && t.loaded[i].class != mark {
			t.loaded[i].class = mark
			missing--
		}
	}
	reach(first)
	for i := 0; i < len(t.class) && (missing > 0 || !probe); i++ {
		if err := ctx.Err(); err != nil {
			return false, err
		}
		f := t.fans[t.class[i]]
		x := t.loaded[f.owner].node
		for e := f.first; e != none; e = t.edges[e].next {
			if far := t.at(t.edges[e].far); far.unmarked > 0 {
				if g := t.fanTo(far, x); g != none && t.fans[g].mark == 0 {
					reach(g)
				}
			}
		}
	}
	return missing == 0, nil
}

func (t *traverser) communityAt(ctx context.Context, k uint16) (Traversal, error) {
	if found, err := t.collect(ctx, k, false); err != nil || !found {
		return Traversal{}, err
	}
	r := Traversal{K: t.k}
	for _, n := range t.loaded {
		r.KeyK = max(r.KeyK, n.top)
	}
	for _, n := range t.loaded {
		if n.top > 0 {
			r.Members = append(r.Members, n.node)
			if n.top == r.KeyK {
				r.KeyMembers = append(r.KeyMembers, n.node)
			}
		}
	}
	return r, nil
}
