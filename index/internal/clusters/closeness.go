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
	g := f.Graph
	inverse, scale := memory.Make[float32](f.linked), memory.Make[float32](f.linked)
	defer memory.Release(inverse)
	defer memory.Release(scale)
	l := &level[uint16]{start: g.Offsets[:f.linked], end: g.Offsets[1:][:f.linked], to: g.Targets, weight: f.Supports, seed: memory.Make[uint16](f.linked)}
	for u := range uint32(f.linked) {
		inverse[u] = 1 / float32(g.Degree(u)+1)
		if u > 0 && bits.Len32(g.Degree(u)) != bits.Len32(g.Degree(u-1)) {
			l.bands = append(l.bands, u)
		}
	}
	pull := func(u, entry uint32) float32 {
		x := (float32(f.Supports[entry]) + credit) * inverse[max(u, g.Targets[entry])]
		if f.Strengths != nil {
			x *= float32(f.Strengths[entry])
		}
		return x * float32(math.Sqrt(float64(x)))
	}
	err := f.eachNode(func(_ *sums, u uint32) {
		sum := 0.0
		for entry := g.Offsets[u]; entry < g.Offsets[u+1]; entry++ {
			sum += float64(pull(u, entry))
		}
		scale[u], l.seed[u] = float32(math.Sqrt((math.MaxUint16-2)/sum)), uint16(f.Seed(g.Original[u]))
	})
	if err != nil {
		return nil, err
	}
	return l, f.eachNode(func(_ *sums, u uint32) {
		for entry := g.Offsets[u]; entry < g.Offsets[u+1]; entry++ {
			l.weight[entry] = 1 + uint16(pull(u, entry)*(scale[u]*scale[g.Targets[entry]])) // the same from both ends
		}
	})
}
