package trussness

import (
	"math"
	"math/bits"
	"sync/atomic"

	"github.com/cks-graph/cks/index/internal/kernel"
	"github.com/cks-graph/cks/index/internal/memory"
	"github.com/cks-graph/cks/index/internal/parallel"
)

// Peel returns the trussness of each edge of r, given its support.
func Peel(pool parallel.Pool, r *Ranked, support []uint32) ([]uint16, error) {
	return tuned.peel(pool, r, support)
}

// peeler removes edges in order of rising support.
//
// An edge whose support is at most the current level joins a queue, and its
// place in the queue is its turn. Removing it finds the triangles whose other
// two edges have a later turn or none, and lowers the supports of those with
// none. Every triangle is thus found once, by the first of its edges, and the
// removals of one step can run in any order and all at once.
type peeler struct {
	tuning
	*exchange
	lists *liveLists

	level     uint32   // the support being peeled: trussness less 2
	support   []uint32 // of each edge in what is left, or queuedSupport
	trussness []uint16
	blocks    []uint32 // the blocks of support that may have an edge with no turn

	queue  []uint32     // by turn; edges that have no triangle left never enter it
	head   int          // the first turn not yet taken
	tail   atomic.Int64 // the first turn not yet given
	work   atomic.Int64 // of the turns given since the last step
	placed atomic.Int64 // the number of edges whose trussness is known
}

const (
	// queuedSupport is the support of an edge whose trussness is known.
	queuedSupport = math.MaxUint32
	// edgeWork is the cost of removing an edge, apart from its triangles, in triangles.
	edgeWork = 8
	// Lists are squeezed each time that one edge in squeezeShare has been removed.
	squeezeShare = 8
	// removeGrain is the most removals that a thread claims, and prefetches, at once.
	removeGrain = 32
	// scanGrain is the number of blocks that a thread claims at once.
	scanGrain = 64
)

func (t tuning) peel(pool parallel.Pool, r *Ranked, support []uint32) ([]uint16, error) {
	p, err := t.newPeeler(pool, r, support)
	if err != nil {
		return nil, err
	}
	defer p.close()
	edges := int64(r.Edges())
	progress := newPeelProgress(pool, support)
	for squeezed := edges; p.placed.Load() < edges; {
		if err := pool.Ctx.Err(); err != nil {
			return nil, err
		}
		left := edges - p.placed.Load()
		switch {
		case p.head == int(p.tail.Load()):
			p.nextLevel()
		case squeezed-left > squeezed/squeezeShare && p.backlog() < int(left)/squeezeShare:
			p.share(int(left) >= t.sharedWork)
			p.lists.squeeze(p.exchange, p.queue, uint32(p.head))
			squeezed = left
		default:
			p.step()
			progress.add(p.exchange)
		}
	}
	progress.finish()
	return p.trussness, nil
}

func (t tuning) newPeeler(pool parallel.Pool, r *Ranked, support []uint32) (*peeler, error) {
	lists, err := newLiveLists(pool.Quiet(), r, t.shortList)
	if err != nil {
		return nil, err
	}
	p := &peeler{
		tuning:    t,
		exchange:  newExchange(pool.Threads, t.batch),
		lists:     lists,
		blocks:    make([]uint32, (len(support)+kernel.Block-1)/kernel.Block),
		trussness: memory.Make[uint16](len(support)),
		queue:     memory.Make[uint32](len(support) + 1),
		head:      1,
	}
	p.tail.Store(1)
	for i := range p.blocks {
		p.blocks[i] = uint32(i)
	}
	p.support = memory.Make[uint32](len(p.blocks) * kernel.Block)
	for e := copy(p.support, support); e < len(p.support); e++ {
		p.support[e] = queuedSupport
	}
	return p, nil
}

func (p *peeler) close() {
	p.exchange.close()
	p.lists.release()
	memory.Release(p.support)
	memory.Release(p.queue)
}

func (p *peeler) backlog() int { return int(p.tail.Load()) - p.head }

func (p *peeler) block(b uint32) *[kernel.Block]uint32 {
	return (*[kernel.Block]uint32)(p.support[int(b)*kernel.Block:])
}

// nextLevel queues the edges of the next level. Most levels have some, so it
// looks for the least support only after finding one empty.
func (p *peeler) nextLevel() {
	before := p.placed.Load()
	if before > 0 {
		p.level++
	}
	if p.scan(); p.placed.Load() == before {
		p.level = p.leastSupport()
		p.scan()
	}
}

// leastSupport returns the next level that has an edge.
func (p *peeler) leastSupport() uint32 {
	least := uint32(queuedSupport)
	for _, b := range p.blocks {
		for below := kernel.AtMost(p.block(b), least-1); below != 0; below &= below - 1 {
			least = min(least, p.block(b)[bits.TrailingZeros64(below)])
		}
	}
	return least
}

// scan starts a level by queueing the edges whose support is at most the
// level. An edge is scanned once for each level that it outlives, which is at
// most once for each of its triangles.
func (p *peeler) scan() {
	const emptied = math.MaxUint32
	p.share(len(p.blocks) >= p.sharedWork)
	p.gather(0, len(p.blocks), scanGrain, func(s *slot, lo, hi int) {
		for i, b := range p.blocks[lo:hi] {
			block := p.block(b)
			low := kernel.AtMost(block, p.level)
			if low == 0 && block[0] == queuedSupport && kernel.AtMost(block, queuedSupport-1) == 0 {
				p.blocks[lo+i] = emptied
			}
			for ; low != 0; low &= low - 1 {
				s.fallen = append(s.fallen, b*kernel.Block+uint32(bits.TrailingZeros64(low)))
			}
		}
		p.enqueue(s)
	})
	kept := p.blocks[:0]
	for _, b := range p.blocks {
		if b != emptied {
			kept = append(kept, b)
		}
	}
	p.blocks = kept
}

// enqueue settles the trussness of the slot's fallen edges and gives them
// their turns. An edge with no triangle left is in nobody's way: it takes turn 0,
// which has always passed, and no place in the queue.
func (p *peeler) enqueue(s *slot) {
	if len(s.fallen) == 0 {
		return
	}
	waiting, work := s.fallen[:0], 0
	for _, e := range s.fallen {
		if left := p.support[e]; left > 0 {
			waiting = append(waiting, e)
			work += int(left) + edgeWork
		} else {
			p.lists.setTurn(e, 0)
		}
		p.support[e], p.trussness[e] = queuedSupport, uint16(p.level+2)
	}
	p.placed.Add(int64(len(s.fallen)))
	p.work.Add(int64(work))
	first := int(p.tail.Add(int64(len(waiting)))) - len(waiting)
	copy(p.queue[first:], waiting)
	for i, e := range waiting {
		p.lists.setTurn(e, uint32(first+i))
	}
	s.fallen = s.fallen[:0]
}

// step takes a batch of turns, and queues the edges that fall as a result.
func (p *peeler) step() {
	backlog := p.backlog()
	p.share(int(p.work.Swap(0))+backlog*edgeWork >= p.sharedWork)
	grain := min(removeGrain, 1+backlog/(4*p.active))
	p.head = p.gather(p.head, p.head+backlog, grain, func(s *slot, lo, hi int) {
		p.lists.findTriangles(s, p.queue[lo:hi], uint32(lo))
	})
	p.each(func(i int) {
		s := &p.slots[i]
		p.deliver(i, func(edges []uint32) { s.fallen = lower(p.support, edges, p.level, s.fallen) })
		p.enqueue(s)
	})
}

// lower takes one from the support of each edge, and appends to fallen those that reach level.
func lower(support, edges []uint32, level uint32, fallen []uint32) []uint32 {
	for _, e := range edges {
		support[e]--
		if support[e] == level {
			fallen = append(fallen, e)
		}
	}
	return fallen
}

// peelProgress reports peeling by the triangles that it has removed.
type peelProgress struct {
	pool        parallel.Pool
	done, total int
}

func newPeelProgress(pool parallel.Pool, support []uint32) *peelProgress {
	m := &peelProgress{pool: pool}
	if pool.Progress != nil {
		for _, s := range support {
			m.total += int(s)
		}
		m.total = max(m.total/3, 1)
	}
	return m
}

func (m *peelProgress) add(x *exchange) {
	for i := range x.active {
		m.done += x.slots[i].found
	}
	if m.done > 0 {
		m.pool.Report(m.done, m.total)
	}
}

func (m *peelProgress) finish() { m.pool.Report(m.total, m.total) }
