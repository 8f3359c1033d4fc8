// Package strength turns weights of any unit into the strengths of ties, by which
// circles and clusters are found. A usual tie has the strength 1.
package strength

import "math"

// weakest is the strength of an edge whose weight is 0 or less.
const weakest = 0.1

// Scale is that of one graph's weights. The zero Scale gives every edge the strength 1.
type Scale struct{ usual float64 }

// NewScale returns the scale for weights of the given median and maximum.
func NewScale(median, most float64) Scale {
	if median <= 0 {
		median = max(most/2, 0)
	}
	return Scale{median}
}

// Of is the root of log2(1 + weight/usual). Counts have a long tail, which
// would otherwise leave a group to its few heaviest ties.
func (s Scale) Of(weight float64) float32 {
	const heaviest = 1e12
	switch {
	case s.usual == 0 || math.IsNaN(weight):
		return 1
	case weight <= 0:
		return weakest
	}
	return float32(max(math.Sqrt(math.Log(1+min(weight/s.usual, heaviest))*math.Log2E), 1.5*weakest))
}

// Usual is the code of the strength 1.
const Usual = 40

// Code returns a weight's strength in one byte, which is never 0.
func (s Scale) Code(weight float64) uint8 { return uint8(s.Of(weight)*Usual + 0.5) }
