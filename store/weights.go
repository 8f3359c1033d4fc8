package store

import (
	"math"
	"slices"

	"github.com/cks-graph/cks/internal/base/decimal"
	"github.com/cks-graph/cks/store/internal/column"
)

// weightCode turns a file's weights into the values of its column, and back. A value
// is 0 for an edge with no weight, and otherwise numbers a pair of digits and an
// exponent among all those within the file's ranges. So counts take a few bits.
type weightCode struct {
	LeastDigits   int64 `msgpack:"least_digits"`
	LeastExponent int   `msgpack:"least_exponent"`
	Exponents     int   `msgpack:"exponents"`
}

func (c *weightCode) encode(weight float64) uint64 {
	if math.IsNaN(weight) {
		return 0
	}
	n := decimal.Floor(weight)
	return 1 + uint64(n.Digits-c.LeastDigits)*uint64(c.Exponents) + uint64(n.Exponent-c.LeastExponent)
}

func (c *weightCode) decode(value uint64) float64 {
	if value == 0 {
		return math.NaN()
	}
	digits, exponent := value-1, uint64(0)
	if c.Exponents > 1 {
		digits, exponent = digits/uint64(c.Exponents), digits%uint64(c.Exponents)
	}
	return decimal.Number{Digits: int64(digits) + c.LeastDigits, Exponent: int(exponent) + c.LeastExponent}.Float()
}

// AppendWeights appends the weights of a node's edges to the given neighbours, which
// must be the start of its list. An edge that has none gets NaN. The index must
// have weights: see [Info.Weights].
//
// Each is stored at its node of the higher number, so a neighbour numbered above
// the node costs a search of its list.
func (v *View) AppendWeights(dst []float64, node uint32, neighbors []uint32) []float64 {
	var values [64]uint64
	own, _ := slices.BinarySearch(neighbors, node)
	for lo, left := v.weightStart.Get(node), uint64(own); left > 0; {
		n := min(left, uint64(len(values)))
		for _, value := range column.Append(values[:0], &v.weight, lo, lo+n) {
			dst = append(dst, v.weightCode.decode(value))
		}
		lo, left = lo+n, left-n
	}
	for batch := range slices.Chunk(neighbors[own:], searchBatch) {
		dst = v.appendSought(dst, node, batch)
	}
	return dst
}

// searchBatch is the number of lists that are searched in step, so that their waits for memory overlap.
const searchBatch = 32

// appendSought appends the weights of a node's edges to some neighbours that are numbered above it.
func (v *View) appendSought(dst []float64, node uint32, neighbors []uint32) []float64 {
	var at, left, shift [searchBatch]uint32
	longest := uint32(0)
	for i, neighbor := range neighbors {
		lo, hi := v.weightStart.Pair(neighbor)
		at[i], left[i] = uint32(v.entryStart.Get(neighbor)), uint32(hi-lo)
		shift[i], longest = uint32(lo)-at[i], max(longest, left[i])
	}
	for ; longest > 1; longest -= longest / 2 {
		for i := range neighbors {
			if half := left[i] / 2; half > 0 {
				at[i], left[i] = at[i]+half&^uint32((int64(node)-int64(v.neighbor.Get(at[i]+half)))>>63), left[i]-half
			}
		}
	}
	for i := range neighbors {
		dst = append(dst, v.weightCode.decode(v.weight.Get(at[i]+shift[i])))
	}
	return dst
}

// Weight returns the weight of the edge between two nodes, or NaN if there is no
// such edge or it has none. The index must have weights.
func (v *View) Weight(a, b uint32) float64 {
	node, neighbor := max(a, b), uint64(min(a, b))
	lo, hi := v.weightStart.Pair(node)
	first := uint32(v.entryStart.Get(node))
	end := first + uint32(hi-lo)
	if at := v.neighbor.Search(first, end, neighbor); at < end && v.neighbor.Get(at) == neighbor {
		return v.weightCode.decode(v.weight.Get(uint32(lo) + at - first))
	}
	return math.NaN()
}

// checkWeights checks that each node has a weight for each neighbour numbered
// below it, and that the weights are as the manifest says.
func (c *checker) checkWeights() {
	var neighbors []uint32
	var weights []float64
	info, missing, least, most := c.info.Weights, 0, math.Inf(1), math.Inf(-1)
	for node := range c.below(c.order.Len) {
		lo, hi := c.weightStart.Pair(node)
		neighbors = c.AppendNeighborsBelow(neighbors[:0], node, node, All)
		require(hi-lo == uint64(len(neighbors)), "node", node, "its weights are not as many as its edges")
		weights = c.AppendWeights(weights[:0], node, neighbors)
		for _, weight := range weights {
			if math.IsNaN(weight) {
				missing++
			} else {
				least, most = min(least, weight), max(most, weight)
			}
		}
	}
	fits := missing == info.Missing && (missing == c.info.Edges || least == info.Min && most == info.Max)
	require(fits || c.ctx.Err() != nil, "weights", uint32(missing), "their range or the number missing is not the manifest's")
}
