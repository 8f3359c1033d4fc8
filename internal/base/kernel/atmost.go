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

func atMostPortable(values *[Block]uint32, limit uint32) (mask uint64) {
	passes := func(i int) uint64 { return (uint64(values[i%Block]) - uint64(limit) - 1) >> 63 }
	for i := Block - 4; i >= 0; i -= 4 {
		mask = mask<<4 + (passes(i) + 2*passes(i+1)) + 4*(passes(i+2)+2*passes(i+3))
	}
	return mask
}
