package link

import (
	"math"
	"math/bits"
)

// grade says how likely an edge is to be in the truss, and to be easy to test.
type grade uint8

const (
	untouched grade = iota // of a place that a side has not come to
	refused                // not shown to be in the truss, when that was tried
	excluded               // in no class that is of interest
	hard                   // a quick test could not tell
	weakest                // the lowest estimate
	strongest = weakest + 31
	certain   = strongest + 1
)

// estimate grades an edge whose bound reaches k, given the lower degree of its
// ends. Two things count against it. A bound far below the degree may be due to
// triangles that have nothing else in common, as any two hubs have. And a bound
// below about 1.5 k leaves no room to be loose.
func estimate(k, bound int, degree uint32) grade {
	if k <= 3 {
		return certain // an edge of bound 3 is in a triangle, and so in the 3-truss
	}
	b := eighths(uint32(bound))
	loose, narrow := max(0, eighths(degree)-b-8), max(0, 5-(b-eighths(uint32(k))))
	return strongest - grade(min(3*loose/4+2*narrow, int(strongest-weakest)))
}

// eighths returns about 8 log2(n), plus a constant.
func eighths(n uint32) int { return int(math.Float32bits(float32(n)) >> 20) }

// step is a move to a place.
type step struct {
	to, rank uint32
	grade    grade
}

const (
	// tieBits is how many low bits of a rank only break ties.
	tieBits = 20
	// hardCost puts a hard edge behind nearly all the others.
	hardCost = 64
)

// rank is low for an edge between hubs, which are numbered first. A node's rank
// is that of a loop at it.
func rank(u, v uint32) uint32 {
	hub, other := min(u, v), max(u, v)
	return uint32(2*bits.Len32(hub)+bits.Len32(other))<<tieBits | min(hub, 1<<tieBits-1)
}

// cost orders the steps. By rank alone both ends of a search would soon meet among
// the hubs, but over edges that fail their tests. By grade alone they would wander
// through cliques, and not meet.
func (s step) cost() uint64 {
	risk := uint64(strongest - min(s.grade, strongest))
	if s.grade == hard {
		risk += hardCost
	}
	return risk<<tieBits + uint64(s.rank)
}
