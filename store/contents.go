package store

import (
	"context"
	"slices"
	"sync/atomic"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/graphfile"
	"github.com/cks-graph/cks/index/hierarchy"
	"github.com/cks-graph/cks/index/trussness"
	"github.com/cks-graph/cks/internal/base/cover"
	"github.com/cks-graph/cks/internal/base/crew"
	"github.com/cks-graph/cks/store/internal/column"
)

// contents is what a build has handed over. Its methods encode the columns that
// are not stored as they come.
type contents struct {
	in             *graphfile.Input
	ids, names     labelSources
	graph          *graph.Graph
	original, node []uint32
	supports       column.Source
	features       *trussness.Features

	edgeWeights weightSources
	strayWeight atomic.Bool // some edge has none among the input's
	strengths   []uint8     // of each edge, if they differ and may be needed
	cover       *cover.Cover
	attribute   attributeSources // of the one being written

	// The latest run of the forests.
	levels, weights []uint16
	parents         []uint32

	edgeTree, triangleTree, coreTree *hierarchy.Tree
}

// signBit turns an int64 into a uint64 of the same order, and back.
const signBit = 1 << 63

func (c *contents) numbers() column.Source {
	numbers := c.in.IDs.Numbers()
	return column.Func(len(numbers), func(i int) uint64 { return uint64(numbers[i]) ^ signBit })
}

type labelSources struct{ start, text, sorted column.Source }

// newLabelSources starts the sort at once, so that it runs while the columns
// before these are written.
func newLabelSources(ctx context.Context, texts []string) (l labelSources) {
	l.start, l.text = column.OfTexts(texts)
	sorted := crew.Go(func() []uint32 { return sortLabels(ctx, texts) })
	listed := 0
	for _, text := range texts {
		listed += min(len(text), 1)
	}
	l.sorted = column.Func(listed, func(i int) uint64 { return uint64(sorted()[i]) })
	return l
}

// maxListed is the number of nodes of the highest bounds that a file lists.
const maxListed = 4096

// highestBounds returns the first maxListed nodes by falling bound, by a counting sort.
func highestBounds(bounds []uint16) []uint32 {
	if len(bounds) == 0 {
		return nil
	}
	next := make([]int, int(slices.Max(bounds))+1) // the next place for each bound
	for _, bound := range bounds {
		next[bound]++
	}
	for bound, place := len(next)-1, 0; bound >= 0; bound-- {
		next[bound], place = place, place+next[bound]
	}
	nodes := make([]uint32, min(len(bounds), maxListed))
	for node, bound := range bounds {
		if next[bound] < len(nodes) {
			nodes[next[bound]] = uint32(node)
			next[bound]++
		}
	}
	return nodes
}

// forestParents and forestDrops store a forest so that the usual entry is small: a
// root has 0 for its parent, and a weight is its distance below the edge's trussness.
func (c *contents) forestParents() column.Source {
	return column.Source{Len: len(c.parents), Fill: func(dst []uint64, lo int) {
		weights := c.weights[lo:][:len(dst)]
		for i, parent := range c.parents[lo:][:len(dst)] {
			dst[i] = unlessRoot(uint64(parent)+1, weights[i])
		}
	}}
}

func (c *contents) forestDrops() column.Source {
	return column.Source{Len: len(c.weights), Fill: func(dst []uint64, lo int) {
		levels := c.levels[lo:][:len(dst)]
		for i, weight := range c.weights[lo:][:len(dst)] {
			dst[i] = unlessRoot(uint64(levels[i]-weight), weight)
		}
	}}
}

// unlessRoot returns value, or 0 if weight is 0. A branch here would be mispredicted.
func unlessRoot(value uint64, weight uint16) uint64 {
	return value & uint64(-int64(weight)>>63)
}

func distanceUp(t *hierarchy.Tree, class uint32) uint32 {
	if t.Parent[class] == hierarchy.None {
		return 0
	}
	return class - t.Parent[class]
}
