package hierarchy

import (
	"slices"

	"github.com/cks-graph/cks/index/internal/memory"
	"github.com/cks-graph/cks/index/internal/parallel"
	"github.com/cks-graph/cks/index/tcp"
	"github.com/cks-graph/cks/index/trussness"
)

// ByEdges returns the tree under edge connectivity, where a k-class is a
// connected component of the k-truss. levels is the trussness of each entry of
// r, top the highest, and f r's forests.
// Levels at which a component gains edges but no node
// make no class.
func ByEdges(pool parallel.Pool, r *trussness.Ranked, levels []uint16, top uint16, f *tcp.Forests) (*Tree, error) {
	l, err := nodeLinks(pool, r, levels, f, top)
	if err != nil {
		return nil, err
	}
	c, err := merge(pool.Ctx, r.Nodes(), l)
	if err != nil {
		return nil, err
	}
	t, number := c.preorder()
	t.HomeStart, t.Homes = memory.Make[uint32](r.Nodes()+1), memory.Make[uint32](r.Nodes())[:0]
	for u, class := range c.of {
		if class > 0 {
			t.Homes = append(t.Homes, number[class-1])
		}
		t.HomeStart[u+1] = uint32(len(t.Homes))
	}
	memory.Release(c.of)
	t.summarize(r.Node, top)
	return t, nil
}

// ByTriangles returns the tree under triangle connectivity, where a k-class is
// a maximal set of edges of the k-truss that its triangles link. The arguments
// are those of [ByEdges].
func ByTriangles(pool parallel.Pool, r *trussness.Ranked, levels []uint16, top uint16, f *tcp.Forests) (*Tree, error) {
	l, err := edgeLinks(pool, r, f, top)
	if err != nil {
		return nil, err
	}
	c, err := merge(pool.Ctx, r.Edges(), l)
	if err != nil {
		return nil, err
	}
	t, number := c.preorder()
	t.HomeStart = memory.Make[uint32](r.Nodes() + 1)
	bounds := parallel.Split(r.Offsets, 8*pool.Threads)
	homes := make([][]uint32, len(bounds)-1)
	err = pool.Parts(len(homes), func(p int) {
		found := memory.Make[uint32](bounds[p+1] - bounds[p])[:0]
		for x := bounds[p]; x < bounds[p+1]; x++ {
			before := len(found)
			for at := r.Offsets[x]; at < r.Offsets[x+1]; at++ {
				// An edge linked to its parent at its own level is in the parent's class or one above it.
				if levels[at] >= 3 && f.Weight[at] != levels[at] {
					found = append(found, number[c.of[r.EdgeOf[at]]-1])
				}
			}
			t.HomeStart[x+1] = t.keepDeepest(found[before:])
			found = found[:before+int(t.HomeStart[x+1])]
		}
		homes[p] = found
	})
	if err != nil {
		return nil, err
	}
	for x := range r.Nodes() {
		t.HomeStart[x+1] += t.HomeStart[x]
	}
	t.Homes = memory.Make[uint32](int(t.HomeStart[r.Nodes()]))
	for p, found := range homes {
		copy(t.Homes[t.HomeStart[bounds[p]]:], found)
		memory.Release(found)
	}
	memory.Release(c.of)
	t.summarize(r.Node, top)
	return t, nil
}

// keepDeepest moves to the front, in rising order, the distinct classes that
// have no descendant among the others, and returns their number.
func (t *Tree) keepDeepest(classes []uint32) uint32 {
	slices.Sort(classes)
	kept := uint32(0)
	for i, c := range classes {
		if i+1 == len(classes) || classes[i+1] >= t.End[c] {
			classes[kept] = c
			kept++
		}
	}
	return kept
}
