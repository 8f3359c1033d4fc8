package circle

import "math"

// Ties says how strong a graph's edges are. With the zero Ties all are alike.
type Ties struct {
	// Append appends the strength of u's edges to the neighbours, which are the start
	// of its list. A usual edge has the strength 1, and one that is taken away has 0.
	Append func(dst []float32, u uint32, neighbors []uint32) []float32
	// Weighted says that the edges which are left differ in strength.
	Weighted bool
}

// weakest is the strength of an edge whose weight is 0 or less.
const weakest = 0.1

// Scale turns a graph's weights into strengths, whatever their unit. The zero Scale
// gives every edge the strength 1.
type Scale struct{ usual float64 }

// NewScale returns the scale for weights of the given median and maximum.
func NewScale(median, most float64) Scale {
	if median <= 0 {
		median = max(most/2, 0)
	}
	return Scale{median}
}

// Strength is the root of log2(1 + weight/usual). Counts have a long tail, which
// would otherwise leave a group to its few heaviest ties.
func (s Scale) Strength(weight float64) float32 {
	const heaviest = 1e12
	switch {
	case s.usual == 0 || math.IsNaN(weight):
		return 1
	case weight <= 0:
		return weakest
	}
	return float32(max(math.Sqrt(math.Log(1+min(weight/s.usual, heaviest))*math.Log2E), 1.5*weakest))
}
