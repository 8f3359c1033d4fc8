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

// Split appends the values that are in the shard to own, and the rest to others, in order.
// The shard must not be the only one.
func (s Shard) Split(own, others, values []uint32) (_, _ []uint32) {
	own, others = slices.Grow(own, len(values)+Slack), slices.Grow(others, len(values)+Slack)
	if whole := len(values) &^ 7; useAVX2 && whole > 0 {
		own = own[:len(own)+selectAVX2(&values[0], whole, s.first, s.span, data(own[len(own):]))]
		others = others[:len(others)+selectAVX2(&values[0], whole, s.first+s.span+1, ^s.span-1, data(others[len(others):]))]
		values = values[whole:]
	}
	n := s.splitPortable(values, own[len(own):][:len(values)], others[len(others):][:len(values)])
	return own[:len(own)+n], others[:len(others)+len(values)-n]
}

//go:noinline
func (s Shard) splitPortable(values, own, others []uint32) (n int) {
	for i, v := range values {
		*at(own, n), *at(others, i-n) = v, v
		n += bit(s.Holds(v))
	}
	return n
}
