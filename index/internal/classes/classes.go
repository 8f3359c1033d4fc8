// Package classes grows the trees of package hierarchy, each in one union-find
// pass by falling level: from the outline of a graph's forests, or from its cores.
package classes

import (
	"slices"

	"github.com/cks-graph/cks/index/internal/forest"
	"github.com/cks-graph/cks/index/internal/memory"
	"github.com/cks-graph/cks/index/internal/parallel"
)

// None is the parent of a root class.
const None = ^uint32(0)

// Tree converts to hierarchy.Tree, which explains the fields.
type Tree struct {
	Parent, End              []uint32
	K, KeyK                  []uint16
	Size                     []uint32
	MemberStart, Members     []uint32
	Leaves, KeyStart, KeyEnd []uint32
	HomeStart, Homes         []uint32
}

// Release gives back the tree's memory, and ends its use.
func (t *Tree) Release() {
	for _, array := range [][]uint32{t.Parent, t.End, t.Size, t.MemberStart, t.Members, t.Leaves, t.KeyStart, t.KeyEnd, t.HomeStart, t.Homes} {
		memory.Release(array)
	}
	memory.Release(t.K)
	memory.Release(t.KeyK)
}

// Grow returns the tree under either connectivity. inIDOrder lists the nodes by id.
func Grow(pool parallel.Pool, o *forest.Outline, inIDOrder []uint32, byTriangles bool) (*Tree, error) {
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
	nodes := len(o.Subtrees()) - 1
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
	return m.treeOfNodes(), nil
}

// treeOfNodes ends a merger whose elements are nodes, each of which has at most one home.
func (m *merger) treeOfNodes() *Tree {
	nodes := len(m.of)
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
	return t
}

func growByTriangles(pool parallel.Pool, o *forest.Outline) (*Tree, error) {
	links, err := o.SubtreeLinks(pool)
	if err != nil {
		return nil, err
	}
	first := o.Subtrees()
	nodes := len(first) - 1
	m := newMerger(int(first[nodes]), len(links.Pairs))
	m.byRoot = true
	if err := m.mergeAll(pool.Ctx, links); err != nil {
		return nil, err
	}
	m.release()

	// A node's homes are among the highest classes of its subtrees.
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
