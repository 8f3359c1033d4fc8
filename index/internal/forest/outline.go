package forest

import (
	"math"
	"sync"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/internal/memory"
)

// Outline is what the class trees need to know of the forests.
//
// Under triangle connectivity, an edge is in the same class as its subtree at
// either end, at its own level and below. So the classes follow from links
// between subtrees, of which there are far fewer than edges:
//
//   - the light links between the subtrees of one node;
//   - for each edge, a bridge between its subtrees at its two ends.
//
// Of the edges from a node to the upper neighbours that form one subtree among
// themselves, only the head's needs its bridge. Each of the others reaches that
// edge, at its own level, through triangles whose third edges join two upper
// neighbours, and those edges are linked by the same rule at a lower node. For
// the same reason the bridges alone connect the nodes of every k-truss, k >= 3.
type Outline struct {
	graph *graph.Graph
	// subtree holds each entry's level until its node is noted. Then it holds 1 +
	// the number of the entry's subtree within the node, or 0 if it has none.
	subtree []uint16
	// first holds at x+1 the number of x's subtrees, and after Close their running sum.
	first []uint32
	parts []part
	top   uint16

	mu sync.Mutex
	// wide replaces subtree for the nodes that have more subtrees than it can number.
	wide  map[uint32][]uint32
	slabs [][]mark // that hold the parts
}

// part is the marks of a range of nodes, in the nodes' order.
type part struct {
	first uint32
	marks []mark
}

// mark records a link by an entry of its node.
type mark struct {
	entry uint32
	level uint16
	kind  markKind
}

type markKind uint16

const (
	bridge markKind = iota
	// growth stands for edges whose bridges are left out. They still make a new
	// class at their level.
	growth
	// A light link takes two marks.
	lightFrom
	lightTo
)

// NewOutline returns an empty outline of g, whose highest level is top. It takes
// over levels, and overwrites each node's as that node is noted.
func NewOutline(g *graph.Graph, levels []uint16, top uint16) *Outline {
	return &Outline{graph: g, subtree: levels, first: memory.Make[uint32](g.Nodes() + 1), top: top, wide: map[uint32][]uint32{}}
}

// notes is one thread's marks.
type notes struct {
	marks []mark // of the current range
	slab  []mark // the earlier ranges, up to its length
	// grown holds, for each level, the node and subtree of the latest mark there.
	grown []uint64
}

// note records the subtrees of x, whose light links have been thinned.
func (n *notes) note(o *Outline, x uint32, c *subtrees) {
	from := o.graph.Offsets[x]
	own := o.subtree[from:o.graph.Offsets[x+1]]
	clear(own)
	count := c.number()
	if o.first[x+1] = count; count == 0 {
		return
	}
	members, name, state := c.members, c.name, c.state
	for y := firstMember; y < len(members); y++ {
		own[members[y].position] = uint16(min(state[name[y]].spare+1, math.MaxUint16))
	}
	if count >= math.MaxUint16 {
		wide := make([]uint32, len(own))
		for y := firstMember; y < len(members); y++ {
			wide[members[y].position] = state[name[y]].spare
		}
		o.mu.Lock()
		o.wide[x] = wide
		o.mu.Unlock()
	}
	if n.grown == nil {
		n.grown = make([]uint64, int(o.top)+1)
	}
	for _, y := range c.upperHeads {
		n.grown[members[y].level] = uint64(x)<<32 | uint64(name[y])
		n.marks = append(n.marks, mark{from + members[y].position, members[y].level, bridge})
	}
	for y := uint32(firstMember); y < c.upperEnd; y++ {
		if m, key := &members[y], uint64(x)<<32|uint64(name[y]); n.grown[m.level] != key {
			n.grown[m.level] = key
			n.marks = append(n.marks, mark{from + m.position, m.level, growth})
		}
	}
	for _, s := range c.lightLinks {
		n.marks = append(n.marks, mark{from + members[s.y].position, s.weight, lightFrom}, mark{from + members[s.z].position, s.weight, lightTo})
	}
}

// largestSlab is the number of marks that slabs grow to.
const largestSlab = 1 << 19

// keep moves the current range's marks to where they can stay.
func (n *notes) keep(o *Outline) []mark {
	if cap(n.slab)-len(n.slab) < len(n.marks) {
		n.slab = memory.Make[mark](max(len(n.marks), min(3*cap(n.slab), largestSlab)))[:0]
		o.mu.Lock()
		o.slabs = append(o.slabs, n.slab)
		o.mu.Unlock()
	}
	start := len(n.slab)
	n.slab, n.marks = append(n.slab, n.marks...), n.marks[:0]
	return n.slab[start:]
}

// NoteEdges completes an outline without forests, by making every edge in a
// triangle a bridge. That serves edge connectivity alone.
func (o *Outline) NoteEdges() {
	g := o.graph
	marks := make([]mark, 0, g.Edges())
	for x := range uint32(g.Nodes()) {
		for at := g.Offsets[x]; at < g.Offsets[x+1] && g.Targets[at] < x; at++ {
			if level := o.subtree[at]; level >= inTriangle {
				marks = append(marks, mark{at, level, bridge})
			} else {
				o.subtree[at] = 0
			}
		}
	}
	o.parts = []part{{marks: marks}}
}

// Close numbers the subtrees of all nodes, once each has been noted.
func (o *Outline) Close() {
	for x := range o.graph.Nodes() {
		o.first[x+1] += o.first[x]
	}
}

// Top returns the highest level.
func (o *Outline) Top() uint16 { return o.top }

// Subtrees returns where each node's subtrees start, and their total last.
func (o *Outline) Subtrees() []uint32 { return o.first }

// subtreeOf returns the subtree of one of x's entries.
func (o *Outline) subtreeOf(x, entry uint32) uint32 {
	if o.subtree[entry] == math.MaxUint16 {
		return o.first[x] + o.wide[x][entry-o.graph.Offsets[x]]
	}
	return o.first[x] + uint32(o.subtree[entry]) - 1
}

// Release gives back the outline's memory, and ends its use.
func (o *Outline) Release() {
	memory.Release(o.subtree)
	memory.Release(o.first)
	for _, slab := range o.slabs {
		memory.Release(slab)
	}
}
