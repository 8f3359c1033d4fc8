package kernel

// searchRatio is, for each instruction set, how many times longer one list
// must be than the other for searching it to beat merging the two.
var searchRatio = [...]int{portable: 2, avx2: 24, avx512: 64}

// Common intersects two lists of rising keys, in which every key has a value
// at the same position of aValues or bValues. For each common key whose two
// values are both below limit, in rising order, it stores the values in aOut
// and bOut. It returns their number. Keys must be below 1<<31, and each output
// needs room for the shorter list plus [Slack].
//
// The cost is within a logarithmic factor of the shorter list's length.
func Common(a, aValues, b, bValues []uint32, limit uint32, aOut, bOut []uint32) int {
	if len(a) < len(b) {
		a, aValues, aOut, b, bValues, bOut = b, bValues, bOut, a, aValues, aOut
	}
	switch {
	case len(b) == 0:
		return 0
	case len(a) > searchRatio[active]*len(b):
		return search(a, aValues, b, bValues, limit, aOut, bOut)
	}
	_, _, _, _ = aValues[len(a)-1], bValues[len(b)-1], aOut[len(b)+Slack-1], bOut[len(b)+Slack-1]
	return merge(a, aValues, b, bValues, limit, aOut, bOut)
}

func mergePortable(a, aValues, b, bValues []uint32, limit uint32, aOut, bOut []uint32) int {
	n := 0
	for i, j := 0, 0; i < len(a) && j < len(b); {
		x, y := a[i], b[j]
		aOut[n], bOut[n] = aValues[i], bValues[j]
		n += bit(x == y) & bit(max(aValues[i], bValues[j]) < limit)
		i += bit(x <= y)
		j += bit(y <= x)
	}
	return n
}

// search looks up b's keys in a by bisection, four at a time: the four chains
// of loads are independent, so their cache misses overlap.
func search(a, aValues, b, bValues []uint32, limit uint32, aOut, bOut []uint32) int {
	n, from, last := 0, 0, len(b)-1
	for j := 0; j <= last; j += 4 {
		k0, k1, k2, k3 := b[j], b[min(j+1, last)], b[min(j+2, last)], b[min(j+3, last)]
		// Invariant: if a holds a key, it does so within size places from that key's p.
		p0, p1, p2, p3 := from, from, from, from
		for size := len(a) - from; size > 1; size -= size >> 1 {
			half := size >> 1
			p0 += half & -bit(a[p0+half] <= k0)
			p1 += half & -bit(a[p1+half] <= k1)
			p2 += half & -bit(a[p2+half] <= k2)
			p3 += half & -bit(a[p3+half] <= k3)
		}
		found := [...]int{p0, p1, p2, p3}
		for d, p := range found[:min(4, len(b)-j)] {
			aOut[n], bOut[n] = aValues[p], bValues[j+d]
			n += bit(a[p] == b[j+d]) & bit(max(aValues[p], bValues[j+d]) < limit)
		}
		from = p3
	}
	return n
}

// Rank returns how many of the rising keys, of which there is at least one,
// are at most key. Its bisection has no branch to mispredict.
func Rank(keys []uint32, key uint32) int {
	p := 0
	for size := len(keys); size > 1; size -= size >> 1 {
		p += size >> 1 & -bit(keys[p+size>>1] <= key)
	}
	return p + bit(keys[p] <= key)
}
