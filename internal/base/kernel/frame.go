package kernel

// frameStep is the multiple of values that vectors serve in [Range] and [JoinPairs].
const frameStep = 8

// Range returns the least and the largest of some values, of which there is at least one.
func Range(values []uint64) (least, most uint64) {
	if useAVX2 && len(values)%frameStep == 0 {
		// It takes the halves of the values apart, which comes to the same if all the high ones are 0.
		if least, most = rangeAVX2(&values[0], len(values)); most>>32 == 0 {
			return least, most
		}
	}
	least, most = values[0], values[0]
	// Four at a time, so that the comparisons do not all wait for each other.
	for ; len(values) >= 4; values = values[4:] {
		least = min(least, min(min(values[0], values[1]), min(values[2], values[3])))
		most = max(most, max(max(values[0], values[1]), max(values[2], values[3])))
	}
	for _, v := range values {
		least, most = min(least, v), max(most, v)
	}
	return least, most
}

// JoinPairs replaces an even number of values by half as many: each first of a pair plus the second shifted left.
func JoinPairs(values []uint64, shift uint64) []uint64 {
	if useAVX2 && len(values) > 0 && len(values)%frameStep == 0 {
		joinPairsAVX2(&values[0], len(values), shift)
	} else {
		for i, scale := 1, uint64(1)<<shift; i < len(values); i += 2 {
			values[i/2] = values[i-1] + values[i]*scale
		}
	}
	return values[:len(values)/2]
}
