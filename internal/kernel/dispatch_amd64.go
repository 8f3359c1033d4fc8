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
	return commonBitsPortable(a, b)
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
