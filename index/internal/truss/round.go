package truss

import (
	"math/bits"
	"slices"
	"sort"

	"github.com/cks-graph/cks/internal/base/kernel"
)

// edgeWork is the cost of removing an edge, apart from its triangles, in triangles.
const edgeWork = 8

// queue holds the fallen edges that one slot has found. Those of one run of a shard are
// always in one queue: the shard's own, or the first if a round has had one thread.
type queue struct {
	// turns holds those of the current round, and fallen those of the next. Both are by falling number.
	turns, fallen []uint32
	work          int // of removing the fallen ones
	sorter        edgeSorter

	unscanned  int  // the edges below this are yet to be scanned at the level
	overflowed bool // whether an edge that reached the level was left out of fallen
	fell       int  // edges, since the last squeeze
	_          cacheLine
}

// scan finds some more edges whose support is at most the level, each slot in its shard.
// An edge is scanned once for each level that it outlives: at most once for each of its triangles.
func (p *peeler) scan() {
	p.share(1 + p.live.Edges()/(kernel.Block*p.sharedWork))
	p.each(func(i int) {
		q := &p.queues[i]
		for q.unscanned > 0 && len(q.fallen) < p.scanned {
			end := q.unscanned
			if q.unscanned = (end - 1) &^ (kernel.ShardRun - 1); p.slots[i].shard.Holds(uint32(q.unscanned)) {
				q.scanRun(p.live.support, q.unscanned, end, p.level)
				p.removers[i].read += kernel.ShardRun / 4
			}
		}
		p.live.through.add(q.fallen)
	})
}

func (q *queue) scanRun(support []uint32, from, end int, level uint32) {
	found, base := len(q.fallen), fallenBase(level)
	for first := from; first < end; first += kernel.Block {
		block := (*[kernel.Block]uint32)(support[first : first+kernel.Block])
		for low := kernel.AtMost(block, level); low != 0; low &= low - 1 {
			at := bits.TrailingZeros64(low) % kernel.Block
			if q.fell++; block[at] > 0 {
				q.fallen = append(q.fallen, uint32(first+at))
				q.work += int(block[at]) + edgeWork
			}
			block[at] += base
		}
	}
	slices.Reverse(q.fallen[found:])
}

// mustScan reports whether some edge at the level may not have fallen. Once all has
// been scanned, it starts the scan again if a queue has overflowed.
func (p *peeler) mustScan() bool {
	again := false
	for i := range p.queues {
		if again = again || p.queues[i].overflowed; p.queues[i].unscanned > 0 {
			return true
		}
	}
	for i := 0; again && i < len(p.queues); i++ {
		p.queues[i].unscanned, p.queues[i].overflowed = p.live.Edges(), false
	}
	return again
}

// startRound gives the fallen edges their turns, and reports whether there are any.
func (p *peeler) startRound() bool {
	work := 0
	for i := range p.queues {
		q := &p.queues[i]
		q.turns, q.fallen = q.fallen, q.turns[:0]
		p.firstTurn[i+1], work, q.work = p.firstTurn[i]+len(q.turns), work+q.work, 0
	}
	if p.share(1 + work/p.sharedWork); work >= p.denseStar*p.firstTurn[len(p.queues)] {
		p.denseWork += work
	}
	return work > 0
}

// round takes the turns, in steps of about a batch of changes for each thread.
func (p *peeler) round() error {
	if err := p.prepareRound(); err != nil {
		return err
	}
	for next, end := 0, p.firstTurn[len(p.queues)]; next < end; {
		if err := p.pool.Ctx.Err(); err != nil {
			return err
		}
		grain := removeGrain
		if p.active > 1 {
			grain = min(removeGrain, 1+(end-next)/(4*p.active))
		}
		next = p.gather(next, end, grain, p.take)
		p.each(func(i int) {
			if p.deliver(i); next == end {
				p.endRound(&p.queues[i])
			}
		})
		p.reportProgress()
	}
	return nil
}

// prepareRound makes the tables that the live graph lacks, or that have gone stale.
func (p *peeler) prepareRound() error {
	if !p.live.indexed() {
		if err := p.live.index(p.pool, p.level); err != nil {
			return err
		}
		p.each(func(i int) { p.live.through.add(p.queues[i].turns) })
	}
	if p.denseWork >= p.standingCost*p.live.Edges() {
		p.denseWork = 0
		p.live.noteStanding(p.pool.Ctx, p.team, p.level)
	}
	return nil
}

// take lets slot i take the turns from about lo to about hi: whole stars, so that any
// two calls agree on where one ends and the next starts.
func (p *peeler) take(i, lo, hi int) {
	for q := sort.SearchInts(p.firstTurn, lo+1) - 1; q < len(p.queues) && p.firstTurn[q] < hi; q++ {
		turns := p.queues[q].turns
		if from, to := p.live.starAfter(turns, lo-p.firstTurn[q]), p.live.starAfter(turns, hi-p.firstTurn[q]); from < to {
			p.removers[i].remove(p.live, turns[from:to], func(edges []uint32) { p.change(i, edges) })
		}
	}
}

// lower takes one from the support of each edge, and queues those that fall.
// Past the limit, it leaves them for another scan to find.
func (p *peeler) lower(i int, edges []uint32) {
	for q, support, level := &p.queues[i], p.live.support, p.level; ; {
		at := lowerUntil(support, edges, level)
		if at == len(edges) {
			return
		}
		if e := edges[at]; len(q.fallen) < p.mostFallen {
			support[e] += fallenBase(level)
			q.fallen = append(q.fallen, e)
			q.fell++
		} else {
			q.overflowed = true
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

// endRound weighs and sorts a queue's fallen edges, and drops those with no triangle left.
// These need no turn: each of their old triangles lacks another edge.
func (p *peeler) endRound(q *queue) {
	n, support, base := 0, p.live.support, fallenBase(p.level)
	for _, e := range q.fallen {
		left := support[e] - base
		q.fallen[n] = e
		n += int(-left >> 31)
		q.work += int(left)
	}
	if q.fallen, q.work = q.fallen[:n], q.work+n*edgeWork; n > 1 {
		q.sorter.sort(q.fallen, p.live.Edges())
	}
	p.live.before.add(q.turns)
	p.live.through.add(q.fallen)
}

func (p *peeler) reportProgress() {
	if p.report != nil {
		broken := 0
		for i := range p.removers {
			broken += p.removers[i].triangles
		}
		p.report(int64(min(broken, p.triangles)), int64(p.triangles))
	}
}
