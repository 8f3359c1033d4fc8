package walk

import (
	"math"
	"math/bits"
)

// maxPeeled is the most nodes that a peeler takes. Their adjacency matrix then
// fills 2 MiB.
const maxPeeled = 4096

// rowUnit is the number of words that are intersected at a time. The length of
// a row is a multiple of it.
const rowUnit = 4

// batchSize is the number of edges whose triangles are counted in one go.
const batchSize = 64

// edge joins two nodes of a small subgraph.
type edge struct {
	u, v uint16
	// bound is an upper bound on the edge's trussness. Peeling lowers it to fit
	// the subgraph that is left.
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
	// Of the batch in hand:
	pairs    [batchSize]rowPair
	supports [batchSize]uint16
}

// truss returns, in dst's memory, the k-truss of edges, whose nodes are below
// n. dst may be edges itself. The result is empty if m runs out.
func (p *peeler) truss(m *meter, dst, edges []edge, n, k int) []edge {
	dst = dst[:0]
	for _, e := range edges {
		if int(e.bound) >= k {
			e.span = 0
			dst = append(dst, e)
		}
	}
	m.spend(len(edges))
	return p.reduce(m, dst, n, k)
}

// reduce removes edges in fewer than k-2 triangles, other than trusted ones,
// until there are none. The rest keep their order, and p.degree describes them.
// If k is above 2, so does the matrix.
func (p *peeler) reduce(m *meter, edges []edge, n, k int) []edge {
	p.count(edges, n)
	if !m.spend(2 * (len(edges) + n)) {
		return edges[:0]
	}
	if k <= 2 {
		return edges
	}
	live := p.dropSparse(m, edges, k)
	p.fill(m, live, n)
	for before, filled := -1, len(live); before != len(live); {
		if before = len(live); p.words > rowUnit && len(live) < filled/2 {
			live = p.dropSparse(m, live, k)
			p.fill(m, live, n)
			filled = len(live)
		}
		live = p.sweep(m, live, k-2)
	}
	return edges[:copy(edges, live)]
}

func (p *peeler) count(edges []edge, n int) {
	clear(p.degree[:n])
	for _, e := range edges {
		p.degree[e.u%maxPeeled]++
		p.degree[e.v%maxPeeled]++
	}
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
	p.words = (rows + 64*rowUnit - 1) / (64 * rowUnit) * rowUnit
	p.matrix = zeroed(p.matrix, rows*p.words)
	for i, e := range edges {
		p.flip(e)
		if e.span == 0 || int(e.span) > rows {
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

// sweep passes over edges once, removes those in fewer than need triangles, and
// returns the rest, which end where edges did. It runs backwards: callers list
// the strongest nodes first, and a removal counts from the next batch, so starting from the
// weak end saves sweeps.
func (p *peeler) sweep(m *meter, edges []edge, need int) []edge {
	kept, counted := len(edges), 0
	for end := len(edges); end > 0; end -= batchSize {
		batch := edges[max(0, end-batchSize):end]
		doubted := p.doubt(batch, need)
		counted += bits.OnesCount64(doubted)
		// Move the runs between the edges that fail.
		for failed := p.test(batch, doubted, need); len(batch) > 0; {
			last := bits.Len64(failed)
			kept -= len(batch) - last
			copy(edges[kept:], batch[last:])
			last = max(last-1, 0)
			batch, failed = batch[:last], failed&^(1<<last)
		}
	}
	if !m.spend(len(edges) + counted*(2+p.words/rowUnit)) {
		return edges[:0]
	}
	return edges[kept:]
}

// doubt returns a bit for each edge whose span no longer vouches for its
// triangles. It has no branch and no store: both would depend on the data.
func (p *peeler) doubt(batch []edge, need int) (doubted uint64) {
	for i := range batch {
		e := &batch[i]
		slack := int(p.degree[e.u%maxPeeled]) + int(p.degree[e.v%maxPeeled]) - int(e.span) - need
		doubted = doubted>>1 | uint64(slack)&(1<<63)
	}
	return doubted >> (batchSize - len(batch))
}

// test counts the triangles of the doubted edges. It takes those with too few
// out of the matrix, and returns a bit for each.
func (p *peeler) test(batch []edge, doubted uint64, need int) (failed uint64) {
	if doubted == 0 {
		return 0
	}
	n := 0
	for left := doubted; left != 0; left &= left - 1 {
		e := &batch[bits.TrailingZeros64(left)]
		p.pairs[n%batchSize] = rowPair{p.row[e.u%maxPeeled], p.row[e.v%maxPeeled]}
		n++
	}
	common(p.supports[:], p.pairs[:n], p.matrix, p.words)
	for _, support := range p.supports[:n] {
		e := &batch[bits.TrailingZeros64(doubted)]
		e.span = p.degree[e.u%maxPeeled] + p.degree[e.v%maxPeeled] - int16(support)
		e.bound = min(e.bound, support+2)
		failed |= doubted & -doubted & uint64((int64(support)-int64(need))>>63)
		doubted &= doubted - 1
	}
	for left := failed; left != 0; left &= left - 1 {
		e := batch[bits.TrailingZeros64(left)]
		p.flip(e)
		p.degree[e.u%maxPeeled]--
		p.degree[e.v%maxPeeled]--
	}
	return failed
}

func (p *peeler) neighbors(u uint16) []uint64 {
	return p.matrix[int(p.row[u])*p.words:][:p.words]
}

// top returns the highest truss of edges and its level, by bisection. The
// edges must be a k-truss, as any are for k = 2, and are overwritten. If m runs
// out, the result is the highest truss found until then.
func (p *peeler) top(m *meter, edges []edge, n, k int) ([]edge, int) {
	return p.climb(m, edges, n, k, maxPeeled)
}

// climb is top, but rises by at most step levels, and doubles that each time.
func (p *peeler) climb(m *meter, edges []edge, n, k, step int) ([]edge, int) {
	for ceiling := p.ceiling(edges, n); k < ceiling; {
		level := min(k+step, (k+ceiling+1)/2)
		p.trial = p.truss(m, p.trial, edges, n, level)
		if len(p.trial) == 0 {
			ceiling = level - 1
			continue
		}
		edges, k, step = append(edges[:0], p.trial...), level, min(2*step, maxPeeled)
		ceiling = min(ceiling, p.ceiling(edges, n))
	}
	return edges, k
}

// topAbove is top for any edges, which it leaves alone, when the answer is of no
// interest below level k. The result is in dst's memory, and is empty, with level
// 0, if there is no k-truss.
func (p *peeler) topAbove(m *meter, dst, edges []edge, n, k int) ([]edge, int) {
	dst, level := p.top(m, append(dst[:0], edges...), n, k-1)
	if level < k || len(dst) == 0 {
		return dst[:0], 0
	}
	return dst, level
}

// topFrom is topAbove for when the answer is likely to be level k.
func (p *peeler) topFrom(m *meter, dst, edges []edge, n, k int) ([]edge, int) {
	if dst = p.truss(m, dst, edges, n, k); len(dst) == 0 {
		return dst, 0
	}
	return p.climb(m, dst, n, k, 1)
}

// levelOf returns the trussness of node 0 among edges, or highest if that is
// less. The edges must be a k-truss that holds the node, and are overwritten.
func (p *peeler) levelOf(m *meter, edges []edge, n, k, highest int) int {
	highest = min(highest, p.ceiling(edges, n))
	for k < highest {
		level := (k + highest + 1) / 2
		if p.trial = p.truss(m, p.trial, edges, n, level); len(p.trial) == 0 || p.degree[0] == 0 {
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
	p.count(edges, n)
	highest := 0
	for _, e := range edges {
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
