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
	return o.sortLinks(pool, bridge, func(marks []mark, pairs []Pair) {
		for i, m := range marks {
			pairs[i].B = o.graph.Targets[m.entry]
		}
	})
}

// SubtreeLinks returns links that connect the subtrees as triangles do. A subtree
// paired with itself gains edges at that level.
func (o *Outline) SubtreeLinks(pool parallel.Pool) (Links, error) {
	return o.sortLinks(pool, lightFrom, func(marks []mark, pairs []Pair) {
		var far [linkBatch]farEnd
		bridges := far[:0]
		for i, m := range marks {
			x := pairs[i].A
			own := o.subtreeOf(x, m.entry)
			switch pairs[i] = (Pair{own, own}); m.kind {
			case bridge:
				bridges = append(bridges, farEnd{node: o.graph.Targets[m.entry], from: x, subtree: &pairs[i].B})
			case lightFrom:
				pairs[i].B = o.subtreeOf(x, marks[:i+2][i+1].entry) // which may start the next batch
			default:
			}
		}
		o.findSubtrees(bridges)
	})
}

// farEnd is a bridge whose subtree at node is sought. Its entry there is among the n from at on.
type farEnd struct {
	node, from, at, n uint32
	subtree           *uint32
}

// findSubtrees takes one step of every binary search at a time, so that their cache misses overlap.
func (o *Outline) findSubtrees(ends []farEnd) {
	sought := 0
	for _, e := range ends {
		e.at, e.n, *e.subtree = o.graph.Offsets[e.node], o.graph.Degree(e.node), o.first[e.node]
		ends[sought] = e
		sought += int((1 + o.first[e.node] - o.first[e.node+1]) >> 31) // unless it has only one
	}
	ends = ends[:sought]
	var places [linkBatch]uint8
	open := places[:len(ends)]
	for i := range open {
		open[i] = uint8(i)
	}
	for targets := o.graph.Targets; len(open) > 0; open = open[:sought] {
		sought = 0
		for _, i := range open {
			e := &ends[i]
			e.at += e.n / 2 &^ uint32((int64(e.from)-int64(targets[e.at+e.n/2]))>>63)
			e.n -= e.n / 2
			open[sought] = i
			sought += int((1 - e.n) >> 31)
		}
	}
	for _, e := range ends {
		*e.subtree = o.subtreeOf(e.node, e.at)
	}
}

// linkBatch is the most marks that become links together.
const linkBatch = 256

// partsEach is the most parts that a thread takes at once: few enough to let a
// cancelled build stop soon, and enough to make up for their counters.
const partsEach = 1 << 10

// sortLinks is a stable counting sort of the marks up to the kind last. pair makes
// the link of each of some marks, in a Pair that starts with the mark's node in A.
func (o *Outline) sortLinks(pool parallel.Pool, last markKind, pair func(marks []mark, pairs []Pair)) (Links, error) {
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
		next, offsets, pairs := next[i], o.graph.Offsets, make([]Pair, linkBatch)
		for _, p := range group(i) {
			for x, rest := p.first, p.marks; len(rest) > 0; rest = rest[min(linkBatch, len(rest)):] {
				marks := rest[:min(linkBatch, len(rest))]
				for at, m := range marks {
					for offsets[x+1] <= m.entry {
						x++
					}
					pairs[at].A = x
				}
				pair(marks, pairs)
				for at, m := range marks {
					if m.kind <= last {
						l.Pairs[next[m.level]] = pairs[at]
						next[m.level]++
					}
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
