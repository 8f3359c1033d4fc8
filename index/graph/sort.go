package graph

import (
	"cmp"
	"encoding/binary"
	"slices"
	"strings"

	"github.com/cks-graph/cks/index/internal/memory"
)

// signBit turns the order of int64 values into that of uint64 values.
const signBit = 1 << 63

// smallSort is the length below which comparisons beat a pass of counting.
const smallSort = 96

// keyed stands for ids[index] in a sort, which then seldom touches the text.
type keyed struct {
	key   uint64
	index uint32
}

// numberKeys returns an element for each id, and whether all ids are numbers.
// If so, the keys are in the numbers' order.
func numberKeys(ids []string) (keys []keyed, numbers bool) {
	keys, numbers = memory.Make[keyed](len(ids)), true
	for i, id := range ids {
		var n int64
		if numbers {
			n, numbers = ParseNumber(id)
		}
		keys[i] = keyed{uint64(n) ^ signBit, uint32(i)}
	}
	return keys, numbers
}

// sortKeys sorts by key, in place, by counting on the highest byte that varies.
func sortKeys(keys []keyed) {
	if len(keys) < smallSort {
		slices.SortFunc(keys, func(a, b keyed) int { return cmp.Compare(a.key, b.key) })
		return
	}
	var varying uint64
	for _, k := range keys {
		varying |= k.key ^ keys[0].key
	}
	if varying == 0 {
		return
	}
	shift := 0
	for varying>>shift > 0xff {
		shift++
	}
	var next, ends [256]int
	for _, k := range keys {
		ends[byte(k.key>>shift)]++
	}
	for b := 1; b < len(ends); b++ {
		next[b] = ends[b-1]
		ends[b] += ends[b-1]
	}
	start := 0
	for b, end := range ends {
		for next[b] < end {
			home := byte(keys[next[b]].key >> shift)
			keys[next[b]], keys[next[home]] = keys[next[home]], keys[next[b]]
			next[home]++
		}
		sortKeys(keys[start:end])
		start = end
	}
}

// sortTies sorts by key, and calls settle on each run of equal keys.
func sortTies(keys []keyed, settle func(run []keyed)) {
	sortKeys(keys)
	for lo, hi := 0, 0; lo < len(keys); lo = hi {
		for hi < len(keys) && keys[hi].key == keys[lo].key {
			hi++
		}
		if hi-lo > 1 {
			settle(keys[lo:hi])
		}
	}
}

// sortTexts puts ids that agree before offset into byte order, 8 bytes a round.
func sortTexts(keys []keyed, ids []string, offset int) {
	more := false
	for i, k := range keys {
		var word [8]byte
		if id := ids[k.index]; len(id) > offset {
			copy(word[:], id[offset:])
			more = true
		}
		keys[i].key = binary.BigEndian.Uint64(word[:])
	}
	sortTies(keys, func(run []keyed) {
		if more && len(run) > 4 {
			sortTexts(run, ids, offset+8)
			return
		}
		slices.SortFunc(run, func(a, b keyed) int { return strings.Compare(ids[a.index], ids[b.index]) })
	})
}

// sortIntegers puts integers of any size and spelling into numeric order. The
// key is the number of digits and the first 15 of them.
func sortIntegers(keys []keyed, ids []string) {
	const leading, lengthShift, longest = 15, 50, 1<<12 - 1
	for i, k := range keys {
		sign, digits := splitInteger(ids[k.index])
		var size int64
		if len(digits) < longest {
			size, _ = ParseNumber(digits[:min(len(digits), leading)])
		}
		size |= int64(min(len(digits), longest)) << lengthShift
		keys[i].key = uint64(int64(sign)*size) ^ signBit
	}
	sortTies(keys, func(run []keyed) {
		slices.SortFunc(run, func(a, b keyed) int { return compareIntegers(ids[a.index], ids[b.index]) })
	})
}
