package truss

import (
	"github.com/cks-graph/cks/index/internal/memory"
	"github.com/cks-graph/cks/index/internal/parallel"
	"github.com/cks-graph/cks/internal/base/kernel"
)

// hubCount returns how many of the first nodes are cheaper to count in a bit
// matrix than by listing.
func (t tuning) hubCount(r *Graph) uint32 {
	// Costs, in units of comparing a word of two rows: of listing, for each pair
	// of a node's upper neighbours, and of touching a word of fresh memory.
	const pairWords, freshWords = 3, 24
	best, bestGain := uint32(0), 0
	for size, listing := uint32(1), 0; int(size) <= r.Nodes() && int(size)*rowWords(size)*8 <= t.matrixBytes; size++ {
		uppers := int(r.Uppers(size - 1))
		listing += pairWords * uppers * uppers
		if gain := listing - (int(r.FirstEdge[size])+freshWords*int(size))*rowWords(size); gain > bestGain {
			best, bestGain = size, gain
		}
	}
	return best
}

func rowWords(hubs uint32) int {
	const rowBits = 64 * kernel.RowWords
	return int(hubs+rowBits-1) / rowBits * kernel.RowWords
}

// countAmongHubs sets the support of each edge among the hubs to the
// number of its triangles there.
func countAmongHubs(pool parallel.Pool, r *Graph, hubs uint32, support []uint32) error {
	words := rowWords(hubs)
	matrix := memory.Touched(pool.Threads, memory.Make[uint64](int(hubs)*words))
	defer memory.Release(matrix)
	row := func(v uint32) []uint64 { return matrix[int(v)*words:][:words] }
	err := pool.Lists(r.Offsets[:hubs+1], func(_ int, lo, hi uint32) {
		for v := lo; v < hi; v++ {
			bits := row(v)
			for _, w := range r.Neighbors(v) {
				if w >= hubs {
					break
				}
				bits[w/64] |= 1 << (w % 64)
			}
		}
	})
	if err != nil {
		return err
	}
	return pool.Lists(r.FirstEdge[:hubs+1], func(_ int, lo, hi uint32) {
		for v := lo; v < hi; v++ {
			counts := support[r.FirstEdge[v]:]
			for i, u := range r.UpperList(v) {
				counts[i] = uint32(kernel.CommonBits(row(v), row(u)))
			}
		}
	})
}
