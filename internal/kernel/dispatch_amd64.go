package kernel

import (
	"math"
	"math/bits"
	"unsafe"

	"golang.org/x/sys/cpu"
)

func widest() instructionSet {
	switch x := &cpu.X86; {
	case !x.HasAVX2 || !x.HasBMI2 || !x.HasPOPCNT:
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
//nolint:unused // read by mergeAVX2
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

func probe(keys []uint32, row []Cell, b Span, aOut, bOut []uint32) (n int, next uint32) {
	if active >= avx512 && cpu.X86.HasAVX512VPOPCNTDQ {
		return probeAVX512(&keys[0], &row[0], len(row), b, &aOut[0], &bOut[0])
	}
	return probePortable(keys, row, b, aOut, bOut)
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

// worthGathering is the fewest values for which a gather beats a load for each.
const worthGathering = 6

func pairsOutside(s Set, a, b, out []uint32) int {
	if active >= avx512 && len(a) >= worthGathering {
		return pairsOutsideAVX512(&s[0], &a[0], &b[0], len(a), &out[0])
	}
	return pairsOutsidePortable(s, a, b, out)
}

func lookUp(positions, table []uint32) {
	whole := 0
	// A gather's positions are signed.
	if active >= avx512 && len(positions) >= 16 && len(table) <= math.MaxInt32 {
		whole = len(positions) &^ 15
		lookUpAVX512(&positions[0], whole, &table[0])
	}
	lookUpPortable(positions[whole:], table)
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

func findMarks(t Marks, keys []uint32, runs []Run, counts, names, places []uint32) int {
	if active >= avx2 {
		return findMarksAVX2(&t[0], uint32(len(t)-1), data(keys), &runs[0], len(runs), &counts[0], &names[0], &places[0])
	}
	return findMarksPortable(t, keys, runs, counts, names, places)
}

func sift(s Set, keys []uint32, first uint32, numbers, outKeys, outNumbers []uint32) int {
	if active >= avx2 {
		return siftAVX2(&s[0], data(keys), len(keys)-len(numbers), first, data(numbers), len(numbers), &outKeys[0], &outNumbers[0])
	}
	return siftPortable(s, keys, first, numbers, outKeys, outNumbers)
}

func survivors(s Set, names, values, table, out []uint32) int {
	if active >= avx2 {
		return survivorsAVX2(&s[0], data(names), data(values), len(names), data(table), data(out))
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
func probeAVX512(keys *uint32, row *Cell, cells int, b Span, aOut, bOut *uint32) (n int, next uint32)

//go:noescape
func mergeAVX512(keys *uint32, a, b Span, aShift, bShift uint32, aOut, bOut *uint32) int

//go:noescape
func mergeAVX2(keys *uint32, a, b Span, aShift, bShift uint32, aOut, bOut *uint32) int

//go:noescape
func selectAVX512(values *uint32, n int, first, span uint32, out *uint32) int

//go:noescape
func pairsOutsideAVX512(set, a, b *uint32, n int, out *uint32) int

//go:noescape
func lookUpAVX512(positions *uint32, n int, table *uint32)

//go:noescape
func atMostAVX2(values *[Block]uint32, limit uint32) uint64

//go:noescape
func commonBitsAVX512(a, b *uint64, vectors int) int

//go:noescape
func prefetch(first unsafe.Pointer, bytes uintptr)

//go:noescape
func meetAVX2(m *Meeting, l *List, keys, values *uint32, n int) (at uint32, next int)

//go:noescape
func findMarksAVX2(table *uint32, low uint32, keys *uint32, runs *Run, n int, counts, names, places *uint32) int

//go:noescape
func siftAVX2(set, keys *uint32, counted int, first uint32, numbers *uint32, n int, outKeys, outNumbers *uint32) int

//go:noescape
func survivorsAVX2(set, names, values *uint32, n int, table, out *uint32) int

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
