package forest

import (
	"cmp"
	"encoding/binary"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/internal/memory"
	"github.com/cks-graph/cks/index/internal/parallel"
	"github.com/cks-graph/cks/internal/base/crew"
)

// uppers lists each edge that is in a triangle once, at its higher node. These
// lists are all that a build of forests reads out of order.
type uppers struct {
	start   []uint32 // of each node, and one more
	entries []upper
}

// upper takes 6 bytes, and keeps a level in the cache line of its node.
type upper struct {
	packed [4]byte
	level  uint16
}

func (u *upper) node() uint32 { return binary.LittleEndian.Uint32(u.packed[:]) }

// counts is 1 for the level of an edge in a triangle, and 0 for any other, without a branch.
func counts(level uint16) int { return int((inTriangle - 1 - uint32(level)) >> 31) }

func newUppers(pool parallel.Pool, g *graph.Graph, levels []uint16) (*uppers, error) {
	up := &uppers{start: memory.Make[uint32](g.Nodes() + 1)}
	err := pool.Lists(g.Offsets, func(_ int, lo, hi uint32) {
		for v := lo; v < hi; v++ {
			own, n := levels[g.Offsets[v]:], 0
			for i, u := range g.Neighbors(v) {
				if u > v {
					break
				}
				n += counts(own[i])
			}
			up.start[v+1] = uint32(n)
		}
	})
	if err = cmp.Or(err, crew.RunningSum(pool.Ctx, pool.Threads, up.start)); err != nil {
		return nil, err
	}
	up.entries = memory.Touched(pool.Threads, memory.Make[upper](int(up.start[g.Nodes()])+1)) // so that even an empty list has an address
	return up, pool.Lists(up.start, func(_ int, lo, hi uint32) {
		for v := lo; v < hi; v++ {
			list := up.entries[up.start[v]:up.start[v+1]]
			for at, n := g.Offsets[v], 0; n < len(list); at++ {
				binary.LittleEndian.PutUint32(list[n].packed[:], g.Targets[at])
				list[n].level = levels[at]
				n += counts(levels[at])
			}
		}
	})
}

// seek returns list from its first node that is not below the given one. It
// gallops, since what is sought is most often near the start.
func seek(list []upper, node uint32) []upper {
	step := 4
	for step < len(list) && list[step].node() < node {
		list, step = list[step:], 4*step
	}
	lo := 0
	for n := min(step, len(list)); n > 0; n /= 2 {
		lo += (n - n/2) & int((int64(list[lo+n/2].node())-int64(node))>>63)
	}
	return list[lo:]
}
