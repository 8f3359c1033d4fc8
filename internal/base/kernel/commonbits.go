package kernel

import "math/bits"

// RowWords is the multiple of words that the rows of [CommonBits] must have.
const RowWords = 8

// CommonBits returns the number of bits set in both of two rows of one length.
func CommonBits(a, b []uint64) int {
	switch b = b[:len(a)]; {
	case useAVX2 && len(a) > 0:
		return commonBitsAVX2(&a[0], &b[0], len(a)/RowWords)
	case useNEON && len(a) > 0:
		return commonBitsNEON(&a[0], &b[0], len(a)/RowWords)
	}
	return commonBitsPortable(a, b)
}

func commonBitsPortable(a, b []uint64) (n int) {
	for ; len(a) >= 4 && len(b) >= 4; a, b = a[4:], b[4:] {
		n += bits.OnesCount64(a[0]&b[0]) + bits.OnesCount64(a[1]&b[1]) + bits.OnesCount64(a[2]&b[2]) + bits.OnesCount64(a[3]&b[3])
	}
	return n
}
