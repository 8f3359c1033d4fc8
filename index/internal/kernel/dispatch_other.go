//go:build !amd64

package kernel

import "unsafe"

func widest() instructionSet { return portable }

func merge(a, aValues, b, bValues []uint32, limit uint32, aOut, bOut []uint32) int {
	return mergePortable(a, aValues, b, bValues, limit, aOut, bOut)
}

func selectShard(values []uint32, first, span uint32, out []uint32) int {
	return selectPortable(values, first, span, out)
}

func atMost(values *[Block]uint32, limit uint32) uint64 { return atMostPortable(values, limit) }

func commonBits(a, b []uint64) int { return commonBitsPortable(a, b) }

func prefetch(_, _ unsafe.Pointer) {}
