package peel

import "math/bits"

// rowPair names two rows of a bit matrix.
type rowPair struct{ a, b uint16 }

// commonPlain sets counts[i] to the number of bits that the rows pairs[i] share.
// A row has the given number of words, a multiple of rowUnit.
func commonPlain(counts []uint16, pairs []rowPair, matrix []uint64, words int) {
	counts = counts[:len(pairs)]
	for i, pair := range pairs {
		a, b, count := matrix[int(pair.a)*words:][:words], matrix[int(pair.b)*words:][:words], 0
		for ; len(a) >= rowUnit && len(b) >= rowUnit; a, b = a[rowUnit:], b[rowUnit:] {
			count += bits.OnesCount64(a[0]&b[0]) + bits.OnesCount64(a[1]&b[1]) +
				bits.OnesCount64(a[2]&b[2]) + bits.OnesCount64(a[3]&b[3])
		}
		counts[i] = uint16(count)
	}
}
