package kernel

import (
	"math/bits"
	"unsafe"

	"golang.org/x/sys/cpu"
)

func widest() instructionSet {
	switch x := &cpu.X86; {
	case !x.HasAVX2 || !x.HasBMI1 || !x.HasBMI2 || !x.HasPOPCNT:
		return portable
	case !x.HasAVX512F:
		return avx2
	case !hasIntersect():
		return avx512
	}
	return avx512Intersect
}

// packLanes[mask] lists the lanes set in mask, one a byte. It stands in for
// the compress instruction that AVX2 lacks.
//
//nolint:unused // read by the AVX2 kernels
var packLanes = func() (table [256]uint64) {
	for mask := 1; mask < len(table); mask++ {
		table[mask] = table[mask&(mask-1)]<<8 | uint64(bits.TrailingZeros(uint(mask)))
	}
	return table
}()

func merge(keys []uint32, a, b Span, aShift, bShift uint32, aOut, bOut []uint32) int {
	switch active {
	case avx512Intersect:
		return mergeIntersect(&keys[0], a, b, aShift, bShift, &aOut[0], &bOut[0])
	case avx512:
		return mergeAVX512(&keys[0], a, b, aShift, bShift, &aOut[0], &bOut[0])
	case avx2:
		return mergeAVX2(&keys[0], a, b, aShift, bShift, &aOut[0], &bOut[0])
	}
	return mergePortable(keys, a, b, aShift, bShift, aOut, bOut)
}

func selectShard(values []uint32, first, span uint32, out []uint32) int {
	whole, n := 0, 0
	if active >= avx512 && len(values) >= 16 {
		whole = len(values) &^ 15
		n = selectAVX512(&values[0], whole, first, span, &out[0])
	} else if active >= avx2 && len(values) >= 8 {
		whole = len(values) &^ 7
		n = selectAVX2(&values[0], whole, first, span, &out[0])
	}
	return n + selectPortable(values[whole:], first, span, out[n:])
}

func atMost(values *[Block]uint32, limit uint32) uint64 {
	if active >= avx2 {
		return atMostAVX2(values, limit)
	}
	return atMostPortable(values, limit)
}

func commonBits(a, b []uint64) int {
	if active >= avx512 && cpu.X86.HasAVX512VPOPCNTDQ && len(a) >= RowWords {
		return commonBitsAVX512(&a[0], &b[0], len(a)/RowWords)
	}
	if active >= avx2 && len(a) >= RowWords {
		return commonBitsAVX2(&a[0], &b[0], len(a)/RowWords)
	}
	return commonBitsPortable(a, b)
}

// data is the address of a slice that may be empty.
func data(s []uint32) *uint32 { return unsafe.SliceData(s) }

func meet(m *Meeting, l *List, keys, values []uint32) (at uint32, next int) {
	if active >= avx2 {
		return meetAVX2(m, l, &keys[0], &values[0], len(keys))
	}
	return meetPortable(m, l, keys, values)
}

func findMarks(t Marks, keys []uint32, runs []Run, last uint32, tallies []Tally, names, places []uint32) int {
	if active >= avx2 {
		return findMarksAVX2(&t[0], uint32(len(t)-1), data(keys), &runs[0], len(runs), last, &tallies[0], &names[0], &places[0])
	}
	return findMarksPortable(t, keys, runs, last, tallies, names, places)
}

func sift(s Set, keys []uint32, first uint32, numbers, outKeys, outNumbers []uint32) int {
	if active >= avx2 {
		return siftAVX2(&s[0], data(keys), len(keys)-len(numbers), first, data(numbers), len(numbers), &outKeys[0], &outNumbers[0])
	}
	return siftPortable(s, keys, first, numbers, outKeys, outNumbers)
}

func survivors(s Set, names, values, table, out []uint32) int {
	if active >= avx2 && len(names) > 0 {
		return survivorsAMD64(&s[0], &names[0], &values[0], len(names), &table[0], &out[0])
	}
	return survivorsPortable(s, names, values, table, out)
}

func keep(s Set, values, out []uint32) int {
	if active >= avx2 && len(values) > 0 {
		return keepAVX2(&s[0], &values[0], len(values), &out[0])
	}
	return keepPortable(s, values, out)
}

func below(table, positions []uint32, limit uint32, out []uint32) int {
	if active >= avx2 && len(positions) > 0 {
		return belowAVX2(&table[0], &positions[0], len(positions), limit, &out[0])
	}
	return belowPortable(table, positions, limit, out)
}

func renumber(s Set, before, values []uint32, held Set) {
	if active >= avx2 && len(values) > 0 {
		renumberAVX2(&s[0], &before[0], &values[0], len(values), &held[0])
		return
	}
	renumberPortable(s, before, values, held)
}

func sortFew(keys, out []uint32) {
	if active < avx2 || len(keys) == 0 || len(keys) > FewKeys {
		sortFewPortable(keys, out)
		return
	}
	sortFewAVX2(&keys[0], len(keys), &out[0])
}

func hasIntersect() bool

//go:noescape
func mergeIntersect(keys *uint32, a, b Span, aShift, bShift uint32, aOut, bOut *uint32) int

//go:noescape
func mergeAVX512(keys *uint32, a, b Span, aShift, bShift uint32, aOut, bOut *uint32) int

//go:noescape
func mergeAVX2(keys *uint32, a, b Span, aShift, bShift uint32, aOut, bOut *uint32) int

//go:noescape
func selectAVX512(values *uint32, n int, first, span uint32, out *uint32) int

//go:noescape
func atMostAVX2(values *[Block]uint32, limit uint32) uint64

//go:noescape
func commonBitsAVX512(a, b *uint64, vectors int) int

//go:noescape
func prefetch(first unsafe.Pointer, bytes uintptr)

//go:noescape
func meetAVX2(m *Meeting, l *List, keys, values *uint32, n int) (at uint32, next int)

//go:noescape
func findMarksAVX2(table *uint32, low uint32, keys *uint32, runs *Run, n int, last uint32, tallies *Tally, names, places *uint32) int

//go:noescape
func siftAVX2(set, keys *uint32, counted int, first uint32, numbers *uint32, n int, outKeys, outNumbers *uint32) int

//go:noescape
func keepAVX2(set, values *uint32, n int, out *uint32) int

//go:noescape
func belowAVX2(table, positions *uint32, n int, limit uint32, out *uint32) int

//go:noescape
func sortFewAVX2(keys *uint32, n int, out *uint32)

//go:noescape
func selectAVX2(values *uint32, n int, first, span uint32, out *uint32) int

//go:noescape
func commonBitsAVX2(a, b *uint64, lines int) int

//go:noescape
func renumberAVX2(set, before, values *uint32, n int, held *uint32)

//go:noescape
func survivorsAMD64(set, names, values *uint32, n int, table, out *uint32) int
