// Package generate makes graphs for benchmarks, as streams of edges: seeded
// random graphs, and shapes on which a careless algorithm goes quadratic.
//
// A generator yields the same edges each time that it is ranged over, on every
// platform, and its memory does not grow with the number of edges.
package generate

import (
	"context"
	"io"
	"iter"
	"math/rand/v2"
	"strconv"
)

// Edges yields the two endpoints of each edge. The random graphs yield some
// edges more than once, in either direction. No graph has a self-loop.
type Edges = iter.Seq2[uint32, uint32]

// Write writes edges to w, one a line, and returns the number of lines.
func Write(ctx context.Context, w io.Writer, edges Edges) (lines int64, err error) {
	const bufferSize, longestLine = 1 << 18, len("4294967295 4294967295\n")
	buf := make([]byte, 0, bufferSize)
	for u, v := range edges {
		buf = append(strconv.AppendUint(buf, uint64(u), 10), ' ')
		buf = append(strconv.AppendUint(buf, uint64(v), 10), '\n')
		lines++
		if len(buf) <= bufferSize-longestLine {
			continue
		}
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		if _, err := w.Write(buf); err != nil {
			return 0, err
		}
		buf = buf[:0]
	}
	if _, err := w.Write(buf); err != nil {
		return 0, err
	}
	return lines, nil
}

// shuffledIDs returns the numbers below n in random order. Passing nodes
// through it leaves no hint of degree in an id, which would flatter the cache.
func shuffledIDs(n int, random *rand.Rand) []uint32 {
	ids := make([]uint32, n)
	for i := range ids {
		j := random.IntN(i + 1)
		ids[i] = ids[j]
		ids[j] = uint32(i)
	}
	return ids
}
