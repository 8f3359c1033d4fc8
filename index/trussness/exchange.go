package trussness

import (
	"slices"
	"sync/atomic"

	"github.com/cks-graph/cks/index/internal/kernel"
	"github.com/cks-graph/cks/index/internal/memory"
	"github.com/cks-graph/cks/index/internal/parallel"
)

// exchange changes supports from many threads with no atomic operation for
// each change. A step has two halves. In the first, every slot finds triangles
// and notes their edges in its own buffer. In the second, every slot reads all
// the buffers and updates the edges of its own shard.
type exchange struct {
	team  *parallel.Team
	slots []slot
	batch int
	// active is the number of slots in the current step: all of them, or 1.
	active int
	shards []kernel.Shard

	_    cacheLine
	next atomic.Int64 // the first item that no slot has claimed
	full atomic.Bool  // whether some slot's buffer holds a batch
	_    cacheLine
}

// cacheLine keeps apart fields that different threads write.
type cacheLine [64]byte

// slot is the scratch space of one thread.
type slot struct {
	// changes holds an edge for each change of its support.
	changes []uint32
	// a and b take the two sides of intersections.
	a, b []uint32
	// selected holds one piece of some slot's changes that are in this slot's shard.
	selected []uint32
	_        cacheLine
}

// pieceSize is how much of a buffer is filtered at once: it fits the first-level cache.
const pieceSize = 2048

func newExchange(threads, batch, edges int) *exchange {
	x := &exchange{team: parallel.NewTeam(threads), slots: make([]slot, threads), batch: batch}
	for i := range x.slots {
		x.slots[i].selected = make([]uint32, pieceSize+kernel.Slack)
		x.slots[i].changes = memory.Make[uint32](min(2*batch, edges))[:0]
		x.shards = append(x.shards, kernel.NewShard(i, threads))
	}
	return x
}

func (x *exchange) close() { x.team.Close() }

// share says whether the coming steps run on all threads or on the caller's alone.
func (x *exchange) share(shared bool) {
	x.active = 1
	if shared {
		x.active = len(x.slots)
	}
}

// each calls body on every active slot.
func (x *exchange) each(body func(i int)) {
	if x.active == 1 {
		body(0)
		return
	}
	x.team.Each(body)
}

// gather is the first half of a step. It calls find on ranges of [from, to),
// at most grain long, until none is left or a buffer is full, and returns the
// first item not done.
func (x *exchange) gather(from, to, grain int, find func(i, lo, hi int)) int {
	x.next.Store(int64(from))
	x.full.Store(false)
	x.each(func(i int) {
		s := &x.slots[i]
		for s.changes = s.changes[:0]; !x.full.Load(); {
			lo := int(x.next.Add(int64(grain))) - grain
			if lo >= to {
				return
			}
			if find(i, lo, min(lo+grain, to)); len(s.changes) >= x.batch {
				x.full.Store(true)
			}
		}
	})
	return min(int(x.next.Load()), to)
}

// reserve makes room in a and b for n results, and keeps what they hold.
func (s *slot) reserve(n int) {
	if n += kernel.Slack; n > len(s.a) {
		s.a, s.b = slices.Grow(s.a, 2*n-len(s.a))[:2*n], slices.Grow(s.b, 2*n-len(s.b))[:2*n]
	}
}

// deliver is the second half of a step for slot i. It passes the gathered
// edges of the slot's shard to apply, once for each triangle.
func (x *exchange) deliver(i int, apply func(edges []uint32)) {
	if x.active == 1 {
		apply(x.slots[0].changes)
		return
	}
	for from := range x.slots {
		for piece := range slices.Chunk(x.slots[(i+from)%x.active].changes, pieceSize) {
			apply(x.shards[i].Select(piece, x.slots[i].selected))
		}
	}
}
