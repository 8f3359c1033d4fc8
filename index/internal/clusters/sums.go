package clusters

import (
	"math/bits"
	"slices"
)

// sums adds up weights by key, for one list at a time. Its table is as small as
// that list allows, so it stays in the cache, and its memory does not follow the nodes.
type sums struct {
	// list has each key, in the order in which they first came.
	list  []sum
	slots []uint32 // 1 + a place in list, or 0
	shift uint
	// warmed takes what is loaded only to bring it into the cache.
	warmed int64
	pulls  [gathered]float32
	keys   [gathered]uint32
	_      [64]byte // keeps those of different threads apart
}

type sum struct {
	key, slot uint32
	total     int64
}

// firstKeys is the most keys that a table starts with room for. A hub's neighbours have few.
const firstKeys = 1 << 9

// reset empties the table, for about so many keys at most.
func (s *sums) reset(keys int) {
	for _, e := range s.list {
		s.slots[e.slot] = 0
	}
	s.list = s.list[:0]
	s.resize(4 << bits.Len(uint(min(keys, firstKeys))))
}

// resize needs every slot to be free.
func (s *sums) resize(slots int) {
	if slots > cap(s.slots) {
		s.slots = make([]uint32, slots)
	}
	s.slots, s.shift = s.slots[:slots], uint(32-bits.TrailingZeros(uint(slots)))
}

// find returns the slot that has a key, or the free one where it belongs.
func (s *sums) find(key uint32) uint32 {
	slot := key * 0x9e3779b1 >> (s.shift & 31)
	for s.slots[slot] != 0 && s.list[s.slots[slot]-1].key != key {
		slot = (slot + 1) & uint32(len(s.slots)-1)
	}
	return slot
}

func (s *sums) of(key uint32) int64 {
	if at := s.slots[s.find(key)]; at != 0 {
		return s.list[at-1].total
	}
	return 0
}

// gathered is the number of labels that are fetched before any is used, so that their waits for memory overlap.
const gathered = 64

// addAll adds each weight, plus a number, to the sum of its node's label, and returns their
// total. The weights may be nil. It is the innermost loop.
func addAll[W uint8 | uint16 | uint32](s *sums, nodes []uint32, weights []W, label []uint32, plus int64) (all int64) {
	for len(nodes) > 0 {
		n := min(len(nodes), gathered)
		keys := s.keys[:n]
		for i, v := range nodes[:n] {
			keys[i] = label[v]
		}
		for 2*(len(s.list)+n) > len(s.slots) {
			s.grow()
		}
		used, slots, shift := len(s.list), s.slots, s.shift&31
		list := slices.Grow(s.list, n)[:used+n]
		for i, key := range keys {
			weight := plus
			if i < len(weights) {
				weight += int64(weights[i])
			}
			all += weight
			// The key goes at the end first. Then a free slot and its own end the search alike, with no branch to guess.
			slot := key * 0x9e3779b1 >> shift
			list[used] = sum{key: key}
			at := placeIn(slots[slot], used)
			for ; list[at].key != key; at = placeIn(slots[slot], used) {
				slot = (slot + 1) & uint32(len(slots)-1)
			}
			list[at].total, list[at].slot, slots[slot] = list[at].total+weight, slot, uint32(at+1)
			used = max(used, at+1)
		}
		s.list, nodes, weights = list[:used], nodes[n:], weights[min(n, len(weights)):]
	}
	return all
}

// placeIn returns the place that a slot holds, or end if it is free.
func placeIn(slot uint32, end int) int { return int(min(slot-1, uint32(end))) }

func (s *sums) grow() {
	clear(s.slots)
	s.resize(2 * len(s.slots))
	for i := range s.list {
		e := &s.list[i]
		e.slot = s.find(e.key)
		s.slots[e.slot] = uint32(i + 1)
	}
}
