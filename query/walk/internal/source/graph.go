// Package source is a walk's view of a graph, and a metered way to read it.
package source

import (
	"math"
	"slices"
)

// Graph is all that a walk reads. Package walk documents the methods.
type Graph interface {
	Nodes() int
	Order(u uint32) uint32
	Degree(u uint32) int
	AppendEdges(nodes, supports []uint32, u, below uint32, limit int) ([]uint32, []uint32)
	Features(u uint32) Features
	TightBound(u uint32) int
	AppendPeaks(dst []uint32) []uint32
}

// Features describes the supports of a node's edges, as in package walk.
type Features struct {
	Mean, Skew float64
	Bound      int
}

// leastMean keeps the rows of a chain from summing to 0. At alpha 2 the corrected
// mean of a very skewed hub underflows.
const leastMean = 1e-100

// CorrectedMean returns the paper's skew-corrected mean support. That is
// mean * (1 + alpha*(1/(1+e^skew) - 1/2)), arranged so that no digits cancel.
func (f Features) CorrectedMean(alpha float64) float64 {
	return max(f.Mean*(1-alpha/2+alpha/(1+math.Exp(f.Skew))), leastMean)
}

// MaxListed is the number of nodes of the highest bounds that an index file lists.
const MaxListed = 4096

// HighestBounds returns those of nodes, which may repeat, that have the highest tight
// bounds, highest first.
func HighestBounds(g Graph, nodes []uint32) []uint32 {
	keys := make([]uint64, len(nodes))
	for i, u := range nodes {
		keys[i] = uint64(math.MaxInt32-g.TightBound(u))<<32 | uint64(u)
	}
	slices.Sort(keys)
	keys = slices.Compact(keys)
	highest := make([]uint32, min(len(keys), MaxListed))
	for i := range highest {
		highest[i] = uint32(keys[i])
	}
	return highest
}
