package exact

import (
	"cmp"
	"context"
	"slices"

	"github.com/cks-graph/cks/index/hierarchy"
)

// Level sums up the community of one level.
type Level struct {
	K, KeyK uint16
	Size    int
}

// Levels returns the communities of the given nodes by falling level, but for
// those that have the size and the KeyK of the one above.
func Levels(ctx context.Context, g Graph, tree Tree, nodes []uint32, memo *SizeMemo) ([]Level, error) {
	c := Community{graph: g, tree: tree}
	waiting, err := c.leastClasses(ctx, nodes, false)
	if err != nil {
		return nil, err
	}
	slices.SortFunc(waiting, func(a, b uint32) int { return cmp.Compare(tree.K(b), tree.K(a)) })
	levels := make([]Level, 0, 16)
	for len(waiting) > 0 || len(c.classes) > 1 {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if waiting = c.descend(waiting); c.K == 0 {
			return levels, nil
		}
		size, err := c.Size(ctx, memo)
		if err != nil {
			return nil, err
		}
		levels = appendIfNew(levels, Level{c.K, c.KeyK, size})
	}
	for _, class := range c.classes { // one is left, or none: the rest is its ancestors
		for class = tree.Parent(class); class != hierarchy.None; class = tree.Parent(class) {
			levels = appendIfNew(levels, Level{tree.K(class), tree.KeyK(class), int(tree.Size(class))})
		}
	}
	return levels, nil
}

func appendIfNew(levels []Level, l Level) []Level {
	if n := len(levels); n > 0 && levels[n-1].Size == l.Size && levels[n-1].KeyK == l.KeyK {
		return levels
	}
	return append(levels, l)
}

// descend moves c to the next level at which one of its classes grows or a
// waiting class, of those in falling order of level, joins. It returns those
// that still wait. If there is no such level, c.K becomes 0.
func (c *Community) descend(waiting []uint32) []uint32 {
	c.K = 0
	if len(waiting) > 0 {
		c.K = c.tree.K(waiting[0])
	}
	for _, class := range c.classes {
		if up := c.tree.Parent(class); up != hierarchy.None {
			c.K = max(c.K, c.tree.K(up))
		}
	}
	for i, class := range c.classes {
		if up := c.tree.Parent(class); up != hierarchy.None && c.tree.K(up) == c.K {
			c.classes[i] = up
		}
	}
	for ; len(waiting) > 0 && c.tree.K(waiting[0]) == c.K; waiting = waiting[1:] {
		c.classes = append(c.classes, waiting[0])
	}
	slices.Sort(c.classes)
	c.classes = slices.Compact(c.classes)
	c.setKeyK()
	return waiting
}
