//go:build !purego

package kernel

import (
	"math/bits"

	"golang.org/x/sys/cpu"
)

func hasAVX2() bool {
	x := &cpu.X86
	return x.HasAVX2 && x.HasBMI1 && x.HasBMI2 && x.HasPOPCNT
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

//go:noescape
func atMostAVX2(values *[Block]uint32, limit uint32) uint64

//go:noescape
func belowAVX2(table, positions *uint32, n int, limit uint32, out *uint32) int

//go:noescape
func commonBitsAVX2(a, b *uint64, lines int) int

//go:noescape
func findMarksAVX2(table *uint32, low uint32, keys *uint32, runs *Run, n int, last uint32, tallies *Tally, names, places *uint32) int

//go:noescape
func keepAVX2(set, values *uint32, n int, out *uint32) int

//go:noescape
func meetAVX2(m *Meeting, l *List, keys, values *uint32, n int) (at uint32, next int)

//go:noescape
func mergeAVX2(keys *uint32, a, b Span, aShift, bShift uint32, aOut, bOut *uint32) int

//go:noescape
func renumberAVX2(set, before, values *uint32, n int, held *uint32)

//go:noescape
func selectAVX2(values *uint32, n int, first, span uint32, out *uint32) int

//go:noescape
func siftAVX2(set, keys *uint32, counted int, first uint32, numbers *uint32, n int, outKeys, outNumbers *uint32) int

//go:noescape
func sortFewAVX2(keys *uint32, n int, out *uint32)

//go:noescape
func survivorsAMD64(low, high *uint32, cut uint32, names, values *uint32, n int, table, out *uint32) int

//go:noescape
func rangeAVX2(values *uint64, n int) (least, most uint64)

//go:noescape
func joinPairsAVX2(values *uint64, n int, shift uint64)
