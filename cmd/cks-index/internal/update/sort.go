package update

import "math/bits"

// Both sorts avoid branches that depend on the values, which make a comparison
// sort of the lists cost more than reading the whole graph as text.

// countUpTo is the longest list for which comparing all pairs beats sorting by digits.
const countUpTo = 24

// sortInto puts distinct values into dst, rising. It spoils src.
func sortInto(dst, src []uint32) {
	if len(src) > countUpTo {
		sortByDigits(dst, src)
		return
	}
	for _, x := range src {
		var below uint64
		for _, y := range src {
			below += (uint64(y) - uint64(x)) >> 63
		}
		dst[below] = x
	}
}

func sortByDigits(dst, src []uint32) {
	least, most := src[0], src[0]
	for _, x := range src {
		least, most = min(least, x), max(most, x)
	}
	// Neighbours often have ids close together, and then need few digits.
	width, widest := bits.Len32(most-least), 8
	if len(src) < 128 {
		widest = 7
	}
	passes := (width + widest - 1) / widest
	digit := (width + passes - 1) / passes
	from, to, mask := src, dst, uint8(1<<digit-1)
	for shift := 0; shift < passes*digit; shift += digit {
		var next [256]uint32
		for _, x := range from {
			next[uint8((x-least)>>(shift&31))&mask]++
		}
		at := uint32(0)
		for d, count := range next[:1<<digit] {
			next[d], at = at, at+count
		}
		for _, x := range from {
			d := uint8((x-least)>>(shift&31)) & mask
			to[next[d]] = x
			next[d]++
		}
		from, to = to, from
	}
	if passes%2 == 0 {
		copy(dst, src)
	}
}
