package kernel

import "math/bits"

// Span is the positions from Start up to End of an array of keys. The keys of
// a span rise, and are below 1<<31.
type Span struct{ Start, End uint32 }

// Len returns the number of positions.
func (s Span) Len() int { return int(s.End - s.Start) }

// searchRatio is, for each instruction set, how many times longer one list
// must be than the other for searching it to beat merging the two.
var searchRatio = [...]int{portable: 2, avx2: 16, avx512: 48, avx512Intersect: 48}

// Searches reports whether [Search] beats [Merge] on lists of these lengths.
func Searches(long, short int) bool { return long > searchRatio[active]*short }

// Merge intersects two spans of keys, neither empty. For each common key, in
// rising order, it stores the two positions, each plus its shift, in aOut and
// bOut, and it returns their number. Each output needs
// room for the shorter span plus [Slack].
func Merge(keys []uint32, a, b Span, aShift, bShift uint32, aOut, bOut []uint32) int {
	room := min(a.Len(), b.Len()) + Slack - 1
	_, _, _, _ = keys[a.Start:a.End][0], keys[b.Start:b.End][0], aOut[room], bOut[room]
	return merge(keys, a, b, aShift, bShift, aOut, bOut)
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

// Search gives the unshifted results of [Merge] by looking up b's keys in a. It bisects
// for four at a time: the chains of loads are independent, so their cache
// misses overlap.
func Search(keys []uint32, a, b Span, aOut, bOut []uint32) int {
	n, from, last := 0, int(a.Start), int(b.End)-1
	for j := int(b.Start); j <= last; j += 4 {
		k0, k1, k2, k3 := keys[j], keys[min(j+1, last)], keys[min(j+2, last)], keys[min(j+3, last)]
		// Invariant: if a holds a key, it does so within size places from that key's p.
		p0, p1, p2, p3 := from, from, from, from
		for size := int(a.End) - from; size > 1; size -= size >> 1 {
			half := size >> 1
			p0 += half & -bit(keys[p0+half] <= k0)
			p1 += half & -bit(keys[p1+half] <= k1)
			p2 += half & -bit(keys[p2+half] <= k2)
			p3 += half & -bit(keys[p3+half] <= k3)
		}
		found := [...]int{p0, p1, p2, p3}
		for d, p := range found[:min(4, last+1-j)] {
			aOut[n], bOut[n] = uint32(p), uint32(j+d)
			n += bit(keys[p] == keys[j+d])
		}
		from = p3
	}
	return n
}

// Cell describes CellKeys consecutive keys of a list. A row of cells stands in
// for the start of the list, and finds a key with one load.
type Cell struct {
	Present uint32 // bit i is set if the list has the cell's key i
	Start   uint32 // the position of the first key present
}

// CellKeys is the number of keys that a [Cell] covers.
const CellKeys = 32

// Probe gives the unshifted results of [Merge] for the list that row describes and the
// keys of b that row covers. It also returns the position of b's next key.
// Each output needs room for b plus [Slack].
func Probe(keys []uint32, row []Cell, b Span, aOut, bOut []uint32) (n int, next uint32) {
	_, _, _, _ = keys[b.Start:b.End][0], row[0], aOut[b.Len()+Slack-1], bOut[b.Len()+Slack-1]
	return probe(keys, row, b, aOut, bOut)
}

func probePortable(keys []uint32, row []Cell, b Span, aOut, bOut []uint32) (n int, next uint32) {
	next = b.Start
	for _, key := range keys[b.Start:b.End] {
		if int(key/CellKeys) >= len(row) {
			break
		}
		cell := row[key/CellKeys]
		upTo := cell.Present << (^key % CellKeys) // the key's own bit is now the top one
		aOut[n], bOut[n] = cell.Start+uint32(bits.OnesCount32(upTo))-1, next
		n += int(upTo >> 31)
		next++
	}
	return n, next
}
