package kernel

// Span is the positions from Start up to End of an array of keys. The keys of
// a span rise, and are below 1<<31.
type Span struct{ Start, End uint32 }

// Len returns the number of positions.
func (s Span) Len() int { return int(s.End - s.Start) }

// Searches reports whether [Search] beats [Merge] on lists of these lengths.
func Searches(long, short int) bool {
	const portableRatio, vectorRatio = 2, 16 // as BenchmarkCommon shows
	return long > vectorRatio*short || !useAVX2 && long > portableRatio*short
}

// Merge intersects two spans of keys, neither empty. For each common key, in
// rising order, it stores the two positions, each plus its shift, in aOut and
// bOut, and it returns their number. Each output needs
// room for the shorter span plus [Slack].
func Merge(keys []uint32, a, b Span, aShift, bShift uint32, aOut, bOut []uint32) int {
	room := min(a.Len(), b.Len()) + Slack - 1
	_, _, _, _ = keys[a.Start:a.End][0], keys[b.Start:b.End][0], aOut[room], bOut[room]
	if useAVX2 {
		return mergeAVX2(&keys[0], a, b, aShift, bShift, &aOut[0], &bOut[0])
	}
	return mergePortable(keys, a, b, aShift, bShift, aOut, bOut)
}

func mergePortable(keys []uint32, a, b Span, aShift, bShift uint32, aOut, bOut []uint32) int {
	n := 0
	for i, j := a.Start, b.Start; i < a.End && j < b.End; {
		x, y := keys[i], keys[j]
		aOut[n], bOut[n] = i+aShift, j+bShift
		n += bit(x == y)
		i += uint32(bit(x <= y))
		j += uint32(bit(y <= x))
	}
	return n
}

// Search gives the unshifted results of [Merge] by looking up b's keys in a.
func Search(keys []uint32, a, b Span, aOut, bOut []uint32) int {
	return search(keys[a.Start:a.End], keys[b.Start:b.End], a.Start, b.Start, aOut, bOut)
}

// search bisects for four keys at a time: the chains of loads are independent,
// so their cache misses overlap.
func search(a, b []uint32, aShift, bShift uint32, aOut, bOut []uint32) int {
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
		for d, p := range found[:min(4, last+1-j)] {
			aOut[n], bOut[n] = uint32(p)+aShift, uint32(j+d)+bShift
			n += bit(a[p] == b[j+d])
		}
		from = p3
	}
	return n
}
