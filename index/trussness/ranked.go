package trussness

import (
	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/internal/memory"
	"github.com/cks-graph/cks/index/internal/parallel"
	"github.com/cks-graph/cks/internal/kernel"
)

// Ranked is a graph whose nodes are renumbered by falling degree, ties in
// their original order, and whose edges are numbered.
//
// A node's list therefore starts with its upper neighbours, those of a lower
// number, of which no node has more than sqrt(2*edges). Edges are numbered in
// the order of these entries.
type Ranked struct {
	graph.Graph
	// Original is each node's number in the graph that was ranked.
	Original []uint32
	// Node is the inverse of Original.
	Node []uint32
	// EdgeOf is the edge of each entry of Targets.
	EdgeOf []uint32

	// firstEdge[v] is the edge to v's first upper neighbour.
	firstEdge []uint32
}

// uppers returns the number of v's upper neighbours.
func (r *Ranked) uppers(v uint32) uint32 { return r.firstEdge[v+1] - r.firstEdge[v] }

// Rank renumbers g. It sorts no list: writing each half of every list from the
// other half, node by node, leaves it in order.
func Rank(pool parallel.Pool, g *graph.Graph) (*Ranked, error) {
	r := orderByDegree(g)
	r.Targets = memory.Make[uint32](len(g.Targets))
	r.EdgeOf = memory.Make[uint32](len(g.Targets))
	pool = pool.Quiet()
	if err := pool.Lists(r.Offsets, func(_ int, lo, hi uint32) { r.gatherLowers(g, lo, hi) }); err != nil {
		return nil, err
	}
	for v := range r.Nodes() {
		r.firstEdge[v+1] += r.firstEdge[v]
	}
	// Each part has a cursor for every node, so sparse graphs get few parts.
	cursors := make([][]uint32, min(pool.Threads, 2+len(g.Targets)/max(g.Nodes(), 1)))
	for p := range cursors {
		cursors[p] = memory.Make[uint32](g.Nodes())
		defer memory.Release(cursors[p])
	}
	if err := r.writeUppers(pool, cursors); err != nil {
		return nil, err
	}
	return r, r.writeLowers(pool, cursors)
}

// orderByDegree is a counting sort of the nodes.
func orderByDegree(g *graph.Graph) *Ranked {
	n := g.Nodes()
	r := &Ranked{Original: memory.Make[uint32](n), Node: memory.Make[uint32](n), firstEdge: memory.Make[uint32](n + 1)}
	r.Offsets = memory.Make[uint32](n + 1)
	highest := uint32(0)
	for u := range uint32(n) {
		highest = max(highest, g.Degree(u))
	}
	next := make([]uint32, highest+1)
	for u := range uint32(n) {
		next[g.Degree(u)]++
	}
	v := uint32(0)
	for degree := int(highest); degree >= 0; degree-- {
		end := v + next[degree]
		for next[degree] = v; v < end; v++ {
			r.Offsets[v+1] = r.Offsets[v] + uint32(degree)
		}
	}
	for u := range uint32(n) {
		v := next[g.Degree(u)]
		next[g.Degree(u)]++
		r.Node[u], r.Original[v] = v, u
	}
	return r
}

// gatherLowers ends each list with the node's lower neighbours, in any order,
// and leaves the number of the others in firstEdge[v+1].
func (r *Ranked) gatherLowers(g *graph.Graph, lo, hi uint32) {
	node := r.Node
	for v := lo; v < hi; v++ {
		if int(v)+2*lookahead < len(r.Original) {
			kernel.Prefetch(&g.Offsets[r.Original[v+2*lookahead]], 1)
			if ahead := g.Neighbors(r.Original[v+lookahead]); len(ahead) > 0 {
				kernel.Prefetch(&ahead[0], len(ahead))
			}
		}
		list := r.Neighbors(v)
		free := len(list)
		for _, neighbor := range g.Neighbors(r.Original[v]) {
			w := node[neighbor]
			list[free-1] = w
			free -= int((v - w) >> 31)
		}
		r.firstEdge[v+1] = uint32(free)
	}
}

func (r *Ranked) upperList(v uint32) []uint32 { return r.Targets[r.Offsets[v]:][:r.uppers(v)] }
func (r *Ranked) lowerList(v uint32) []uint32 {
	return r.Targets[r.Offsets[v]+r.uppers(v) : r.Offsets[v+1]]
}

// writeUppers writes each u into the lists of its lower neighbours.
func (r *Ranked) writeUppers(pool parallel.Pool, cursors [][]uint32) error {
	firstLower := memory.Make[uint32](len(r.Offsets))
	defer memory.Release(firstLower)
	for u := range firstLower {
		firstLower[u] = r.Offsets[u] - r.firstEdge[u]
	}
	bounds := parallel.Split(firstLower, len(cursors))
	if err := placeCursors(pool, cursors, bounds, r.lowerList, func(v uint32) uint32 { return r.Offsets[v] }); err != nil {
		return err
	}
	return pool.Parts(len(cursors), func(p int) {
		next, targets := cursors[p], r.Targets
		for u := uint32(bounds[p]); u < uint32(bounds[p+1]); u++ {
			for _, v := range r.lowerList(u) {
				targets[next[v]] = u
				next[v]++
			}
		}
	})
}

// writeLowers writes each v into the lists of its upper neighbours, and numbers the edges.
func (r *Ranked) writeLowers(pool parallel.Pool, cursors [][]uint32) error {
	bounds := parallel.Split(r.firstEdge, len(cursors))
	if err := placeCursors(pool, cursors, bounds, r.upperList, func(u uint32) uint32 { return r.Offsets[u] + r.uppers(u) }); err != nil {
		return err
	}
	return pool.Parts(len(cursors), func(p int) {
		next, targets, edgeOf := cursors[p], r.Targets, r.EdgeOf
		for v := uint32(bounds[p]); v < uint32(bounds[p+1]); v++ {
			edge, own := r.firstEdge[v], edgeOf[r.Offsets[v]:]
			for i, u := range r.upperList(v) {
				at := next[u]
				next[u]++
				targets[at], edgeOf[at], own[i] = v, edge, edge
				edge++
			}
		}
	})
}

// placeCursors sets cursors[p][w] to where part p starts writing into w's
// list: at start(w), plus one for each time that w is in an earlier part's lists.
func placeCursors(pool parallel.Pool, cursors [][]uint32, bounds []int, list func(uint32) []uint32, start func(uint32) uint32) error {
	last := len(cursors) - 1
	err := pool.Parts(last, func(p int) {
		count := cursors[p+1]
		clear(count)
		for v := bounds[p]; v < bounds[p+1]; v++ {
			for _, w := range list(uint32(v)) {
				count[w]++
			}
		}
	})
	if err != nil {
		return err
	}
	return parallel.For(pool.Ctx, pool.Threads, len(cursors[0]), 1<<14, func(_, lo, hi int) {
		for w := lo; w < hi; w++ {
			cursors[0][w] = start(uint32(w))
		}
		for p := range last {
			before, cursor := cursors[p][lo:hi], cursors[p+1][lo:hi]
			for w := range cursor {
				cursor[w] += before[w]
			}
		}
	})
}
