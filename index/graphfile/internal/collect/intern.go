package collect

import (
	"encoding/binary"
	"hash/maphash"
	"iter"
	"math"
	"slices"
	"sync"
	"unsafe"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/internal/memory"
)

const (
	absent = math.MaxUint32
	// A record is an id's index (4 bytes), its length (2 bytes) and its text.
	recordHead = 6
	// Records are kept in arenas that grow from firstArena to 1<<arenaBits bytes.
	firstArena, arenaBits = 1 << 10, 22
	// A slot holds a record's arena and offset in its low placeBits, and above
	// those a tag: the top of the id's hash, never 0.
	placeBits = 44
	placeMask = 1<<placeBits - 1
	// groupIDs is the number of look-ups whose cache misses are overlapped.
	groupIDs = 128
)

var idSeed = maphash.MakeSeed()

func hashID(id []byte) uint64 { return maphash.Bytes(idSeed, id) | 1<<63 }

// interner numbers distinct ids in the order in which they arrive. That order
// varies from run to run, and is forgotten when the ids are sorted.
type interner struct {
	mu sync.RWMutex
	// slots is a hash table with linear probing, at most half full.
	slots  []uint64
	arenas [][]byte // only ever appended to
	count  int
	full   bool // an id was refused, past the limit on nodes
}

// intern sets the index of each pending id. Most ids are known already, and
// threads look those up side by side.
func (t *interner) intern(pending []pendingID, text []byte) {
	missing := false
	t.mu.RLock()
	for group := range slices.Chunk(pending, groupIDs) {
		if t.count == 0 {
			missing = true
			break
		}
		t.warm(group)
		for i, p := range group {
			_, group[i].index = t.find(p.in(text), p.hash)
			missing = missing || group[i].index == absent
		}
	}
	t.mu.RUnlock()
	if !missing {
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

// warm loads the slots and records that the group will need. Its loops have no
// branch that waits for memory, so many of their cache misses overlap. The
// result only keeps the compiler from dropping the loads.
//
//go:noinline
func (t *interner) warm(group []pendingID) (sum byte) {
	var places [groupIDs]uint64
	mask := uint64(len(t.slots) - 1)
	for i, p := range group {
		places[i] = t.slots[p.hash&mask]
	}
	for i, p := range group {
		slot := places[i]
		if next := t.slots[(p.hash+1)&mask]; (slot^p.hash)>>placeBits != 0 {
			slot = next
		}
		arena, offset := t.arenas[slot&placeMask>>arenaBits], int(slot%(1<<arenaBits))
		sum += arena[offset] + arena[min(offset+recordHead+int(p.end-p.start), len(arena))-1]
	}
	return sum
}

// find returns the id's index, or absent and the empty slot where it belongs.
func (t *interner) find(id []byte, hash uint64) (at uint64, index uint32) {
	mask := uint64(len(t.slots) - 1)
	for at = hash & mask; t.slots[at] != 0; at = (at + 1) & mask {
		if slot := t.slots[at]; (slot^hash)>>placeBits == 0 {
			record := t.arenas[slot&placeMask>>arenaBits][slot%(1<<arenaBits):]
			if string(recordText(record)) == string(id) {
				return at, binary.LittleEndian.Uint32(record)
			}
		}
	}
	return at, absent
}

func recordText(record []byte) []byte {
	return record[recordHead:][:binary.LittleEndian.Uint16(record[4:])]
}

func (t *interner) insert(id []byte, hash uint64) uint32 {
	if 2*t.count >= len(t.slots) {
		t.grow()
	}
	at, index := t.find(id, hash)
	switch {
	case index != absent:
		return index
	case t.count == graph.MaxNodes:
		t.full = true
		return 0
	}
	t.slots[at] = hash&^placeMask | t.keep(id)
	return uint32(t.count - 1)
}

func (t *interner) grow() {
	size := max(64, 2*len(t.slots))
	memory.Release(t.slots)
	t.slots = memory.Make[uint64](size)
	for place, id := range t.records() {
		hash := hashID(id)
		at := hash & uint64(size-1)
		for t.slots[at] != 0 {
			at = (at + 1) & uint64(size-1)
		}
		t.slots[at] = hash&^placeMask | place
	}
}

// keep appends a record for the next index, and returns its place.
func (t *interner) keep(id []byte) (place uint64) {
	last := len(t.arenas) - 1
	if size := recordHead + len(id); last < 0 || cap(t.arenas[last])-len(t.arenas[last]) < size {
		t.arenas = append(t.arenas, memory.Make[byte](max(size, min(firstArena<<min(2*len(t.arenas), arenaBits), 1<<arenaBits)))[:0])
		last++
	}
	arena := t.arenas[last]
	place = uint64(last)<<arenaBits | uint64(len(arena))
	arena = binary.LittleEndian.AppendUint32(arena, uint32(t.count))
	arena = binary.LittleEndian.AppendUint16(arena, uint16(len(id)))
	t.arenas[last] = append(arena, id...)
	t.count++
	return place
}

// records yields the place and the text of each id, by rising index.
func (t *interner) records() iter.Seq2[uint64, []byte] {
	return func(yield func(uint64, []byte) bool) {
		for i, arena := range t.arenas {
			for offset := 0; offset < len(arena); {
				id := recordText(arena[offset:])
				if !yield(uint64(i)<<arenaBits|uint64(offset), id) {
					return
				}
				offset += recordHead + len(id)
			}
		}
	}
}

// appendIDs appends the ids by rising index. They share the arenas' memory.
func (t *interner) appendIDs(dst []string) []string {
	for _, id := range t.records() {
		dst = append(dst, unsafe.String(unsafe.SliceData(id), len(id)))
	}
	return dst
}
