package truss

import (
	"slices"
	"sync/atomic"

	"github.com/cks-graph/cks/internal/base/crew"
	"github.com/cks-graph/cks/internal/base/kernel"
)

// exchange changes supports from many threads with no atomic operation for each change.
// Each slot has a shard of the edges, which it alone writes. A step has two halves. In
// the first, slots find triangles and post the changes. In the second, each makes those
// that were posted to it.
type exchange struct {
	team  *crew.Team
	slots []slot
	batch int
	// apply makes one change to each of the edges, which are slot i's to change.
	apply func(i int, edges []uint32)
	// active is the number of threads in the current step. If it is 1, slot 0 has all the edges.
	active int

	_    cacheLine
	full atomic.Bool // whether some slot has made a batch of changes
	_    cacheLine
}

// slot is the scratch space of one thread.
type slot struct {
	shard kernel.Shard
	// changes counts those of the current step.
	changes int
	posted  mailbox
	// Two slots sort their changes faster by vectors: into their own, and those for the other.
	own, others []uint32
	_           cacheLine
}

// pieceSize is how much of a buffer is filtered at once: it fits the first-level cache.
const pieceSize = 2048

func newExchange(threads, batch int, apply func(i int, edges []uint32)) *exchange {
	x := &exchange{team: crew.NewTeam(threads), batch: batch, apply: apply}
	x.slots = make([]slot, x.team.Size())
	for i := range x.slots {
		x.slots[i] = slot{shard: kernel.NewShard(i, len(x.slots)), posted: newMailbox(len(x.slots))}
	}
	return x
}

// share sets the number of threads for the coming steps, as far as there are any.
func (x *exchange) share(threads int) { x.active = max(1, min(threads, len(x.slots))) }

// each calls body on every slot.
func (x *exchange) each(body func(i int)) { x.team.Each(x.active, body) }

// gather is the first half of a step. It calls find on ranges of [from, to),
// at most grain long, until none is left or a slot has made a batch, and returns the
// first item not done.
func (x *exchange) gather(from, to, grain int, find func(i, lo, hi int)) int {
	x.full.Store(false)
	for i := range x.active {
		s := &x.slots[i]
		s.changes, s.others = 0, s.others[:0]
		s.posted.empty()
	}
	return from + x.team.While(x.active, to-from, grain, func() bool { return !x.full.Load() }, func(i, lo, hi int) {
		if find(i, from+lo, from+hi); x.slots[i].changes >= x.batch {
			x.full.Store(true)
		}
	})
}

// change makes or posts the changes that slot i has found.
func (x *exchange) change(i int, edges []uint32) {
	s := &x.slots[i]
	switch s.changes += len(edges); {
	case x.active == 1:
		x.apply(i, edges)
	case len(x.slots) == 2:
		for piece := range slices.Chunk(edges, pieceSize) {
			s.own, s.others = s.shard.Split(s.own[:0], s.others, piece)
			x.apply(i, s.own)
		}
	default:
		s.posted.post(edges)
	}
}

// deliver is the second half of a step for slot i.
func (x *exchange) deliver(i int) {
	if len(x.slots) == 2 && x.active == 2 {
		x.apply(i, x.slots[1-i].others)
		return
	}
	for from := range x.active {
		for edges := range x.slots[from].posted.mail(i) {
			x.apply(i, edges)
		}
	}
}
