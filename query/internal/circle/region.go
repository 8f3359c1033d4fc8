package circle

import (
	"math"
	"sort"
	"sync"

	"github.com/cks-graph/cks/query/walk"
)

const (
	// longestList is how many of a hub's neighbours are read: the best connected.
	longestList = 4096
	// entriesPerNode, times the nodes that the walk may read, bounds the list
	// entries that it reads. Only a very dense neighbourhood comes to that.
	entriesPerNode = 400
	// mostKept is the most nodes of a region whose memory is used again. Clearing
	// a larger one would slow every later query.
	mostKept = 1 << 15
)

// A place is a node's position in a region. The query nodes have the first.
type place int32

// A region is the part of the graph that one search has seen: the nodes whose
// lists it has read, and their neighbours.
type region struct {
	g         walk.Graph
	ties      Ties
	queries   int  // the number of distinct query nodes
	room      int  // the most lists that the walk reads
	linked    int  // the graph's nodes that have an edge
	entries   int  // those that it has read, taken away or not
	exhausted bool // a list was left unread for want of entries

	places map[uint32]place
	nodes  []node
	read   []place // the nodes whose lists were read, in that order
	edges  []edge  // those lists, end to end

	neighbors, supports []uint32 // the list being read
	strengths           []float32
	ranked              []scored // the result of the latest sort
}

type node struct {
	number     uint32 // in the graph
	degree     int32
	start, end int     // its list is edges[start:end]
	isRead     bool    // whether it has a list
	member     bool    // whether it is in the group at hand
	links      int32   // its edges to that group
	ties       float64 // their strength
	volume     float64 // the strength of its list
	outflow    float64 // the weight of its list, to a walker
	// The walkers that have passed through it, and those that are yet to leave.
	visits, waiting float64
}

type edge struct {
	to       place
	weight   float32 // to a walker
	strength float32
	closed   bool // whether it is in a triangle
}

var regions = sync.Pool{New: func() any { return &region{places: map[uint32]place{}} }}

// newRegion returns a region of the query nodes, with room for others besides.
func newRegion(g walk.Graph, ties Ties, query []uint32, others int) *region {
	r := regions.Get().(*region)
	r.g, r.ties = g, ties
	if r.linked = g.Nodes(); g.Degree(uint32(r.linked-1)) == 0 { // those with none are numbered last
		r.linked = sort.Search(r.linked, func(u int) bool { return g.Degree(uint32(u)) == 0 })
	}
	for _, q := range query {
		r.place(q)
	}
	r.queries = len(r.nodes)
	r.room = r.queries + others
	return r
}

func (r *region) release() {
	if len(r.nodes) > mostKept {
		return
	}
	clear(r.places)
	r.g, r.ties, r.entries, r.exhausted = nil, Ties{}, 0, false
	r.nodes, r.read, r.edges = r.nodes[:0], r.read[:0], r.edges[:0]
	regions.Put(r)
}

// place returns the place of a node of the graph, which it adds if it is new.
func (r *region) place(number uint32) place {
	p, ok := r.places[number]
	if !ok {
		p = place(len(r.nodes))
		r.places[number] = p
		r.nodes = append(r.nodes, node{number: number, degree: int32(r.g.Degree(number))})
	}
	return p
}

// list returns p's edges: none until readList has read them.
func (r *region) list(p place) []edge { return r.edges[r.nodes[p].start:r.nodes[p].end] }

// readList reads p's list, if that is still to do and entries are left for it.
func (r *region) readList(p place) {
	if r.nodes[p].isRead {
		return
	}
	if r.entries >= entriesPerNode*max(r.room, DefaultMaxSize) {
		r.exhausted = true
		return
	}
	r.neighbors, r.supports = r.g.AppendEdges(r.neighbors[:0], r.supports[:0], r.nodes[p].number, math.MaxUint32, longestList)
	if r.ties.Append != nil {
		r.strengths = r.ties.Append(r.strengths[:0], r.nodes[p].number, r.neighbors)
	}
	start, outflow, volume := len(r.edges), 0.0, 0.0
	for i, v := range r.neighbors {
		strength := float32(1)
		if r.ties.Append != nil {
			if strength = r.strengths[i]; strength == 0 {
				continue
			}
		}
		to := r.place(v)
		w := r.weight(r.supports[i], r.nodes[p].degree, r.nodes[to].degree, strength)
		r.edges = append(r.edges, edge{to, w, strength, r.supports[i] > 0})
		outflow, volume = outflow+float64(w), volume+float64(strength)
	}
	r.entries += len(r.neighbors)
	n := &r.nodes[p]
	n.start, n.end, n.isRead, n.outflow = start, len(r.edges), true, outflow
	n.volume = volume * float64(n.degree) / float64(max(len(r.neighbors), 1)) // a hub's list was cut short
	r.read = append(r.read, p)
}

// choose makes the given nodes the members, and no others.
func (r *region) choose(members []place) {
	for i := range r.nodes {
		r.nodes[i].member, r.nodes[i].ties, r.nodes[i].links = false, 0, 0
	}
	for _, m := range members {
		r.nodes[m].member = true
	}
}
