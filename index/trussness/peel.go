package trussness

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
	"sync/atomic"

	"github.com/cks-graph/cks/index/internal/memory"
	"github.com/cks-graph/cks/index/internal/parallel"
	"github.com/cks-graph/cks/internal/kernel"
)

// Peel returns the trussness of each edge of r, given its support.
func Peel(pool parallel.Pool, r *Ranked, support []uint32) ([]uint16, error) {
	return tuned.peel(pool, r, support)
}

// peeler removes edges in order of rising support.
//
// An edge whose support is at most the current level joins a queue, and its
// place in the queue is its turn. Removing it finds the triangles whose other
// two edges do not have an earlier turn, and lowers their supports. Every
// triangle is thus found once, by the first of its edges, and the removals of
// one step can run in any order and all at once.
type peeler struct {
	tuning
	*exchange
	lists    *liveLists
	removers []remover // of each slot

	level     uint32   // the support being peeled: trussness less 2
	support   []uint32 // of each edge in what is left; at least queued once it has a turn
	trussness []uint16
	blocks    []uint32 // the blocks of support that may have an edge with no turn

	queue []uint32 // the edge of each turn, plus bare if it has no triangle left
	head  int      // the first turn not yet taken
	_     cacheLine
	tail  atomic.Int64 // the first turn not yet given
	work  atomic.Int64 // the triangles of the turns given since the last step
}

const (
	// An edge's support is set to the largest value when it is given a turn, and
	// cannot then fall below queued, since it has fewer triangles than that.
	queued = 1 << 31
	bare   = 1 << 31
	// edgeWork is the cost of removing an edge, apart from its triangles, in triangles.
	edgeWork = 8
	// scanGrain is the number of blocks that a thread claims at once.
	scanGrain = 128
)

func (t tuning) peel(pool parallel.Pool, r *Ranked, support []uint32) ([]uint16, error) {
	p, err := t.newPeeler(pool, r, support)
	if err != nil {
		return nil, err
	}
	defer p.close()
	triangles := 1
	if pool.Progress != nil {
		triangles = max(1, sum(support)/3)
	}
	// The last edges to be given a turn need not take it.
	for int(p.tail.Load()) < r.Edges() {
		if p.backlog() == 0 {
			p.nextLevel()
			continue
		}
		p.step()
		removed, read := p.tally()
		if p.lists.worthSqueezing(p.head, read, t.squeezeCost) {
			p.removers[0].catchUp(p.queue[:p.head])
			err = p.lists.squeeze(pool.Quiet(), p.removers[0].removed, p.head, read)
		}
		if err = cmp.Or(err, pool.Ctx.Err()); err != nil {
			return nil, err
		}
		pool.Report(removed, triangles)
	}
	pool.Report(triangles, triangles)
	return p.trussness, nil
}

func sum(values []uint32) (total int) {
	for _, v := range values {
		total += int(v)
	}
	return total
}

func (t tuning) newPeeler(pool parallel.Pool, r *Ranked, support []uint32) (*peeler, error) {
	lists, err := newLiveLists(pool.Quiet(), r)
	if err != nil {
		return nil, err
	}
	blocks := (len(support) + kernel.Block - 1) / kernel.Block
	p := &peeler{
		tuning:    t,
		lists:     lists,
		removers:  make([]remover, pool.Threads),
		support:   memory.Make[uint32](blocks * kernel.Block),
		trussness: memory.Make[uint16](len(support)),
		blocks:    memory.Make[uint32](blocks),
		queue:     memory.Make[uint32](len(support)),
	}
	for i := range p.removers {
		p.removers[i].removed = memory.Make[uint32](kernel.SetLen(len(support)))
	}
	for i := range p.blocks {
		p.blocks[i] = uint32(i)
	}
	for e := len(support); e < len(p.support); e++ {
		p.support[e] = math.MaxUint32
	}
	err = parallel.For(pool.Ctx, pool.Threads, len(support), 1<<19, func(_, lo, hi int) { copy(p.support[lo:], support[lo:hi]) })
	if err != nil {
		return nil, err
	}
	p.exchange = newExchange(pool.Threads, t.batch)
	return p, nil
}

func (p *peeler) close() {
	p.exchange.close()
	p.lists.release()
	memory.Release(p.support)
	memory.Release(p.queue)
}

func (p *peeler) backlog() int { return int(p.tail.Load()) - p.head }

// tally returns how many triangles have been removed, and how many entries read to find them.
func (p *peeler) tally() (triangles, read int) {
	for i := range p.removers {
		triangles, read = triangles+p.removers[i].triangles, read+p.removers[i].read
	}
	return triangles, read
}

func (p *peeler) block(b uint32) *[kernel.Block]uint32 {
	return (*[kernel.Block]uint32)(p.support[int(b)*kernel.Block:])
}

// nextLevel queues the edges of the next level. Most levels have some, so it
// looks for the least support only after finding one empty.
func (p *peeler) nextLevel() {
	if p.head > 0 {
		p.level++
	}
	if p.scan(); p.backlog() > 0 {
		return
	}
	p.level = math.MaxUint32
	for _, b := range p.blocks {
		if kernel.AtMost(p.block(b), p.level-1) != 0 {
			p.level = slices.Min(p.block(b)[:])
		}
	}
	p.scan()
}

// scan queues the edges whose support is at most the level. An edge is scanned
// once for each level that it outlives: at most once for each of its triangles.
func (p *peeler) scan() {
	const emptied = math.MaxUint32
	p.share(len(p.blocks) >= p.sharedWork)
	p.gather(0, len(p.blocks), scanGrain, func(i, lo, hi int) {
		fallen := p.removers[i].fallen
		for at, b := range p.blocks[lo:hi] {
			block := p.block(b)
			low := kernel.AtMost(block, p.level)
			if low == 0 && block[0] >= queued && kernel.AtMost(block, queued-1) == 0 {
				p.blocks[lo+at] = emptied
			}
			for ; low != 0; low &= low - 1 {
				fallen = append(fallen, b*kernel.Block+uint32(bits.TrailingZeros64(low)))
			}
		}
		p.removers[i].fallen = fallen
		p.enqueue(&p.removers[i])
	})
	p.blocks = slices.DeleteFunc(p.blocks, func(b uint32) bool { return b == emptied })
}

// enqueue settles the trussness of the fallen edges and gives them their turns.
func (p *peeler) enqueue(r *remover) {
	edges := r.fallen
	if len(edges) == 0 {
		return
	}
	turns, work := p.queue[int(p.tail.Add(int64(len(edges))))-len(edges):], 0
	for i, e := range edges {
		left := p.support[e]
		turns[i] = e | (left-1)&bare
		work += int(left)
		p.support[e], p.trussness[e] = math.MaxUint32, uint16(p.level+2)
	}
	p.work.Add(int64(work))
	r.fallen = edges[:0]
}

// step takes a batch of turns, and queues the edges that fall as a result.
func (p *peeler) step() {
	backlog := p.backlog()
	p.share(int(p.work.Swap(0))+backlog*edgeWork >= p.sharedWork)
	grain := removeGrain
	if p.active > 1 {
		grain = min(grain, 1+backlog/(2*p.active))
	}
	apply := func(i int, edges []uint32) {
		p.removers[i].fallen = lower(p.support, edges, p.level, p.removers[i].fallen)
	}
	p.head = p.gather(p.head, p.head+backlog, grain, func(i, lo, hi int) {
		for r := &p.removers[i]; lo < hi; {
			r.catchUp(p.queue[:lo])
			broken, taken := r.remove(p.lists, &p.slots[i], p.queue[lo:hi], p.tuning.batch)
			p.change(i, broken, apply)
			lo += taken
		}
	})
	p.each(func(i int) {
		p.deliver(i, apply)
		p.enqueue(&p.removers[i])
	})
}

// lower takes one from the support of each edge, and appends to fallen those
// that reach level. A branch here would be mispredicted behind a cache miss.
func lower(support, edges []uint32, level uint32, fallen []uint32) []uint32 {
	n := len(fallen)
	fallen = memory.Grow(fallen, len(edges))[:n+len(edges)]
	for _, e := range edges {
		left := support[e] - 1
		support[e], fallen[n] = left, e
		n += int((uint64(left^level) - 1) >> 63)
	}
	return fallen[:n]
}
