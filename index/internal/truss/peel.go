package truss

import (
	"math"
	"math/bits"
	"slices"

	"github.com/cks-graph/cks/index/internal/memory"
	"github.com/cks-graph/cks/index/internal/parallel"
	"github.com/cks-graph/cks/internal/base/kernel"
)

// PeelOptions trades memory for time. With the graph, [Peel] takes under 30
// bytes an edge by default, under 26 with Consume, and under 19 with both.
type PeelOptions struct {
	// Consume lets Peel overwrite and free the supports.
	Consume bool
	// Lean makes it read the graph's own lists until about half of the edges are left.
	Lean bool
}

// allowance is what peeling may spend on speed.
type allowance struct {
	// kept is the largest share of the graph's edges whose lists may be copied.
	kept float64
	// edgesPerCell is the number of the graph's edges for each cell of rows.
	edgesPerCell int
	// threads is the most threads on a large graph, since each has a bit for every edge.
	threads int
}

var (
	ample = allowance{kept: 0.75, edgesPerCell: 1, threads: 32}
	lean  = allowance{kept: 0.48, edgesPerCell: 8, threads: 8}
)

// Peel returns the trussness of each edge of r, given its support.
func Peel(pool parallel.Pool, r *Graph, support []uint32, opts PeelOptions) ([]uint16, error) {
	pool.Threads = min(pool.Threads, 1+r.Edges()/edgesPerThread)
	return tuned.peel(pool, r, support, opts)
}

// peeler removes edges in order of rising support.
//
// An edge falls when its support is at most the current level. The edges that
// have fallen make a round, in which they take turns by falling number.
// Removing one finds the triangles whose other two edges do not have an earlier
// turn, and lowers their supports. Every triangle is thus found once, by the
// first of its edges, and the removals of a round can run all at once.
type peeler struct {
	tuning
	*exchange
	pool     parallel.Pool
	live     *liveGraph
	removers []remover // of each slot

	level uint32 // the support being peeled: trussness less 2
	turns turns
	// denseWork is that of the rounds with many triangles to an edge, since the standing edges were noted.
	denseWork int
	// triangles is the graph's, where progress is reported.
	triangles int
}

// An edge that falls keeps its level in the place of its support, as
// fallenBase(level) plus its triangles that are left. There are at most level
// of these, so removing them does not disturb it. Low levels are evenly spaced,
// to be read back quickly. The others take only the room that they need, and
// so fit, since a k-truss has k(k-1)/2 edges.
const (
	fallenBit = 1 << 31
	lowLevels = 1 << 9
	lowExcess = lowLevels*lowLevels - lowLevels*(lowLevels+1)/2
)

func fallenBase(level uint32) uint32 {
	if level < lowLevels {
		return fallenBit + level*lowLevels
	}
	return fallenBit + lowExcess + uint32(uint64(level)*uint64(level+1)/2)
}

// trussnessOf reads the place of an edge's support. It gives 2 if the edge has not fallen.
func trussnessOf(word uint32) uint16 {
	word = word % fallenBit & -(word / fallenBit)
	if word < lowLevels*lowLevels {
		return uint16(word/lowLevels + 2)
	}
	return uint16(int(math.Sqrt(float64(8*int64(word-lowExcess)+1))+3) >> 1)
}

// edgeWork is the cost of removing an edge, apart from its triangles, in triangles.
const edgeWork = 8

func (t tuning) peel(pool parallel.Pool, r *Graph, support []uint32, opts PeelOptions) ([]uint16, error) {
	allowed := ample
	if opts.Lean {
		allowed = lean
	}
	pool.Threads = min(pool.Threads, allowed.threads)
	p := &peeler{tuning: t, pool: pool, removers: make([]remover, pool.Threads), triangles: 1}
	p.fallen = max(t.fallen, r.Edges()/64/pool.Threads)
	if pool.Progress != nil {
		p.triangles = max(1, sum(support)/3)
	}
	if !opts.Consume || cap(support) < len(support)+kernel.Block {
		support = append(padded(len(support))[:0], support...)
	}
	lowerEdges, err := r.takeLowerEdges(pool.Quiet())
	if err != nil {
		return nil, err
	}
	p.live = newLiveGraph(r, lowerEdges, support, allowed, t)
	defer p.live.release()
	p.exchange = newExchange(pool.Threads, t.batch, func(i int, edges []uint32) { p.lower(&p.removers[i], edges) })
	err = p.peelLevels()
	p.close()
	p.forget()
	if err != nil {
		return nil, err
	}
	pool.Report(p.triangles, p.triangles)
	return p.live.finish(pool.Quiet())
}

func sum(values []uint32) (total int) {
	for _, v := range values {
		total += int(v)
	}
	return total
}

// left returns the number of live edges that have not fallen.
func (p *peeler) left() int {
	left := p.live.Edges()
	for i := range p.removers {
		left -= p.removers[i].fell
	}
	return left
}

func (p *peeler) peelLevels() error {
	for {
		before := p.left()
		if err := p.peelLevel(); err != nil {
			return err
		}
		if p.live.isLast(p.level) {
			return p.live.fellAll(p.pool, p.level)
		}
		if p.level++; p.left() == before {
			p.level = p.live.leastSupport()
		}
		if !p.live.isLast(p.level) && p.worthSqueezing() {
			p.forget()
			if err := p.live.squeeze(p.pool.Quiet()); err != nil {
				return err
			}
		}
	}
}

// worthSqueezing reports whether the reading wasted on fallen edges has come to
// what a squeeze costs. Before anything is read, it expects a list for each edge.
func (p *peeler) worthSqueezing() bool {
	const expectedReads, setUp = 64, 2048 // the latter in entries copied
	l, left, read := p.live, p.left(), 0
	for i := range p.removers {
		read += p.removers[i].read
	}
	if !l.indexed() {
		read = expectedReads * left
	}
	gone := 1 - float64(left)/float64(l.Edges())
	return l.maySqueeze(left) && gone*float64(read) >= float64(p.squeezeCost*(len(l.Targets)+2*l.Nodes()+setUp))
}

// forget drops all that is said in the present edge numbers.
func (p *peeler) forget() {
	p.turns.log = p.turns.log[:0]
	for i := range p.removers {
		r := &p.removers[i]
		memory.Release(r.removed)
		r.removed, r.noted, r.fell, r.read = nil, 0, 0, 0
	}
}

// peelLevel removes the edges that fall at the level. It stops as soon as all
// that are left will fall, since those need no turn.
func (p *peeler) peelLevel() error {
	for again := true; again; {
		for i := range p.removers {
			p.removers[i].unscanned, p.removers[i].overflowed = uint32(p.live.Edges()), false
		}
		for more := true; more && !p.live.isLast(p.level); {
			more = p.scan()
			for !p.live.isLast(p.level) && p.startRound() {
				if err := p.round(); err != nil {
					return err
				}
			}
		}
		again = false
		for i := range p.removers {
			again = again || p.removers[i].overflowed
		}
	}
	return p.pool.Ctx.Err()
}

// scan finds some more edges whose support is at most the level, each slot in
// its shard, and reports whether it stopped before the end. An edge is scanned
// once for each level that it outlives: at most once for each of its triangles.
func (p *peeler) scan() (more bool) {
	p.share(p.live.Edges() >= kernel.Block*p.sharedWork)
	p.all(func(i int) {
		r, support, base := &p.removers[i], p.live.support, fallenBase(p.level)
		for r.unscanned > 0 && len(r.fallen) < p.scanned {
			end := r.unscanned
			r.unscanned = (end - 1) &^ (kernel.ShardRun - 1)
			if !p.shards[i].Holds(r.unscanned) {
				continue
			}
			r.read += kernel.ShardRun / 4
			found := len(r.fallen)
			for first := r.unscanned; first < end; first += kernel.Block {
				block := (*[kernel.Block]uint32)(support[first : first+kernel.Block])
				for low := kernel.AtMost(block, p.level); low != 0; low &= low - 1 {
					at := bits.TrailingZeros64(low) % kernel.Block
					r.fell++
					if block[at] > 0 {
						r.fallen = append(r.fallen, first+uint32(at))
						r.work += int(block[at]) + edgeWork
					}
					block[at] += base
				}
			}
			slices.Reverse(r.fallen[found:])
		}
	})
	for i := range p.removers {
		more = more || p.removers[i].unscanned > 0
	}
	return more
}

// startRound gives the fallen edges their turns, and reports whether there are any.
func (p *peeler) startRound() bool {
	// Removers that sat out some rounds catch up before the log is cut.
	if len(p.turns.log) >= p.tuning.batch {
		p.share(true)
		p.all(func(i int) {
			p.removers[i].note(p.turns.log)
			p.removers[i].noted = 0
		})
		p.turns.log = p.turns.log[:0]
	}
	work := 0
	for i := range p.removers {
		r := &p.removers[i]
		p.turns.waiting = append(p.turns.waiting, r.fallen)
		work, r.work, r.fallen = work+r.work, 0, r.fallen[:0]
	}
	p.turns.addRound()
	p.share(work >= p.sharedWork)
	if edges := len(p.turns.log) - p.turns.first; work >= p.denseStar*edges {
		p.denseWork += work
	}
	return work > 0
}

// round takes the turns of the latest round.
func (p *peeler) round() error {
	if !p.live.indexed() {
		p.all(func(i int) { p.removers[i].removed = p.live.fallenBefore(p.level) })
		if err := p.live.index(p.pool.Quiet()); err != nil {
			return err
		}
	}
	if p.denseWork >= p.standingCost*p.live.Edges() {
		p.denseWork = 0
		p.live.makeStanding()
		p.all(func(i int) { p.live.noteStanding(p.level, p.shards[i]) })
	}
	if p.active == 1 {
		for at := p.turns.first; at < len(p.turns.log); at += removeGrain {
			p.take(0, at, min(at+removeGrain, len(p.turns.log)))
		}
		p.lineUp(&p.removers[0])
		p.report()
		return p.pool.Ctx.Err()
	}
	for head, end := p.turns.first, len(p.turns.log); head < end; {
		if err := p.pool.Ctx.Err(); err != nil {
			return err
		}
		head = p.gather(head, end, min(removeGrain, 1+(end-head)/(4*p.active)), p.take)
		last := head == end
		p.each(func(i int) {
			if p.deliver(i); last {
				p.lineUp(&p.removers[i])
			}
		})
		p.report()
	}
	return nil
}

// take lets slot i take the turns from about lo to about hi.
func (p *peeler) take(i, lo, hi int) {
	if lo, hi = p.turns.border(p.live, lo), p.turns.border(p.live, hi); lo < hi {
		r := &p.removers[i]
		r.note(p.turns.log[:lo])
		r.remove(p.live, p.turns.log[lo:hi], func(edges []uint32) { p.change(i, edges) })
	}
}

func (p *peeler) report() {
	if p.pool.Progress != nil {
		broken := 0
		for i := range p.removers {
			broken += p.removers[i].triangles
		}
		p.pool.Report(min(broken, p.triangles), p.triangles)
	}
}

// lower takes one from the support of each edge, and notes those that fall.
// Past the limit, it leaves them for another scan to find.
func (p *peeler) lower(r *remover, edges []uint32) {
	for support, level := p.live.support, p.level; ; {
		at := lowerUntil(support, edges, level)
		if at == len(edges) {
			return
		}
		if e := edges[at]; len(r.fallen) < p.fallen {
			support[e] += fallenBase(level)
			r.fallen = append(r.fallen, e)
			r.fell++
		} else {
			r.overflowed = true
		}
		edges = edges[at+1:]
	}
}

// lowerUntil stops at the first edge whose support reaches level, and returns its position.
func lowerUntil(support, edges []uint32, level uint32) int {
	for at, e := range edges {
		left := support[e] - 1
		if support[e] = left; left == level {
			return at
		}
	}
	return len(edges)
}

// lineUp weighs and sorts the fallen edges, and drops those with no triangle left.
// These need no turn: each of their old triangles lacks another edge.
func (p *peeler) lineUp(r *remover) {
	n, support, base := 0, p.live.support, fallenBase(p.level)
	for _, e := range r.fallen {
		left := support[e] - base
		r.fallen[n] = e
		n += int(-left >> 31)
		r.work += int(left)
	}
	r.fallen, r.work = r.fallen[:n], r.work+n*edgeWork
	if n > 1 {
		r.sorter.sort(r.fallen, p.live.Edges())
	}
}
