package exact

import (
	"math"
	"slices"
	"sync"
)

// cut is the TCP forests without their links lighter than k, read as needed.
//
// Each tree that remains of x's forest is a fan: a set of x's edges that
// triangles at x link. All the edges of a fan are in one k-class, and each edge
// of trussness k or more is in one fan at each of its ends. So a class is what
// can be reached by stepping from a fan, along an edge, to the fan at its far end.
type cut struct {
	graph Graph
	k     uint16

	slot   []uint32 // of each node of the graph: 1 + its place in loaded, or 0
	loaded []loadedNode
	fans   []fan
	edges  []fanEdge

	// Scratch for load.
	neighbors, parents, fanOf, trail []uint32
	weights                          []uint16
}

// loadedNode owns edges[edgeStart:edgeEnd], by rising far end, and fans[fanStart:fanEnd].
type loadedNode struct {
	node               uint32
	edgeStart, edgeEnd uint32
	fanStart, fanEnd   uint32
	unmarked           uint32 // how many of its fans have no mark
	top                uint16 // for the user: the heaviest link in the community at this node
	class              uint32 // for the user: the last mark counted at this node
}

type fan struct {
	owner uint32 // a place in loaded
	first uint32 // its first edge, or none
	mark  uint32 // for the user; 0 until the fan is reached
	top   uint16 // its heaviest link, which is the largest trussness of its edges
}

type fanEdge struct {
	far  uint32
	fan  uint32
	next uint32 // in the same fan, or none
}

const none = ^uint32(0)

var cutPool = sync.Pool{New: func() any { return new(cut) }}

func newCut(g Graph, k uint16) *cut {
	c := cutPool.Get().(*cut)
	if len(c.slot) < g.Nodes() {
		c.slot = make([]uint32, g.Nodes())
	}
	c.graph, c.k = g, k
	return c
}

// reset forgets all that has been read, and cuts at k from now on.
func (c *cut) reset(k uint16) {
	for i := range c.loaded {
		c.slot[c.loaded[i].node] = 0
	}
	c.k, c.loaded, c.fans, c.edges = k, c.loaded[:0], c.fans[:0], c.edges[:0]
}

func (c *cut) release() {
	c.reset(0)
	c.graph = nil
	cutPool.Put(c)
}

// at returns x with its fans. The pointer lasts until another node is loaded.
func (c *cut) at(x uint32) *loadedNode {
	if c.slot[x] == 0 {
		c.load(x)
	}
	return &c.loaded[c.slot[x]-1]
}

func (c *cut) load(x uint32) {
	c.neighbors = c.graph.AppendNeighbors(c.neighbors[:0], x, math.MaxInt)
	c.parents, c.weights = c.graph.AppendForest(c.parents[:0], c.weights[:0], x)
	n := loadedNode{node: x, edgeStart: uint32(len(c.edges)), fanStart: uint32(len(c.fans))}
	c.findFans()
	for i, f := range c.fanOf {
		if f != none {
			c.edges = append(c.edges, fanEdge{far: c.neighbors[i], fan: f, next: c.fans[f].first})
			c.fans[f].first = uint32(len(c.edges) - 1)
		}
	}
	n.edgeEnd, n.fanEnd = uint32(len(c.edges)), uint32(len(c.fans))
	n.unmarked = n.fanEnd - n.fanStart
	c.loaded = append(c.loaded, n)
	c.slot[x] = uint32(len(c.loaded))
}

// findFans sets fanOf for each entry of the forest in scratch. It follows each
// link once: up to an entry whose fan is known, or else to the top of a new fan.
func (c *cut) findFans() {
	c.fanOf = slices.Grow(c.fanOf[:0], len(c.parents))[:len(c.parents)]
	for i := range c.fanOf {
		c.fanOf[i] = none
	}
	for i, weight := range c.weights {
		if weight < c.k {
			continue
		}
		c.trail = c.trail[:0]
		up := uint32(i)
		// The length test ends the climb even in a forest that has a cycle.
		for c.fanOf[up] == none && c.weights[up] >= c.k && len(c.trail) < len(c.fanOf) {
			c.trail = append(c.trail, up)
			up = c.parents[up]
		}
		if c.fanOf[up] == none {
			c.fanOf[up] = uint32(len(c.fans))
			c.fans = append(c.fans, fan{owner: uint32(len(c.loaded)), first: none})
		}
		f := c.fanOf[up]
		for _, j := range c.trail {
			c.fanOf[j] = f
		}
		c.fans[f].top = max(c.fans[f].top, weight)
	}
}

// fanTo returns the fan of n that holds its edge to far, or none.
func (c *cut) fanTo(n *loadedNode, far uint32) uint32 {
	if n.fanEnd-n.fanStart == 1 {
		return n.fanStart
	}
	edges := c.edges[n.edgeStart:n.edgeEnd]
	low, high := 0, len(edges)
	for low < high {
		if mid := int(uint(low+high) / 2); edges[mid].far < far {
			low = mid + 1
		} else {
			high = mid
		}
	}
	if low == len(edges) || edges[low].far != far {
		return none
	}
	return edges[low].fan
}

// setMark marks a fan that has no mark yet.
func (c *cut) setMark(f, mark uint32) {
	c.fans[f].mark = mark
	c.loaded[c.fans[f].owner].unmarked--
}
