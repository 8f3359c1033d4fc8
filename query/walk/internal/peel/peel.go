// Package peel finds trusses of small subgraphs in a bit matrix.
//
// A walk asks for one level of much the same subgraph again and again, and may
// spare some edges from the test. A full decomposition can do neither, and costs
// two or three times as much: see BenchmarkAgainstSolver.
package peel

import (
	"math"
	"math/bits"

	"github.com/cks-graph/cks/internal/base/kernel"
	"github.com/cks-graph/cks/query/walk/internal/work"
)

// MaxNodes is the most nodes that a peeler takes. Their adjacency matrix then
// fills 2 MiB.
const MaxNodes = 4096

// shortRow is the number of words in a row of a small matrix. Two such rows are
// intersected in less time than a call to the kernel takes.
const shortRow = 4

// batchSize is the number of edges whose triangles are counted in one go.
const batchSize = 64

// Edge joins two nodes of a small subgraph.
type Edge struct {
	U, V uint16
	// Bound is an upper bound on the edge's trussness. Peeling lowers it to fit
	// the subgraph that is left.
	Bound uint16
	// Span belongs to the peeler. It is at least the number of nodes next to u
	// or v, which only falls as edges go, so degree(u)+degree(v)-span is always
	// a lower bound on the edge's support. While that suffices, the edge's
	// triangles need not be counted again.
	Span int16
}

// Trusted is the span of an edge that is never to be removed.
const Trusted = math.MinInt16

// Peeler finds trusses of small subgraphs. It lists no triangle: it counts an
// edge's by intersecting two rows of a bit matrix, and sweeps over the edges
// until none falls.
type Peeler struct {
	degree [MaxNodes]int16
	row    [MaxNodes]uint16 // of each node that still has an edge
	matrix []uint64
	words  int // in a row
	trial  []Edge
}

// Truss returns, in dst's memory, the k-truss of edges, whose nodes are below
// n. dst may be edges itself. The result is empty if m runs out.
func (p *Peeler) Truss(m *work.Meter, dst, edges []Edge, n, k int) []Edge {
	dst = dst[:0]
	for _, e := range edges {
		if int(e.Bound) >= k {
			e.Span = 0
			dst = append(dst, e)
		}
	}
	m.Spend(len(edges))
	return p.Reduce(m, dst, n, k)
}

// within is Truss for edges that an earlier peeling left. Their spans still hold,
// and spare most of them a second count.
func (p *Peeler) within(m *work.Meter, dst, edges []Edge, n, k int) []Edge {
	dst = dst[:0]
	for _, e := range edges {
		if int(e.Bound) >= k {
			dst = append(dst, e)
		}
	}
	m.Spend(len(edges))
	return p.Reduce(m, dst, n, k)
}

// Reduce removes edges in fewer than k-2 triangles, other than trusted ones,
// until there are none. The rest keep their order, and Degree describes them.
// If k is above 2, so does the matrix.
func (p *Peeler) Reduce(m *work.Meter, edges []Edge, n, k int) []Edge {
	p.count(edges, n)
	if !m.Spend(2 * (len(edges) + n)) {
		return edges[:0]
	}
	if k <= 2 {
		return edges
	}
	live := p.dropSparse(m, edges, k)
	p.fill(m, live, n)
	for before, filled := -1, len(live); before != len(live); {
		if before = len(live); p.words > shortRow && len(live) < filled/2 {
			live = p.dropSparse(m, live, k)
			p.fill(m, live, n)
			filled = len(live)
		}
		live = p.sweep(m, live, k-2)
	}
	return edges[:copy(edges, live)]
}

func (p *Peeler) count(edges []Edge, n int) {
	clear(p.degree[:n])
	for _, e := range edges {
		p.degree[e.U%MaxNodes]++
		p.degree[e.V%MaxNodes]++
	}
}

// dropSparse removes the edges of nodes with fewer than k-1, for as long as
// that thins the subgraph quickly. It makes the matrix smaller.
func (p *Peeler) dropSparse(m *work.Meter, edges []Edge, k int) []Edge {
	for {
		kept := edges[:0]
		for _, e := range edges {
			if int(min(p.degree[e.U], p.degree[e.V])) < k-1 && e.Span != Trusted {
				p.degree[e.U]--
				p.degree[e.V]--
			} else {
				kept = append(kept, e)
			}
		}
		m.Spend(len(edges))
		if len(kept) >= len(edges)-len(edges)/16 {
			return kept
		}
		edges = kept
	}
}

// fill builds the matrix of edges.
func (p *Peeler) fill(m *work.Meter, edges []Edge, n int) {
	rows := 0
	for u, degree := range p.degree[:n] {
		if degree > 0 {
			p.row[u] = uint16(rows)
			rows++
		}
	}
	if p.words = shortRow; rows > 64*shortRow {
		p.words = (rows + 64*kernel.RowWords - 1) / (64 * kernel.RowWords) * kernel.RowWords
	}
	p.matrix = work.Zeroed(p.matrix, rows*p.words)
	for i, e := range edges {
		p.flip(e)
		if e.Span == 0 || int(e.Span) > rows {
			edges[i].Span = int16(rows)
		}
	}
	m.Spend(work.PerEntry*len(edges) + len(p.matrix)/4)
}

// flip adds e to the matrix, or takes it out.
func (p *Peeler) flip(e Edge) {
	u, v := uint(p.row[e.U]), uint(p.row[e.V])
	p.matrix[u*uint(p.words)+v/64] ^= 1 << (v % 64)
	p.matrix[v*uint(p.words)+u/64] ^= 1 << (u % 64)
}

// sweep passes over edges once, removes those in fewer than need triangles, and
// returns the rest, which end where edges did. It runs backwards: callers list
// the strongest nodes first, and a removal counts from the next batch, so starting from the
// weak end saves sweeps.
func (p *Peeler) sweep(m *work.Meter, edges []Edge, need int) []Edge {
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
	if !m.Spend(len(edges) + counted*(2+p.words/shortRow)) {
		return edges[:0]
	}
	return edges[kept:]
}

// doubt returns a bit for each edge whose span no longer vouches for its
// triangles. It has no branch and no store: both would depend on the data.
func (p *Peeler) doubt(batch []Edge, need int) (doubted uint64) {
	for i := range batch {
		e := &batch[i]
		slack := int(p.degree[e.U%MaxNodes]) + int(p.degree[e.V%MaxNodes]) - int(e.Span) - need
		doubted = doubted>>1 | uint64(slack)&(1<<63)
	}
	return doubted >> (batchSize - len(batch))
}

// test counts the triangles of the doubted edges. It takes those with too few
// out of the matrix, and returns a bit for each.
func (p *Peeler) test(batch []Edge, doubted uint64, need int) (failed uint64) {
	for doubted != 0 {
		e := &batch[bits.TrailingZeros64(doubted)]
		var support int
		if a, b := p.Bits(p.row[e.U%MaxNodes]), p.Bits(p.row[e.V%MaxNodes]); len(a) == shortRow {
			support = bits.OnesCount64(a[0]&b[0]) + bits.OnesCount64(a[1]&b[1]) + bits.OnesCount64(a[2]&b[2]) + bits.OnesCount64(a[3]&b[3])
		} else {
			support = kernel.CommonBits(a, b)
		}
		e.Span = p.degree[e.U%MaxNodes] + p.degree[e.V%MaxNodes] - int16(support)
		e.Bound = min(e.Bound, uint16(support+2))
		failed |= doubted & -doubted & uint64((int64(support)-int64(need))>>63)
		doubted &= doubted - 1
	}
	for left := failed; left != 0; left &= left - 1 {
		e := batch[bits.TrailingZeros64(left)]
		p.flip(e)
		p.degree[e.U%MaxNodes]--
		p.degree[e.V%MaxNodes]--
	}
	return failed
}

// Degree returns the number of u's edges that the last peeling left.
func (p *Peeler) Degree(u uint16) int { return int(p.degree[u]) }

// Row returns the number of u's row and column in the matrix. u must have an edge left.
func (p *Peeler) Row(u uint16) uint16 { return p.row[u] }

// Bits returns a row of the matrix.
func (p *Peeler) Bits(row uint16) []uint64 { return p.matrix[int(row)*p.words:][:p.words] }

// Top returns the highest truss of edges and its level, by bisection. The
// edges must be a k-truss, as any are for k = 2, and are overwritten. If m runs
// out, the result is the highest truss found until then.
func (p *Peeler) Top(m *work.Meter, edges []Edge, n, k int) ([]Edge, int) {
	for i := range edges {
		edges[i].Span = 0
	}
	return p.climb(m, edges, n, k, MaxNodes)
}

// climb is Top for edges whose spans hold. It rises by at most step levels, and
// doubles that each time.
func (p *Peeler) climb(m *work.Meter, edges []Edge, n, k, step int) ([]Edge, int) {
	for ceiling := p.ceiling(edges, n); k < ceiling; {
		level := min(k+step, (k+ceiling+1)/2)
		p.trial = p.within(m, p.trial, edges, n, level)
		if len(p.trial) == 0 {
			ceiling = level - 1
			continue
		}
		edges, k, step = append(edges[:0], p.trial...), level, min(2*step, MaxNodes)
		ceiling = min(ceiling, p.ceiling(edges, n))
	}
	return edges, k
}

// TopAbove is Top for any edges, which it leaves alone, when the answer is of no
// interest below level k. The result is in dst's memory, and is empty, with level
// 0, if there is no k-truss.
func (p *Peeler) TopAbove(m *work.Meter, dst, edges []Edge, n, k int) ([]Edge, int) {
	dst, level := p.Top(m, append(dst[:0], edges...), n, k-1)
	if level < k || len(dst) == 0 {
		return dst[:0], 0
	}
	return dst, level
}

// TopFrom is TopAbove for when the answer is likely to be level k.
func (p *Peeler) TopFrom(m *work.Meter, dst, edges []Edge, n, k int) ([]Edge, int) {
	// Where bounds are tight, the few edges of the highest hold the answer.
	if high := upperQuartile(edges); high > k {
		if dst = p.Truss(m, dst, edges, n, high); len(dst) > 0 {
			return p.climb(m, dst, n, high, MaxNodes)
		}
	}
	if dst = p.Truss(m, dst, edges, n, k); len(dst) == 0 {
		return dst, 0
	}
	return p.climb(m, dst, n, k, 1)
}

// upperQuartile returns the lowest level that the bounds of at most a quarter of the edges reach.
func upperQuartile(edges []Edge) int {
	var count [MaxNodes + 1]int32
	for _, e := range edges {
		count[min(e.Bound, MaxNodes)]++
	}
	level := MaxNodes
	for left := len(edges) / 4; level > 0 && int(count[level]) <= left; level-- {
		left -= int(count[level])
	}
	return level + 1
}

// LevelOf returns the trussness of node 0 among edges, or highest if that is
// less. The edges must be a k-truss that holds the node, and are overwritten.
func (p *Peeler) LevelOf(m *work.Meter, edges []Edge, n, k, highest int) int {
	highest = min(highest, p.ceiling(edges, n))
	for k < highest {
		level := (k + highest + 1) / 2
		if p.trial = p.Truss(m, p.trial, edges, n, level); len(p.trial) == 0 || p.degree[0] == 0 {
			highest = level - 1
		} else {
			edges, k = append(edges[:0], p.trial...), level
		}
	}
	return k
}

// ceiling returns a level above which edges hold no truss: a k-truss has k
// nodes of degree k-1 or more.
func (p *Peeler) ceiling(edges []Edge, n int) int {
	p.count(edges, n)
	highest := 0
	for _, e := range edges {
		highest = max(highest, int(e.Bound))
	}
	var withDegree [MaxNodes]int16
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
