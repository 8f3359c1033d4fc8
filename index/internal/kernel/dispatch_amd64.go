package kernel

import (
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
	}
	return avx512
}

// packLanes[mask] lists the lanes set in mask, one a byte. It stands in for
// the compress instruction that AVX2 lacks.
var packLanes = func() (table [256]uint64) {
	for mask := 1; mask < len(table); mask++ {
		table[mask] = table[mask&(mask-1)]<<8 | uint64(bits.TrailingZeros(uint(mask)))
	}
	return table
}()

func merge(a, aValues, b, bValues []uint32, limit uint32, aOut, bOut []uint32) int {
	switch active {
	case avx512:
		return mergeAVX512(&a[0], &aValues[0], len(a), &b[0], &bValues[0], len(b), limit, &aOut[0], &bOut[0])
	case avx2:
		return mergeAVX2(&a[0], &aValues[0], len(a), &b[0], &bValues[0], len(b), limit, &aOut[0], &bOut[0])
	}
	return mergePortable(a, aValues, b, bValues, limit, aOut, bOut)
}

func selectShard(values []uint32, first, span uint32, out []uint32) int {
	whole, n := len(values)&^15, 0
	if active != avx512 || whole == 0 {
		whole = 0
	} else {
		n = selectAVX512(&values[0], whole, first, span, &out[0])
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
	if active == avx512 && cpu.X86.HasAVX512VPOPCNTDQ && len(a) >= RowWords {
		return commonBitsAVX512(&a[0], &b[0], len(a)/RowWords)
	}
	return commonBitsPortable(a, b)
}

//go:noescape
func mergeAVX512(a, aValues *uint32, aLen int, b, bValues *uint32, bLen int, limit uint32, aOut, bOut *uint32) int

//go:noescape
func mergeAVX2(a, aValues *uint32, aLen int, b, bValues *uint32, bLen int, limit uint32, aOut, bOut *uint32) int

//go:noescape
func selectAVX512(values *uint32, n int, first, span uint32, out *uint32) int

//go:noescape
func atMostAVX2(values *[Block]uint32, limit uint32) uint64

//go:noescape
func commonBitsAVX512(a, b *uint64, vectors int) int

//go:noescape
func prefetch(a, b unsafe.Pointer)
