package truss

import (
	"math"

	"github.com/cks-graph/cks/index/internal/memory"
	"github.com/cks-graph/cks/index/internal/parallel"
)

// Features holds what the walks know of each node, all derived from supports.
type Features struct {
	// SupportSum is the sum of the supports of the node's edges. Divided by
	// the degree it is the mean support, A(u).
	SupportSum []uint64
	// Skew is the population skewness of those supports, 0 if they are equal.
	Skew []float32
	// Bound is the largest k such that k-1 of the node's edges have support at
	// least k-2, and 0 for a node with no edge.
	Bound []uint16
	// TightBound is Bound after the same rule is applied again to the edge
	// bounds, min(support+2, both nodes' bounds). It is at most Bound and at
	// least the node's trussness.
	TightBound []uint16
}

// tightenRounds is how often the node bound's rule is applied again for
// TightBound. Later rounds lower few bounds, and cost as much as the first.
const tightenRounds = 2

// NewFeatures derives the features of r's nodes from its edges' supports, and
// from what [SpreadSupports] makes of them.
func NewFeatures(pool parallel.Pool, r *Graph, support []uint32, byEntry []uint16) (*Features, error) {
	n := r.Nodes()
	f := &Features{SupportSum: memory.Touched(pool.Threads, memory.Make[uint64](n)), Skew: memory.Make[float32](n), Bound: memory.Make[uint16](n)}
	histograms := make([]histogram, pool.Threads)
	err := pool.Quiet().Lists(r.Offsets, func(worker int, lo, hi uint32) {
		for u := lo; u < hi; u++ {
			own := byEntry[r.Offsets[u]:r.Offsets[u+1]]
			if len(own) > math.MaxUint16 {
				f.SupportSum[u], f.Skew[u] = moments(uncapped(r, u, support, own))
			} else {
				f.SupportSum[u], f.Skew[u] = moments(own)
			}
			counts := histograms[worker].reset(min(r.Degree(u)+1, math.MaxUint16))
			for _, s := range own {
				counts[min(int(s)+2, len(counts)-1)]++
			}
			f.Bound[u] = nodeBound(counts)
		}
	})
	f.TightBound = f.Bound
	for round := 1; round <= tightenRounds && err == nil; round++ {
		pool.Report(round, 1+tightenRounds)
		bound, tighter := f.TightBound, memory.Make[uint16](n)
		err = pool.Quiet().Lists(r.Offsets, func(worker int, lo, hi uint32) {
			for u := lo; u < hi; u++ {
				own := byEntry[r.Offsets[u]:]
				if tighter[u] = bound[u]; keepsBound(bound[u], own, r.Neighbors(u), bound) {
					continue
				}
				counts := histograms[worker].reset(uint32(bound[u]))
				for i, v := range r.Neighbors(u) {
					counts[min(int(own[i])+2, int(bound[v]), len(counts)-1)]++
				}
				tighter[u] = nodeBound(counts)
			}
		})
		if f.TightBound = tighter; round > 1 {
			memory.Release(bound)
		}
	}
	if err != nil {
		return nil, err
	}
	pool.Report(1+tightenRounds, 1+tightenRounds)
	return f, nil
}

// keepsBound reports whether k-1 of a node's edges still have a bound of k. Most nodes'
// do, and among the first in their lists.
func keepsBound(k uint16, supports []uint16, neighbors []uint32, bound []uint16) bool {
	lacking := int(k) - 1
	for i := 0; i < len(neighbors) && lacking > 0 && k > 2; i++ {
		lacking += (int(k) - 1 - min(int(supports[i])+2, int(bound[neighbors[i]]))) >> 63
	}
	return lacking <= 0 || k <= 2
}

// uncapped returns the supports of u's edges, given their capped values.
func uncapped(r *Graph, u uint32, support []uint32, capped []uint16) []uint32 {
	own := make([]uint32, len(capped))
	for i, s := range capped {
		if own[i] = uint32(s); s == math.MaxUint16 {
			own[i] = support[r.EdgeAt(u, uint32(i))]
		}
	}
	return own
}

// moments returns the sum and the skewness of the supports.
func moments[T uint16 | uint32](supports []T) (sum uint64, skew float32) {
	for _, s := range supports {
		sum += uint64(s)
	}
	if sum == 0 {
		return 0, 0
	}
	n := float64(len(supports))
	mean := float64(sum) / n
	var squares, cubes float64
	for _, s := range supports {
		// The conversions forbid fused multiply-adds, so that every processor stores the same value.
		d := float64(s) - mean
		squares += float64(d * d)
		cubes += float64(d * d * d)
	}
	if squares == 0 {
		return sum, 0
	}
	return sum, float32(cubes / squares / math.Sqrt(squares/n))
}

// histogram is one thread's count of each edge bound.
type histogram struct {
	counts []uint32
	_      cacheLine
}

// reset returns zeroed counts for the values up to highest.
func (t *histogram) reset(highest uint32) []uint32 {
	if int(highest) >= len(t.counts) {
		t.counts = make([]uint32, 2*highest+64)
	}
	clear(t.counts[:highest+1])
	return t.counts[:highest+1]
}

// nodeBound returns the largest k such that k-1 edges have a bound of at least k.
func nodeBound(counts []uint32) uint16 {
	edges := 0
	for k := len(counts) - 1; k >= 2; k-- {
		if edges += int(counts[k]); edges >= k-1 {
			return uint16(k)
		}
	}
	return 0
}
