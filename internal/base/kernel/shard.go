package kernel

import "slices"

// Shard is one of several disjoint sets that together hold every number.
// Aligned runs of 1<<shardShift numbers fall in one shard, so threads that each
// update one shard of an array share no cache line, nor prefetch each other's.
type Shard struct{ first, span uint32 }

const (
	shardShift = 11
	shardHash  = 0x9E3779B1 // 2^32 over the golden ratio, which spreads consecutive runs evenly
)

// NewShard returns shard i of n.
func NewShard(i, n int) Shard {
	first, next := uint64(i)<<32/uint64(n), uint64(i+1)<<32/uint64(n)
	return Shard{first: uint32(first), span: uint32(next - first - 1)}
}

// ShardRun is the length of the aligned runs of numbers that fall in one shard.
const ShardRun = 1 << shardShift

// Holds reports whether v is in the shard.
func (s Shard) Holds(v uint32) bool { return v>>shardShift*shardHash-s.first <= s.span }

// ShardOf returns which of n shards holds v.
func ShardOf(v uint32, n int) int {
	return int((uint64(v>>shardShift*shardHash)*uint64(n) + uint64(n-1)) >> 32)
}

// Others returns the union of all the other shards, of which there must be some.
func (s Shard) Others() Shard { return Shard{first: s.first + s.span + 1, span: ^s.span - 1} }

// Select appends the values that are in the shard to out, in order.
func (s Shard) Select(out, values []uint32) []uint32 {
	out = slices.Grow(out, len(values)+Slack)
	n, whole := len(out), 0
	if out = out[:cap(out)]; useAVX2 && len(values) >= 8 {
		whole = len(values) &^ 7
		n += selectAVX2(&values[0], whole, s.first, s.span, &out[n])
	}
	return out[:n+selectPortable(values[whole:], s.first, s.span, out[n:])]
}

func selectPortable(values []uint32, first, span uint32, out []uint32) int {
	n := 0
	for _, v := range values {
		out[n] = v
		n += bit(v>>shardShift*shardHash-first <= span)
	}
	return n
}
