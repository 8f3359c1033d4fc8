package forest

import (
	"github.com/cks-graph/cks/index/internal/memory"
	"github.com/cks-graph/cks/index/internal/parallel"
)

// Pair links two elements: nodes under edge connectivity, subtrees under triangle connectivity.
type Pair struct{ A, B uint32 }

// Links holds pairs by level: those of level k are Pairs[Starts[k]:Starts[k+1]].
// Their order depends on the graph alone.
type Links struct {
	Pairs  []Pair
	Starts []int
}

// NodeLinks returns links that connect the nodes as the k-truss does, for each k >= 3.
func (o *Outline) NodeLinks(pool parallel.Pool) (Links, error) {
	return o.sortLinks(pool, bridge, func(x uint32, marks []mark) Pair {
		return Pair{x, o.graph.Targets[marks[0].entry]}
	})
}

// SubtreeLinks returns links that connect the subtrees as triangles do. A subtree
// paired with itself gains edges at that level.
func (o *Outline) SubtreeLinks(pool parallel.Pool) (Links, error) {
	return o.sortLinks(pool, lightFrom, func(x uint32, marks []mark) Pair {
		own := o.subtreeOf(x, marks[0].entry)
		switch marks[0].kind {
		case bridge:
			return Pair{own, o.subtreeAt(o.graph.Targets[marks[0].entry], x)}
		case lightFrom:
			return Pair{own, o.subtreeOf(x, marks[1].entry)}
		default:
			return Pair{own, own}
		}
	})
}

// partsEach is the most parts that a thread takes at once: few enough to let a
// cancelled build stop soon, and enough to make up for their counters.
const partsEach = 1 << 10

// sortLinks is a stable counting sort of the marks up to the kind last. pair
// returns the link of the first of marks, which is x's.
func (o *Outline) sortLinks(pool parallel.Pool, last markKind, pair func(x uint32, marks []mark) Pair) (Links, error) {
	groups := min(len(o.parts), 4*pool.Threads+len(o.parts)/partsEach)
	group := func(i int) []part { return o.parts[i*len(o.parts)/groups : (i+1)*len(o.parts)/groups] }
	next := make([][]int, groups)
	err := pool.Parts(groups, func(i int) {
		counts := make([]int, int(o.top)+1, int(o.top)+17) // padded by two cache lines
		for _, p := range group(i) {
			for _, m := range p.marks {
				if m.kind <= last {
					counts[m.level]++
				}
			}
		}
		next[i] = counts
	})
	if err != nil {
		return Links{}, err
	}
	l, total := Links{Starts: make([]int, int(o.top)+2)}, 0
	for k := inTriangle; k <= int(o.top); k++ {
		for _, counts := range next {
			counts[k], total = total, total+counts[k]
		}
		l.Starts[k+1] = total
	}
	l.Pairs = memory.Make[Pair](total)
	return l, pool.Parts(groups, func(i int) {
		next, offsets := next[i], o.graph.Offsets
		for _, p := range group(i) {
			x := p.first
			for at, m := range p.marks {
				for offsets[x+1] <= m.entry {
					x++
				}
				if m.kind <= last {
					l.Pairs[next[m.level]] = pair(x, p.marks[at:])
					next[m.level]++
				}
			}
		}
	})
}

// looseBatch is the number of edges that LooseEdges gathers before it hands them over.
const looseBatch = 1 << 12

// LooseEdges hands the edges that are in no triangle to visit, in batches that
// it may overwrite, until visit fails.
func (o *Outline) LooseEdges(visit func([]Pair) error) error {
	g := o.graph
	batch, n := make([]Pair, min(looseBatch, g.Edges())), 0
	for x := range uint32(g.Nodes()) {
		subtree := o.subtree[g.Offsets[x]:]
		for i, u := range g.Neighbors(x) {
			if u > x {
				break
			}
			batch[n] = Pair{x, u}
			if n += int((uint32(subtree[i]) - 1) >> 31); n == len(batch) {
				if err := visit(batch); err != nil {
					return err
				}
				n = 0
			}
		}
	}
	return visit(batch[:n])
}
