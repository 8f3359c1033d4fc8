package exact

import (
	"cmp"
	"context"
	"slices"
)

// Peak is a class that holds no class of a higher level.
type Peak struct {
	K uint16
	// Members holds orders, rising.
	Members []uint32
}

// Peaks returns the tree's first n peaks: by falling level, then by falling
// size, then by their members. It reads only the levels that those are on.
func Peaks(ctx context.Context, tree Tree, n int) ([]Peak, error) {
	type leaf struct{ class, size uint32 }
	var peaks []Peak
	var level []leaf
	for i := tree.Leaves() - 1; i >= 0 && len(peaks) < n; {
		k := tree.K(tree.Leaf(i))
		for level = level[:0]; i >= 0 && tree.K(tree.Leaf(i)) == k; i-- {
			level = append(level, leaf{tree.Leaf(i), tree.Size(tree.Leaf(i))})
		}
		slices.SortFunc(level, func(a, b leaf) int { return cmp.Compare(b.size, a.size) })
		first, least := len(peaks), level[min(len(level), n-len(peaks))-1].size
		for _, l := range level {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			if l.size < least {
				break
			}
			peaks = append(peaks, Peak{k, tree.AppendMembers(nil, l.class)})
		}
		slices.SortFunc(peaks[first:], func(a, b Peak) int {
			return cmp.Or(cmp.Compare(len(b.Members), len(a.Members)), slices.Compare(a.Members, b.Members))
		})
	}
	return peaks[:min(len(peaks), n)], nil
}
