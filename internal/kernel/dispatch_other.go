//go:build !amd64

package kernel

import "unsafe"

func widest() instructionSet { return portable }

func merge(keys []uint32, a, b Span, aShift, bShift uint32, aOut, bOut []uint32) int {
	return mergePortable(keys, a, b, aShift, bShift, aOut, bOut)
}

func probe(keys []uint32, row []Cell, b Span, aOut, bOut []uint32) (n int, next uint32) {
	return probePortable(keys, row, b, aOut, bOut)
}

func selectShard(values []uint32, first, span uint32, out []uint32) int {
	return selectPortable(values, first, span, out)
}

func pairsOutside(s Set, a, b, out []uint32) int { return pairsOutsidePortable(s, a, b, out) }

func lookUp(positions, table []uint32) { lookUpPortable(positions, table) }

func atMost(values *[Block]uint32, limit uint32) uint64 { return atMostPortable(values, limit) }

func commonBits(a, b []uint64) int { return commonBitsPortable(a, b) }

func prefetch(unsafe.Pointer, uintptr) {}
