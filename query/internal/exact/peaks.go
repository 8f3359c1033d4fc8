package exact

import (
	"cmp"
	"context"
	"slices"
)

// Peaks returns the first n classes that hold no class of a higher level: by falling
// level, then by falling size, then by their members. It reads only their levels.
func Peaks(ctx context.Context, g Graph, tree Tree, n int) ([]Community, error) {
	type leaf struct {
		class, size uint32
		members     []uint32
	}
	var peaks []Community
	var level []leaf
	for i := tree.Leaves() - 1; i >= 0 && len(peaks) < n; {
		k := tree.K(tree.Leaf(i))
		for level = level[:0]; i >= 0 && tree.K(tree.Leaf(i)) == k; i-- {
			level = append(level, leaf{class: tree.Leaf(i), size: tree.Size(tree.Leaf(i))})
		}
		wanted := min(len(level), n-len(peaks))
		slices.SortFunc(level, func(a, b leaf) int { return cmp.Compare(b.size, a.size) })
		least := level[wanted-1].size
		level = slices.DeleteFunc(level, func(l leaf) bool { return l.size < least })
		for j := range level {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			level[j].members = tree.AppendMembers(nil, level[j].class)
		}
		slices.SortFunc(level, func(a, b leaf) int { return cmp.Or(cmp.Compare(b.size, a.size), slices.Compare(a.members, b.members)) })
		for _, l := range level[:wanted] {
			peaks = append(peaks, Community{K: k, KeyK: k, graph: g, tree: tree, classes: []uint32{l.class}})
		}
	}
	return peaks, nil
}

// PeakSizes returns about the number of nodes in the first n peaks.
func PeakSizes(tree Tree, n int) (nodes int) {
	for i := max(tree.Leaves()-n, 0); i < tree.Leaves(); i++ {
		nodes += int(tree.Size(tree.Leaf(i)))
	}
	return nodes
}
