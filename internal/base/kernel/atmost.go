package kernel

// Block is the number of values that [AtMost] tests.
const Block = 64

// AtMost returns a mask whose bit i is set if values[i] <= limit.
func AtMost(values *[Block]uint32, limit uint32) uint64 {
	switch {
	case useAVX2:
		return atMostAVX2(values, limit)
	case useNEON:
		return atMostNEON(values, limit)
	}
	return atMostPortable(values, limit)
}

// atMostPortable tests two values at once, in the halves of a word. In each, the top bit of
// the difference says whether the value's other bits are at most the limit's.
func atMostPortable(values *[Block]uint32, limit uint32) (mask uint64) {
	const tops = 1<<63 | 1<<31
	limits := uint64(limit)<<32 | uint64(limit) | tops
	if limit >= 1<<31 { // which is rare
		for i, v := range values {
			mask |= uint64(bit(v <= limit)) << i
		}
		return mask
	}
	for half := range 2 {
		var passed uint64 // the even values' bits in the low half, and the odd ones' in the high half
		for pairs := values[half*Block/2:][:Block/2]; len(pairs) >= 2; pairs = pairs[2:] {
			pair := uint64(pairs[0]) | uint64(pairs[1])<<32
			passed = passed>>2 | (limits-pair&^tops)&^pair&tops
		}
		mask |= (uint64(uint32(passed)>>1) | passed>>32) << (half * Block / 2)
	}
	return mask
}
