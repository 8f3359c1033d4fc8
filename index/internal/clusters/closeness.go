package clusters

import (
	"math"
	"math/bits"

	"github.com/cks-graph/cks/index/internal/memory"
)

// credit is added to each support, since in a sparse group a triangle more or less is chance.
const credit = 4

// finestLevel turns the supports into closeness.
//
// An edge's share is how much of its lesser end's neighbourhood the other end has too.
// It is the lesser's, so that a hub is close to those whose world it shares.
//
// Its pull is its share times its strength, to the power of 1.5. Its closeness is its pull
// over the geometric mean of its two ends' summed pulls. So every node has about the same say,
// and hubs do not draw their groups together. That is at most 1, and is kept in 16 bits.
func (f *finder) finestLevel() (*level[uint16], error) {
	g, inverse := f.Graph, memory.Make[float32](f.linked)
	defer memory.Release(inverse)
	l := &level[uint16]{start: g.Offsets[:f.linked], end: g.Offsets[1:][:f.linked], to: g.Targets, weight: f.Supports, seed: memory.Make[uint16](f.linked)}
	for u := range uint32(f.linked) {
		if u > 0 && bits.Len32(g.Degree(u)) != bits.Len32(g.Degree(u-1)) {
			l.bands = append(l.bands, u)
		}
	}
	f.each(f.linked, 4*f.linked, func(_ *sums, lo, hi int) {
		for u := uint32(lo); int(u) < hi; u++ {
			inverse[u], l.seed[u] = 1/float32(g.Degree(u)+1), uint16(f.Seed(g.Original[u]))
		}
	})
	return l, f.setCloseness(func(pulls []float32, u, first uint32) {
		for i, v := range g.Targets[first:][:len(pulls)] {
			x := (float32(f.Supports[int(first)+i]) + credit) * inverse[max(u, v)]
			if f.Strengths != nil {
				x *= float32(f.Strengths[int(first)+i])
			}
			pulls[i] = x * float32(math.Sqrt(float64(x)))
		}
	})
}

// sharpen takes the square of each edge's closeness for its pull.
func (f *finder) sharpen() error {
	return f.setCloseness(func(pulls []float32, _, first uint32) {
		for i, closeness := range f.Supports[first:][:len(pulls)] {
			pulls[i] = float32(closeness) * float32(closeness)
		}
	})
}

// setCloseness is given what sets the pulls of a run of a node's entries, alike from both ends.
func (f *finder) setCloseness(pull func(pulls []float32, u, first uint32)) error {
	g, scale := f.Graph, memory.Make[float32](f.linked)
	defer memory.Release(scale)
	err := f.eachNode(func(s *sums, u uint32) {
		sum := 0.0
		for first := g.Offsets[u]; first < g.Offsets[u+1]; first += gathered {
			pulls := s.pulls[:min(gathered, g.Offsets[u+1]-first)]
			pull(pulls, u, first)
			for _, x := range pulls {
				sum += float64(x)
			}
		}
		scale[u] = float32(math.Sqrt((math.MaxUint16 - 2) / sum))
	})
	if err != nil {
		return err
	}
	return f.eachNode(func(s *sums, u uint32) {
		for first := g.Offsets[u]; first < g.Offsets[u+1]; first += gathered {
			pulls := s.pulls[:min(gathered, g.Offsets[u+1]-first)]
			pull(pulls, u, first)
			for i, x := range pulls {
				entry := int(first) + i
				f.Supports[entry] = 1 + uint16(x*(scale[u]*scale[g.Targets[entry]]))
			}
		}
	})
}
