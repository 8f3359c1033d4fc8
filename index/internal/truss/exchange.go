package truss

import (
	"slices"
	"sync/atomic"

	"github.com/cks-graph/cks/index/internal/parallel"
	"github.com/cks-graph/cks/internal/base/kernel"
)

// exchange changes supports from many threads with no atomic operation for
// each change. A step has two halves. In the first, every slot finds triangles,
// updates the edges of its own shard, and posts the rest. In the second, every
// slot reads the others' posts for the edges of its shard.
type exchange struct {
	team  *parallel.Team
	slots []slot
	batch int
	// apply makes one change to each of the edges, which are slot i's to change.
	apply func(i int, edges []uint32)
	// active is the number of slots in the current step: all of them, or 1.
	active int
	shards []kernel.Shard

	_    cacheLine
	next atomic.Int64 // the first item that no slot has claimed
	_    cacheLine
	full atomic.Bool // whether some slot has made a batch of changes
	_    cacheLine
}

// slot is the scratch space of one thread.
type slot struct {
	// posted holds an edge for each change that is another slot's to make.
	posted []uint32
	// changes counts those of the current step, posted or not.
	changes int
	// selected holds one piece of edges that are in the slot's shard.
	selected []uint32
	_        cacheLine
}

// pieceSize is how much of a buffer is filtered at once: it fits the first-level cache.
const pieceSize = 2048

func newExchange(threads, batch int, apply func(i int, edges []uint32)) *exchange {
	x := &exchange{team: parallel.NewTeam(threads), slots: make([]slot, threads), batch: batch, apply: apply}
	for i := range x.slots {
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

// all calls body on every slot, from the caller's thread alone unless the step is shared.
func (x *exchange) all(body func(i int)) {
	if x.active > 1 {
		x.team.Each(body)
		return
	}
	for i := range x.slots {
		body(i)
	}
}

// gather is the first half of a step. It calls find on ranges of [from, to),
// at most grain long, until none is left or a slot has made a batch, and returns the
// first item not done.
func (x *exchange) gather(from, to, grain int, find func(i, lo, hi int)) int {
	x.next.Store(int64(from))
	x.full.Store(false)
	x.each(func(i int) {
		s := &x.slots[i]
		for s.posted, s.changes = s.posted[:0], 0; !x.full.Load(); {
			lo := int(x.next.Add(int64(grain))) - grain
			if lo >= to {
				return
			}
			if find(i, lo, min(lo+grain, to)); s.changes >= x.batch {
				x.full.Store(true)
			}
		}
	})
	return min(int(x.next.Load()), to)
}

// change applies those of the edges that are slot i's, and posts the others.
func (x *exchange) change(i int, edges []uint32) {
	s := &x.slots[i]
	s.changes += len(edges)
	if x.active == 1 {
		x.apply(i, edges)
		return
	}
	s.posted = x.shards[i].Others().Select(s.posted, edges)
	x.applyOwn(i, edges)
}

// deliver is the second half of a step for slot i.
func (x *exchange) deliver(i int) {
	if x.active == 2 {
		x.apply(i, x.slots[1-i].posted)
		return
	}
	for from := 1; from < x.active; from++ {
		x.applyOwn(i, x.slots[(i+from)%x.active].posted)
	}
}

func (x *exchange) applyOwn(i int, edges []uint32) {
	s := &x.slots[i]
	for piece := range slices.Chunk(edges, pieceSize) {
		s.selected = x.shards[i].Select(s.selected[:0], piece)
		x.apply(i, s.selected)
	}
}
