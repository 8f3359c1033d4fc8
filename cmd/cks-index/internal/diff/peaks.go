package diff

import (
	"cmp"
	"slices"
)

// change says what became of a peak, a node or an edge.
type change string

const (
	appeared change = "appeared"
	went     change = "went"
	grew     change = "grew"
	shrank   change = "shrank"
	altered  change = "changed"
)

// peak is a class that holds no class of a higher level. The zero value is none.
type peak struct {
	group
	class uint32
}

// comparePeaks orders by falling level, then falling size, and then by key, so
// that no result depends on how classes are numbered.
func comparePeaks(a, b peak) int {
	switch {
	case a.k != b.k:
		return cmp.Compare(b.k, a.k)
	case a.size != b.size:
		return cmp.Compare(b.size, a.size)
	}
	return cmp.Compare(a.key, b.key)
}

// peakPair is a peak before and after.
type peakPair struct{ old, new peak }

func (p peakPair) change() change {
	switch {
	case p.old.size == 0:
		return appeared
	case p.new.size == 0:
		return went
	case p.new.size > p.old.size:
		return grew
	case p.new.size < p.old.size:
		return shrank
	}
	return altered
}

// latest returns the new peak, or the old one if it went.
func (p peakPair) latest() peak { return cmp.Or(p.new, p.old) }

// findPeaks returns the leaves of the tree, sorted.
func (s *side) findPeaks() (peaks []peak) {
	for class := range uint32(s.tree.Classes()) {
		if s.tree.End(class) == class+1 {
			peaks = append(peaks, peak{group{s.ofClass(class), s.tree.K(class)}, class})
		}
	}
	slices.SortFunc(peaks, comparePeaks)
	return peaks
}

// changedPeaks sets aside the peaks that kept their members and level, and
// pairs the others, likest first. It uses up both sides' lists.
func (c *comparison) changedPeaks() (pairs []peakPair, unchanged int) {
	before, after, unchanged := withoutShared(c.old.peaks, c.new.peaks)
	overlaps := c.overlaps(before, after)
	slices.SortFunc(overlaps, func(a, b overlap) int {
		return cmp.Or(
			cmp.Compare(uint64(b.both)*uint64(a.either), uint64(a.both)*uint64(b.either)),
			cmp.Compare(a.new, b.new), cmp.Compare(a.old, b.old))
	})
	pairs = make([]peakPair, len(after))
	for i, p := range after {
		pairs[i].new = p
	}
	for _, o := range overlaps {
		if pair := &pairs[o.new]; pair.old.size == 0 {
			pair.old, before[o.old] = before[o.old], peak{}
		}
	}
	for _, p := range before {
		if p.size > 0 {
			pairs = append(pairs, peakPair{old: p})
		}
	}
	slices.SortStableFunc(pairs, func(a, b peakPair) int { return comparePeaks(a.latest(), b.latest()) })
	return pairs, unchanged
}

// withoutShared drops what two sorted lists share, in place.
func withoutShared(a, b []peak) (onlyA, onlyB []peak, shared int) {
	onlyA, onlyB = a[:0], b[:0]
	for len(a) > 0 && len(b) > 0 {
		switch order := comparePeaks(a[0], b[0]); {
		case order < 0:
			onlyA, a = append(onlyA, a[0]), a[1:]
		case order > 0:
			onlyB, b = append(onlyB, b[0]), b[1:]
		default:
			a, b, shared = a[1:], b[1:], shared+1
		}
	}
	return append(onlyA, a...), append(onlyB, b...), shared
}

// overlap is an old and a new peak, by their places in two lists, with the
// sizes of their intersection and union.
type overlap struct{ old, new, both, either uint32 }

// overlaps returns the pairs that share more than half the nodes of the smaller.
//
// That is two nodes at least. So the member that is in the most old peaks need
// not propose any, which spares going through a hub's for each of its own.
func (c *comparison) overlaps(before, after []peak) (found []overlap) {
	holders := c.holders(before)
	shared := make([]uint32, len(before))
	var members, met []uint32
	for i, p := range after {
		var longest []uint64
		members, met = c.new.tree.AppendMembers(members[:0], p.class), met[:0]
		for _, order := range members {
			list := holders.of(c.new.NodeAt(order))
			if len(list) > len(longest) {
				list, longest = longest, list
			}
			for _, holder := range list {
				old := uint32(holder)
				if shared[old]++; shared[old] == 1 {
					met = append(met, old)
				}
			}
		}
		for _, old := range met {
			both := shared[old]
			if _, ok := slices.BinarySearch(longest, longest[0]>>32<<32|uint64(old)); ok {
				both++
			}
			if size := before[old].size; 2*both > min(size, p.size) {
				found = append(found, overlap{old, uint32(i), both, size + p.size - both})
			}
			shared[old] = 0
		}
	}
	return found
}

// holders is sorted. Each element has a node of the new index in its high half,
// and in its low half the place of an old peak that held the node.
type holders []uint64

func (c *comparison) holders(before []peak) (h holders) {
	var members []uint32
	for i, p := range before {
		members = c.old.tree.AppendMembers(members[:0], p.class)
		for _, order := range members {
			if twin := c.old.twin[c.old.NodeAt(order)]; twin != absent {
				h = append(h, uint64(twin)<<32|uint64(i))
			}
		}
	}
	slices.Sort(h)
	return h
}

func (h holders) of(node uint32) []uint64 {
	lo, _ := slices.BinarySearch(h, uint64(node)<<32)
	hi, _ := slices.BinarySearch(h, uint64(node+1)<<32)
	return h[lo:hi]
}
