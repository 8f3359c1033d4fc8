package collect

import (
	"hash/maphash"
	"math"
	"slices"
	"strings"
	"sync"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/internal/memory"
)

const (
	absent = math.MaxUint32
	// Ids are copied into arenas that grow from firstArena to lastArena bytes.
	firstArena, lastArena = 1 << 10, 1 << 20
)

var idSeed = maphash.MakeSeed()

func hashID(id []byte) uint32 { return uint32(maphash.Bytes(idSeed, id)) }

// interner numbers distinct ids in the order in which they arrive. That order
// varies from run to run, and is forgotten when the ids are sorted.
type interner struct {
	mu sync.RWMutex
	// slots is a hash table with linear probing, at most half full.
	slots []idSlot
	ids   []string
	arena strings.Builder
	full  bool // an id was refused, past the limit on nodes
}

type idSlot struct {
	hash  uint32
	place uint32 // the index in ids plus 1, or 0 in an empty slot
}

// intern sets the index of each pending id. Most ids are known already, and
// threads look those up side by side.
func (t *interner) intern(pending []pendingID, text []byte) {
	if t.findKnown(pending, text) {
		return
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	for i, p := range pending {
		if p.index == absent {
			pending[i].index = t.insert(p.in(text), p.hash)
		}
	}
}

// findKnown reports whether it found every id. It probes first and compares
// afterwards, so that the cache misses of many ids overlap in each loop.
func (t *interner) findKnown(pending []pendingID, text []byte) (all bool) {
	t.mu.RLock()
	defer t.mu.RUnlock()
	if t.slots == nil {
		for i := range pending {
			pending[i].index = absent
		}
		return false
	}
	mask := uint32(len(t.slots) - 1)
	for i, p := range pending {
		pending[i].index = t.slots[p.hash&mask].place
	}
	for i, p := range pending {
		at := p.hash & mask
		for t.slots[at].hash != p.hash && t.slots[at].place != 0 {
			at = (at + 1) & mask
		}
		pending[i].index = t.slots[at].place - 1
	}
	all = true
	for i, p := range pending {
		if p.index == absent || t.ids[p.index] != string(p.in(text)) {
			pending[i].index, all = absent, false
		}
	}
	return all
}

func (t *interner) insert(id []byte, hash uint32) uint32 {
	if 2*len(t.ids) >= len(t.slots) {
		t.grow()
	}
	mask := uint32(len(t.slots) - 1)
	at := hash & mask
	for ; t.slots[at].place != 0; at = (at + 1) & mask {
		if s := t.slots[at]; s.hash == hash && t.ids[s.place-1] == string(id) {
			return s.place - 1
		}
	}
	if len(t.ids) == graph.MaxNodes {
		t.full = true
		return 0
	}
	t.ids = append(t.ids, t.keep(id))
	t.slots[at] = idSlot{hash, uint32(len(t.ids))}
	return uint32(len(t.ids) - 1)
}

func (t *interner) grow() {
	old := t.slots
	t.slots = memory.Make[idSlot](max(64, 2*len(old)))
	mask := uint32(len(t.slots) - 1)
	for _, s := range old {
		if s.place != 0 {
			at := s.hash & mask
			for t.slots[at].place != 0 {
				at = (at + 1) & mask
			}
			t.slots[at] = s
		}
	}
	memory.Release(old)
	t.ids = slices.Grow(t.ids, len(t.slots)/2-len(t.ids))
}

// keep copies id into the arena.
func (t *interner) keep(id []byte) string {
	if t.arena.Cap()-t.arena.Len() < len(id) {
		size := max(len(id), firstArena, min(2*t.arena.Cap(), lastArena))
		t.arena.Reset()
		t.arena.Grow(size)
	}
	t.arena.Write(id)
	return t.arena.String()[t.arena.Len()-len(id):]
}
