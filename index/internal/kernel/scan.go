package kernel

import "math/bits"

// Shard is one of several disjoint sets that together hold every number below
// 1<<31. Aligned runs of 1<<shardShift numbers fall in one shard, so threads
// that each update one shard of an array share no cache line.
type Shard struct{ first, span uint32 }

const (
	shardShift = 8
	shardHash  = 0x9E3779B1 // 2^32 over the golden ratio, which spreads consecutive runs evenly
)

// NewShard returns shard i of n.
func NewShard(i, n int) Shard {
	first, next := uint64(i)<<32/uint64(n), uint64(i+1)<<32/uint64(n)
	return Shard{first: uint32(first), span: uint32(next - first - 1)}
}

// Select copies the values that are in the shard to out, in order, and returns
// them. out needs room for all the values plus [Slack].
func (s Shard) Select(values, out []uint32) []uint32 {
	return out[:selectShard(values, s.first, s.span, out[:len(values)+Slack])]
}

func selectPortable(values []uint32, first, span uint32, out []uint32) int {
	n := 0
	for _, v := range values {
		out[n] = v
		n += bit(v>>shardShift*shardHash-first <= span) & bit(v < 1<<31)
	}
	return n
}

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
