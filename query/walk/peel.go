package walk

import (
	"math"
	"math/bits"
)

// maxPeeled is the most nodes that a peeler takes. Their adjacency matrix then
// fills 2 MiB.
const maxPeeled = 4096

// edge joins two nodes of a small subgraph.
type edge struct {
	u, v uint16
	// bound is an upper bound on the edge's trussness.
	bound uint16
	// span belongs to the peeler. It is at least the number of nodes next to u
	// or v, which only falls as edges go, so degree(u)+degree(v)-span is always
	// a lower bound on the edge's support. While that suffices, the edge's
	// triangles need not be counted again.
	span int16
}

// trusted is the span of an edge that is never to be removed.
const trusted = math.MinInt16

// peeler finds trusses of small subgraphs. It lists no triangle: it counts an
// edge's by intersecting two rows of a bit matrix, and sweeps over the edges
// until none falls.
type peeler struct {
	degree [maxPeeled]int16
	row    [maxPeeled]uint16 // of each node that still has an edge
	matrix []uint64
	words  int // in a row
	trial  []edge
}

// truss returns, in dst's memory, the k-truss of edges, whose nodes are below
// n. dst may be edges itself. The result is empty if m runs out.
//
// If expanded is not nil the peeling is optimistic: an edge is removed only if
// one of its ends is expanded, since only then are all its triangles in view.
func (p *peeler) truss(m *meter, dst, edges []edge, n, k int, expanded []bool) []edge {
	clear(p.degree[:n])
	dst = dst[:0]
	for _, e := range edges {
		if int(e.bound) < k {
			continue
		}
		e.span = 0
		if expanded != nil && !expanded[e.u] && !expanded[e.v] {
			e.span = trusted
		}
		p.degree[e.u]++
		p.degree[e.v]++
		dst = append(dst, e)
	}
	if !m.spend(entryWork * (len(edges) + n)) {
		return dst[:0]
	}
	if k <= 2 {
		return dst
	}
	dst = p.dropSparse(m, dst, k)
	p.fill(m, dst, n)
	for before := -1; before != len(dst); {
		before = len(dst)
		dst = p.sweep(m, dst, k-2)
	}
	return dst
}

// dropSparse removes the edges of nodes with fewer than k-1, for as long as
// that thins the subgraph quickly. It makes the matrix smaller.
func (p *peeler) dropSparse(m *meter, edges []edge, k int) []edge {
	for {
		kept := edges[:0]
		for _, e := range edges {
			if int(min(p.degree[e.u], p.degree[e.v])) < k-1 && e.span != trusted {
				p.degree[e.u]--
				p.degree[e.v]--
			} else {
				kept = append(kept, e)
			}
		}
		m.spend(len(edges))
		if len(kept) >= len(edges)-len(edges)/16 {
			return kept
		}
		edges = kept
	}
}

// fill builds the matrix of edges.
func (p *peeler) fill(m *meter, edges []edge, n int) {
	rows := 0
	for u, degree := range p.degree[:n] {
		if degree > 0 {
			p.row[u] = uint16(rows)
			rows++
		}
	}
	p.words = (rows + 63) / 64
	p.matrix = zeroed(p.matrix, rows*p.words)
	for i, e := range edges {
		p.flip(e)
		if e.span != trusted {
			edges[i].span = int16(rows)
		}
	}
	m.spend(entryWork*len(edges) + len(p.matrix)/4)
}

// flip adds e to the matrix, or takes it out.
func (p *peeler) flip(e edge) {
	u, v := uint(p.row[e.u]), uint(p.row[e.v])
	p.matrix[u*uint(p.words)+v/64] ^= 1 << (v % 64)
	p.matrix[v*uint(p.words)+u/64] ^= 1 << (u % 64)
}

// sweep passes over edges once, and removes those in fewer than need triangles.
func (p *peeler) sweep(m *meter, edges []edge, need int) []edge {
	kept, work := edges[:0], 2*len(edges)
	for _, e := range edges {
		du, dv := int(p.degree[e.u]), int(p.degree[e.v])
		if du+dv-int(e.span) < need {
			support := 0
			if min(du, dv) > need {
				support = common(p.neighbors(e.u), p.neighbors(e.v))
				work += entryWork + p.words
			}
			if support < need {
				p.flip(e)
				p.degree[e.u]--
				p.degree[e.v]--
				continue
			}
			e.span = int16(du + dv - support)
		}
		kept = append(kept, e)
	}
	if !m.spend(work) {
		return kept[:0]
	}
	return kept
}

func (p *peeler) neighbors(u uint16) []uint64 {
	return p.matrix[int(p.row[u])*p.words:][:p.words]
}

// common counts the bits that two rows share.
func common(a, b []uint64) int {
	b = b[:len(a)]
	count := 0
	for i, word := range a {
		count += bits.OnesCount64(word & b[i])
	}
	return count
}

// top returns the highest truss of edges and its level, by bisection. The
// edges must be a k-truss, as any are for k = 2, and are overwritten. If m runs
// out, the result is the highest truss found until then.
func (p *peeler) top(m *meter, edges []edge, n, k int) ([]edge, int) {
	for ceiling := p.ceiling(edges, n); k < ceiling; {
		level := (k + ceiling + 1) / 2
		p.trial = p.truss(m, p.trial, edges, n, level, nil)
		if len(p.trial) == 0 {
			ceiling = level - 1
			continue
		}
		edges, k = append(edges[:0], p.trial...), level
		ceiling = min(ceiling, p.ceiling(edges, n))
	}
	return edges, k
}

// topFrom is top for any edges, which it leaves alone, when the answer is likely
// to be level k and is of no interest below it. The result is in dst's memory,
// and is empty, with level 0, if there is no k-truss.
func (p *peeler) topFrom(m *meter, dst, edges []edge, n, k int) ([]edge, int) {
	if dst = p.truss(m, dst, edges, n, k, nil); len(dst) == 0 {
		return dst, 0
	}
	if p.trial = p.truss(m, p.trial, dst, n, k+1, nil); len(p.trial) == 0 {
		return dst, k
	}
	return p.top(m, append(dst[:0], p.trial...), n, k+1)
}

// levelOf returns the trussness of node 0 among edges, or highest if that is
// less. The edges must be a k-truss that holds the node, and are overwritten.
func (p *peeler) levelOf(m *meter, edges []edge, n, k, highest int) int {
	highest = min(highest, p.ceiling(edges, n))
	for k < highest {
		level := (k + highest + 1) / 2
		if p.trial = p.truss(m, p.trial, edges, n, level, nil); len(p.trial) == 0 || p.degree[0] == 0 {
			highest = level - 1
		} else {
			edges, k = append(edges[:0], p.trial...), level
		}
	}
	return k
}

// ceiling returns a level above which edges hold no truss: a k-truss has k
// nodes of degree k-1 or more.
func (p *peeler) ceiling(edges []edge, n int) int {
	clear(p.degree[:n])
	highest := 0
	for _, e := range edges {
		p.degree[e.u]++
		p.degree[e.v]++
		highest = max(highest, int(e.bound))
	}
	var withDegree [maxPeeled]int16
	for _, degree := range p.degree[:n] {
		withDegree[degree]++
	}
	nodes := 0
	for k := n; k > 2; k-- {
		if nodes += int(withDegree[k-1]); nodes >= k {
			return min(k, highest)
		}
	}
	return 2
}
