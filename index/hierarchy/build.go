package hierarchy

import (
	"errors"
	"slices"

	"github.com/cks-graph/cks/index/internal/forest"
	"github.com/cks-graph/cks/index/internal/memory"
	"github.com/cks-graph/cks/index/internal/parallel"
	"github.com/cks-graph/cks/index/tcp"
	"github.com/cks-graph/cks/index/trussness"
)

// ByEdges returns the tree under edge connectivity, where a k-class is a
// connected component of the k-truss. levels is the trussness of each entry of
// r, top the highest, and f r's forests. Levels at which a component gains edges
// but no node make no class.
func ByEdges(pool parallel.Pool, r *trussness.Ranked, levels []uint16, top uint16, f *tcp.Forests) (*Tree, error) {
	return fromForests(pool, r, levels, top, f, false)
}

// ByTriangles returns the tree under triangle connectivity, where a k-class is
// a maximal set of edges of the k-truss that its triangles link. The arguments
// are those of [ByEdges].
func ByTriangles(pool parallel.Pool, r *trussness.Ranked, levels []uint16, top uint16, f *tcp.Forests) (*Tree, error) {
	return fromForests(pool, r, levels, top, f, true)
}

func fromForests(pool parallel.Pool, r *trussness.Ranked, levels []uint16, top uint16, f *tcp.Forests, byTriangles bool) (*Tree, error) {
	if r == nil || f == nil || len(f.Parent) != len(levels) || len(f.Weight) != len(levels) || len(r.Node) != r.Nodes() {
		return nil, errors.New("a class tree needs a ranked graph and its forests")
	}
	if err := forest.Check(&pool, &r.Graph, levels); err != nil {
		return nil, err
	}
	if len(levels) > 0 && max(slices.Max(levels), slices.Max(f.Weight)) > top {
		return nil, errors.New("top is below the highest level")
	}
	outline := forest.NewOutline(&r.Graph, slices.Clone(levels), top)
	defer outline.Release()
	if err := forest.Retrace(pool.Quiet(), outline, f.Parent, f.Weight); err != nil {
		return nil, err
	}
	outline.Close()
	return FromOutline(pool, outline, r.Node, byTriangles)
}

// FromOutline is the step by which package index gets either tree without
// keeping the forests. inIDOrder lists the nodes by id.
func FromOutline(pool parallel.Pool, o *forest.Outline, inIDOrder []uint32, byTriangles bool) (*Tree, error) {
	if o == nil || len(o.Clusters()) != len(inIDOrder)+1 {
		return nil, errors.New("a class tree needs the outline of the forests")
	}
	grow := growByEdges
	if byTriangles {
		grow = growByTriangles
	}
	t, err := grow(pool, o)
	if err != nil {
		return nil, err
	}
	t.summarize(inIDOrder, o.Top())
	return t, nil
}

func growByEdges(pool parallel.Pool, o *forest.Outline) (*Tree, error) {
	links, err := o.NodeLinks(pool)
	if err != nil {
		return nil, err
	}
	nodes := len(o.Clusters()) - 1
	m := newMerger(nodes, nodes) // each class takes a union
	if err := m.mergeAll(pool.Ctx, links); err != nil {
		return nil, err
	}
	changes := memory.Make[forest.Pair](nodes)[:0]
	err = o.LooseEdges(func(edges []forest.Pair) error {
		changes = m.join(edges, changes)
		return pool.Ctx.Err()
	})
	if err != nil {
		return nil, err
	}
	m.endLevel(2, changes)
	memory.Release(changes)
	m.release()

	t, number := m.preorder()
	t.HomeStart, t.Homes = memory.Make[uint32](nodes+1), m.of[:0]
	for u, class := range m.of {
		if class > 0 {
			t.Homes = append(t.Homes, number[class-1])
		}
		t.HomeStart[u+1] = uint32(len(t.Homes))
	}
	memory.Release(number)
	return t, nil
}

func growByTriangles(pool parallel.Pool, o *forest.Outline) (*Tree, error) {
	links, err := o.ClusterLinks(pool)
	if err != nil {
		return nil, err
	}
	first := o.Clusters()
	nodes := len(first) - 1
	m := newMerger(int(first[nodes]), len(links.Pairs))
	m.byRoot = true
	if err := m.mergeAll(pool.Ctx, links); err != nil {
		return nil, err
	}
	m.release()

	// A node's homes are among the highest classes of its clusters.
	t, number := m.preorder()
	t.HomeStart = memory.Make[uint32](nodes + 1)
	err = pool.Quiet().Lists(first, func(_ int, lo, hi uint32) {
		for c := first[lo]; c < first[hi]; c++ {
			m.of[c] = number[m.of[c]-1]
		}
		for x := lo; x < hi; x++ {
			t.HomeStart[x+1] = t.keepDeepest(m.of[first[x]:first[x+1]])
		}
	})
	if err != nil {
		return nil, err
	}
	t.Homes = m.of[:0]
	for x := range nodes {
		t.Homes = append(t.Homes, m.of[first[x]:][:t.HomeStart[x+1]]...)
		t.HomeStart[x+1] = uint32(len(t.Homes))
	}
	memory.Release(number)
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
