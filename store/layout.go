package store

import (
	"context"
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/cks-graph/cks/index"
	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/graphfile"
	"github.com/cks-graph/cks/index/hierarchy"
	"github.com/cks-graph/cks/index/trussness"
	"github.com/cks-graph/cks/store/internal/blockfile"
	"github.com/cks-graph/cks/store/internal/column"
)

// This file names every column twice: a layout says what is written into it,
// and a binder says where a View keeps it and how long it must be.

// signBit turns an int64 into a uint64 of the same order, and back.
const signBit = 1 << 63

// maxPeaks is the number of nodes that the peak column lists.
const maxPeaks = 4096

// layout lists the next columns of a new file.
type layout struct {
	names   []string
	sources []column.Source
}

func (l *layout) add(name string, source column.Source) {
	l.names, l.sources = append(l.names, name), append(l.sources, source)
}

func (l *layout) addIDs(ctx context.Context, in *graphfile.Input, original, node []uint32) {
	l.add("order", column.Of(original))
	l.add("node", column.Of(node))
	if numbers := in.IDs.Numbers(); numbers != nil {
		l.add("id.number", column.Func(len(numbers), func(i int) uint64 { return uint64(numbers[i]) ^ signBit }))
	} else {
		ids := make([]string, in.IDs.Len())
		for i := range ids {
			ids[i] = in.IDs.At(uint32(i))
		}
		l.addLabels(ctx, "id", ids)
	}
	if in.Names != nil {
		l.addLabels(ctx, "name", in.Names)
	}
}

// addLabels starts the sort at once, so that it runs while the columns before
// these are written.
func (l *layout) addLabels(ctx context.Context, prefix string, texts []string) {
	offsets, bytes := column.OfTexts(texts)
	l.add(prefix+".start", offsets)
	l.add(prefix+".text", bytes)
	sorted := sync.OnceValue(func() []uint32 { return sortLabels(ctx, texts) })
	go sorted()
	listed := 0
	for _, text := range texts {
		listed += min(len(text), 1)
	}
	l.add(prefix+".sorted", column.Func(listed, func(i int) uint64 { return uint64(sorted()[i]) }))
}

func (l *layout) addGraph(g *graph.Graph) {
	l.add("entry_start", column.Of(g.Offsets))
	l.add("neighbor", column.Of(g.Targets))
}

func (l *layout) addSupports(entries int, fill func(dst []uint64, lo int), features *trussness.Features) {
	l.add("support", column.Source{Len: entries, Fill: fill})
	l.add("support_sum", column.Of(features.SupportSum))
	l.add("skew", column.Func(len(features.Skew), func(u int) uint64 { return uint64(math.Float32bits(features.Skew[u])) }))
	l.add("bound", column.Of(features.Bound))
	l.add("tight_bound", column.Of(features.TightBound))
	l.add("peak", column.Of(peaks(features.TightBound)))
}

// peaks returns the first maxPeaks nodes by falling bound, by a counting sort.
func peaks(bounds []uint16) []uint32 {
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
	nodes := make([]uint32, min(len(bounds), maxPeaks))
	for node, bound := range bounds {
		if next[bound] < len(nodes) {
			nodes[next[bound]] = uint32(node)
			next[bound]++
		}
	}
	return nodes
}

// forestColumns names the columns of addForests, in its order.
var forestColumns = [...]string{"trussness", "forest.parent", "forest.drop"}

// addForests stores a forest so that the usual entry is small: a root has 0 for
// its parent, and a weight is its distance below the edge's trussness.
func (l *layout) addForests(levels []uint16, parents []uint32, weights []uint16) {
	l.add(forestColumns[0], column.Of(levels))
	l.add(forestColumns[1], column.Source{Len: len(parents), Fill: func(dst []uint64, lo int) {
		weights := weights[lo:][:len(dst)]
		for i, parent := range parents[lo:][:len(dst)] {
			dst[i] = unlessRoot(uint64(parent)+1, weights[i])
		}
	}})
	l.add(forestColumns[2], column.Source{Len: len(weights), Fill: func(dst []uint64, lo int) {
		levels := levels[lo:][:len(dst)]
		for i, weight := range weights[lo:][:len(dst)] {
			dst[i] = unlessRoot(uint64(levels[i]-weight), weight)
		}
	}})
}

// unlessRoot returns value, or 0 if weight is 0. A branch here would be mispredicted.
func unlessRoot(value uint64, weight uint16) uint64 {
	return value & uint64(-int64(weight)>>63)
}

// addTree stores parents and ends as distances, which are short and cannot
// form a cycle, and members as orders, which is what answers need.
func (l *layout) addTree(prefix string, t *hierarchy.Tree, original []uint32) {
	l.add(prefix+"up", column.Func(len(t.Parent), func(c int) uint64 {
		if t.Parent[c] == hierarchy.None {
			return 0
		}
		return uint64(c) - uint64(t.Parent[c])
	}))
	l.add(prefix+"descendants", column.Func(len(t.End), func(c int) uint64 { return uint64(t.End[c]) - uint64(c) - 1 }))
	l.add(prefix+"k", column.Of(t.K))
	l.add(prefix+"key_k", column.Of(t.KeyK))
	l.add(prefix+"size", column.Of(t.Size))
	l.add(prefix+"member_start", column.Of(t.MemberStart))
	l.add(prefix+"member", column.Gather(original, t.Members))
	l.add(prefix+"leaf", column.Of(t.Leaves))
	l.add(prefix+"key_start", column.Of(t.KeyStart))
	l.add(prefix+"key_leaves", column.Func(len(t.KeyEnd), func(c int) uint64 { return uint64(t.KeyEnd[c] - t.KeyStart[c]) }))
	l.add(prefix+"home_start", column.Of(t.HomeStart))
	l.add(prefix+"home", column.Of(t.Homes))
}

// anyLength is the length of a column that no other one determines.
const anyLength = math.MaxUint64

// binder finds the columns of an open file, and remembers the first failure.
type binder struct {
	file    *blockfile.File
	columns []columnEntry
	err     error
}

func (b *binder) find(name string) int {
	return slices.IndexFunc(b.columns, func(c columnEntry) bool { return c.Name == name })
}

func (b *binder) ints(name string, length uint64) column.Ints {
	i := b.find(name)
	if i >= 0 && (length == anyLength || length == b.columns[i].Len) && b.columns[i].Start <= b.file.Len() {
		return column.Ints{File: b.file, Extent: b.columns[i].Extent}
	}
	if b.err == nil {
		b.err = fmt.Errorf("%w: column %s is missing or of the wrong length", ErrDamaged, name)
	}
	return column.Ints{File: b.file}
}

func (b *binder) view(info *Info) *View {
	nodes, entries := uint64(info.Nodes), 2*uint64(info.Edges)
	v := &View{
		order:      b.ints("order", nodes),
		node:       b.ints("node", nodes),
		entryStart: b.ints("entry_start", nodes+1),
		neighbor:   b.ints("neighbor", entries),
		support:    b.ints("support", entries),
		supportSum: b.ints("support_sum", nodes),
		skew:       b.ints("skew", nodes),
		bound:      b.ints("bound", nodes),
		tightBound: b.ints("tight_bound", nodes),
		peak:       b.ints("peak", min(nodes, maxPeaks)),
	}
	if b.find("id.number") >= 0 {
		v.numbers = b.ints("id.number", nodes)
	} else {
		v.ids = b.labels("id", nodes)
	}
	if info.Named {
		v.names = b.labels("name", nodes)
	}
	if info.Level == index.Exact {
		v.trussness = b.ints("trussness", entries)
		v.forestParent = b.ints("forest.parent", entries)
		v.forestDrop = b.ints("forest.drop", entries)
		v.edgeTree = b.tree("edge.", nodes)
		v.triangleTree = b.tree("triangle.", nodes)
	}
	return v
}

func (b *binder) labels(prefix string, nodes uint64) *labels {
	return &labels{
		texts:  column.Texts{Offsets: b.ints(prefix+".start", nodes+1), Bytes: b.ints(prefix+".text", anyLength)},
		sorted: b.ints(prefix+".sorted", anyLength),
	}
}

func (b *binder) tree(prefix string, nodes uint64) *Tree {
	up, member := b.ints(prefix+"up", anyLength), b.ints(prefix+"member", anyLength)
	return &Tree{
		up:          up,
		descendants: b.ints(prefix+"descendants", up.Len),
		k:           b.ints(prefix+"k", up.Len),
		keyK:        b.ints(prefix+"key_k", up.Len),
		size:        b.ints(prefix+"size", up.Len),
		memberStart: b.ints(prefix+"member_start", up.Len+1),
		member:      member,
		leaf:        b.ints(prefix+"leaf", anyLength),
		keyStart:    b.ints(prefix+"key_start", up.Len),
		keyLeaves:   b.ints(prefix+"key_leaves", up.Len),
		homeStart:   b.ints(prefix+"home_start", nodes+1),
		home:        b.ints(prefix+"home", member.Len),
	}
}
