package kernel

import "math/bits"

// Block is the number of values that [AtMost] tests.
const Block = 64

// AtMost returns a mask whose bit i is set if values[i] <= limit.
func AtMost(values *[Block]uint32, limit uint32) uint64 { return atMost(values, limit) }

func atMostPortable(values *[Block]uint32, limit uint32) (mask uint64) {
	for i := Block - 1; i >= 0; i-- {
		mask += mask + uint64(bit(values[i] <= limit))
	}
	return mask
}

// RowWords is the multiple of words that the rows of [CommonBits] must have.
const RowWords = 8

// CommonBits returns the number of bits set in both of two rows of one length.
func CommonBits(a, b []uint64) int { return commonBits(a, b[:len(a)]) }

func commonBitsPortable(a, b []uint64) int {
	n := 0
	for i, word := range a {
		n += bits.OnesCount64(word & b[i])
	}
	return n
}
