package generate

import "math/rand/v2"

// The parameters of Graph 500: draws a node, and where quadrants a, b and c
// end on a 16-bit scale, for probabilities of 0.57, 0.19 and 0.19.
const (
	edgeFactor = 16
	endOfA     = 57 << 16 / 100
	endOfB     = 76 << 16 / 100
	endOfC     = 95 << 16 / 100
)

// RMAT returns a recursive-matrix graph (Chakrabarti, Zhan and Faloutsos, 2004)
// on 2^scale shuffled ids. It draws 16 edges for each id, and drops self-loops.
func RMAT(scale int, seed uint64) Edges {
	return func(yield func(u, v uint32) bool) {
		source := rand.NewPCG(seed, 0)
		ids := shuffledIDs(1<<scale, rand.New(source))
		for range int64(edgeFactor) << scale {
			if u, v := drawCell(scale, source); u != v && !yield(ids[u], ids[v]) {
				return
			}
		}
	}
}

// drawCell descends into one quadrant of the adjacency matrix at each level.
// It compares by sign bits, since a branch on a random value is mispredicted.
func drawCell(levels int, source *rand.PCG) (row, column uint32) {
	var bits uint64
	for level := range levels {
		if level%4 == 0 {
			bits = source.Uint64()
		}
		draw := uint32(uint16(bits))
		bits >>= 16
		pastA, pastB, pastC := (endOfA-1-draw)>>31, (endOfB-1-draw)>>31, (endOfC-1-draw)>>31
		row = row<<1 | pastB
		column = column<<1 | (pastA ^ pastB ^ pastC)
	}
	return row, column
}
