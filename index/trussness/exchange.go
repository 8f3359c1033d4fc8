package trussness

import (
	"math"
	"slices"
	"sync/atomic"

	"github.com/cks-graph/cks/index/internal/kernel"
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
	// The triangles found have the edges a[i] and b[i], for i below found.
	a, b  []uint32
	found int
	// selected holds one piece of some buffer's edges that are in the slot's shard.
	selected []uint32
	// fallen collects the edges whose support has reached the level being peeled.
	fallen []uint32
	_      cacheLine
}

// pieceSize is how much of a buffer is filtered at once: it fits the first-level cache.
const pieceSize = 2048

// anyValue is the limit for [kernel.Common] that every edge number is below.
const anyValue = math.MaxUint32

func newExchange(threads, batch int) *exchange {
	x := &exchange{team: parallel.NewTeam(threads), slots: make([]slot, threads), batch: batch}
	for i := range x.slots {
		x.slots[i].selected = make([]uint32, pieceSize+kernel.Slack)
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
func (x *exchange) gather(from, to, grain int, find func(s *slot, lo, hi int)) int {
	x.next.Store(int64(from))
	x.full.Store(false)
	x.each(func(i int) {
		s := &x.slots[i]
		for s.found = 0; !x.full.Load(); {
			lo := int(x.next.Add(int64(grain))) - grain
			if lo >= to {
				return
			}
			if find(s, lo, min(lo+grain, to)); s.found >= x.batch {
				x.full.Store(true)
			}
		}
	})
	return min(int(x.next.Load()), to)
}

// common notes the triangles that two lists close with values below limit, and
// returns their number.
func (s *slot) common(a, aEdges, b, bEdges []uint32, limit uint32) int {
	if room := s.found + min(len(a), len(b)) + kernel.Slack; room > len(s.a) {
		s.a, s.b = grown(s.a, 2*room), grown(s.b, 2*room)
	}
	n := kernel.Common(a, aEdges, b, bEdges, limit, s.a[s.found:], s.b[s.found:])
	s.found += n
	return n
}

func grown(s []uint32, n int) []uint32 { return slices.Grow(s, n-len(s))[:n] }

// deliver is the second half of a step for slot i. It passes the gathered
// edges of the slot's shard to apply, once for each triangle.
func (x *exchange) deliver(i int, apply func(edges []uint32)) {
	shard := x.shards[i]
	if x.active == 1 {
		shard = kernel.NewShard(0, 1)
	}
	for from := range x.active {
		s := &x.slots[(i+from)%x.active]
		for lo := 0; lo < s.found; lo += pieceSize {
			hi := min(lo+pieceSize, s.found)
			apply(shard.Select(s.a[lo:hi], x.slots[i].selected))
			apply(shard.Select(s.b[lo:hi], x.slots[i].selected))
		}
	}
}
