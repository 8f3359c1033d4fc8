package classes

import "github.com/cks-graph/cks/index/internal/memory"

// summarize derives the rest of a tree from its shape, its levels and its nodes' homes.
func (t *Tree) summarize(inIDOrder []uint32, top uint16) {
	t.listMembers(inIDOrder)
	t.countNodes()
	t.findKeys(top)
}

func (t *Tree) homesOf(u uint32) []uint32 { return t.Homes[t.HomeStart[u]:t.HomeStart[u+1]] }

func (t *Tree) listMembers(inIDOrder []uint32) {
	// starts[c+1] is the cursor of class c, and so ends as the start of class c+1.
	starts := memory.Make[uint32](len(t.Parent) + 2)
	for _, c := range t.Homes {
		starts[c+2]++
	}
	for c := 2; c < len(starts); c++ {
		starts[c] += starts[c-1]
	}
	t.Members = memory.Make[uint32](len(t.Homes))
	for _, u := range inIDOrder {
		for _, c := range t.homesOf(u) {
			t.Members[starts[c+1]] = u
			starts[c+1]++
		}
	}
	t.MemberStart = starts[:len(starts)-1]
}

// countNodes sums homes over subtrees. A node with several homes is taken off
// again at the common ancestor of each two that follow one another, so that it
// counts once in every class. The climb is shorter than the home's level, and
// the node has about that many edges there.
func (t *Tree) countNodes() {
	t.Size = memory.Make[uint32](len(t.Parent))
	for u := range uint32(len(t.HomeStart) - 1) {
		homes := t.homesOf(u)
		for i := 1; i < len(homes); i++ {
			c := homes[i]
			for c != None && c > homes[i-1] {
				c = t.Parent[c]
			}
			if c != None {
				t.Size[c]-- // may wrap round; the sum below makes it whole
			}
		}
	}
	for c := len(t.Parent) - 1; c >= 0; c-- {
		t.Size[c] += t.MemberStart[c+1] - t.MemberStart[c]
		if p := t.Parent[c]; p != None {
			t.Size[p] += t.Size[c]
		}
	}
}

// findKeys sorts the leaves by level, and gives each class the range of its
// highest ones. They are adjacent, as a class's descendants are.
func (t *Tree) findKeys(top uint16) {
	n := uint32(len(t.Parent))
	t.KeyK, t.KeyStart, t.KeyEnd = memory.Make[uint16](int(n)), memory.Make[uint32](int(n)), memory.Make[uint32](int(n))
	next := make([]uint32, int(top)+2)
	for c := range n {
		if t.End[c] == c+1 {
			next[int(t.K[c])+1]++
		}
	}
	for k := 1; k < len(next); k++ {
		next[k] += next[k-1]
	}
	t.Leaves = make([]uint32, next[len(next)-1])
	for c := range n {
		if k := t.K[c]; t.End[c] == c+1 {
			t.Leaves[next[k]] = c
			t.KeyK[c], t.KeyStart[c], t.KeyEnd[c] = k, next[k], next[k]+1
			next[k]++
		}
	}
	for c := int(n) - 1; c >= 0; c-- {
		switch p := t.Parent[c]; {
		case p == None:
		case t.KeyK[c] > t.KeyK[p]:
			t.KeyK[p], t.KeyStart[p], t.KeyEnd[p] = t.KeyK[c], t.KeyStart[c], t.KeyEnd[c]
		case t.KeyK[c] == t.KeyK[p]:
			t.KeyStart[p] = t.KeyStart[c]
		}
	}
}
