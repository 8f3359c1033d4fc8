package store

import (
	"math"
	"strconv"

	"github.com/cks-graph/cks/index"
	"github.com/cks-graph/cks/index/hierarchy"
	"github.com/cks-graph/cks/store/internal/column"
)

// This file is the one table of a file's columns, from which a file is written,
// opened and verified. docs/internals/file-format.md says what each column holds.

// A part is columns that are written together, and that a file has all or none of.
type part struct {
	// in reports whether a file should have the part. Nil means every file.
	in func(*manifest) bool
	// check verifies the part, once those before it in the table have passed.
	check   func(*checker)
	columns []columnSpec
}

type columnSpec struct {
	name   string
	length length
	// slot is where a View keeps the column.
	slot func(*View) *column.Ints
	// source gives its values, from what a build has handed over.
	source func(*contents) column.Source
}

// length is that of an earlier column, or one of the counts below, plus a number.
type length struct {
	of   string
	plus uint64
}

var (
	perNode     = length{of: "nodes"}
	startOfNode = length{of: "nodes", plus: 1}
	perEntry    = length{of: "entries"}
	perEdge     = length{of: "edges"}
	perListed   = length{of: "nodes of the highest bounds"}
	anyLength   = length{}
)

var parts = []*part{&orderPart, &numberPart, &idPart, &namePart, &forestPart, &graphPart, &supportPart, &edgeTreePart, &triangleTreePart, &coreTreePart, &weightPart, &clusterPart}

func isExact(m *manifest) bool { return m.Info.Level == index.Exact }

// hasCores is false for the files of the releases that had no k-core.
func hasCores(m *manifest) bool { return m.find("core.up") != nil }

func hasNumbers(m *manifest) bool { return m.find("id.number") != nil }

var orderPart = part{check: (*checker).checkIDs, columns: []columnSpec{
	{"order", perNode, func(v *View) *column.Ints { return &v.order }, func(c *contents) column.Source { return column.Of(c.original) }},
	{"node", perNode, func(v *View) *column.Ints { return &v.node }, func(c *contents) column.Source { return column.Of(c.node) }},
}}

var numberPart = part{in: hasNumbers, columns: []columnSpec{
	{"id.number", perNode, func(v *View) *column.Ints { return &v.numbers }, (*contents).numbers},
}}

var (
	idPart = labelPart("id", func(m *manifest) bool { return !hasNumbers(m) },
		func(v *View) **labels { return &v.ids }, func(c *contents) *labelSources { return &c.ids })
	namePart = labelPart("name", func(m *manifest) bool { return m.Info.Named },
		func(v *View) **labels { return &v.names }, func(c *contents) *labelSources { return &c.names })
)

func labelPart(name string, in func(*manifest) bool, slot func(*View) **labels, from func(*contents) *labelSources) part {
	at := func(v *View) *labels { return made(slot(v)) }
	return part{in, func(c *checker) { c.checkLabels(at(c.View), name) }, []columnSpec{
		{name + ".start", startOfNode, func(v *View) *column.Ints { return &at(v).texts.Offsets }, func(c *contents) column.Source { return from(c).start }},
		{name + ".text", anyLength, func(v *View) *column.Ints { return &at(v).texts.Bytes }, func(c *contents) column.Source { return from(c).text }},
		{name + ".sorted", anyLength, func(v *View) *column.Ints { return &at(v).sorted }, func(c *contents) column.Source { return from(c).sorted }},
	}}
}

// checkGraph reads each node's lists once, and so checks the supports and the forests too.
var graphPart = part{check: (*checker).checkGraph, columns: []columnSpec{
	{"entry_start", startOfNode, func(v *View) *column.Ints { return &v.entryStart }, func(c *contents) column.Source { return column.Of(c.graph.Offsets) }},
	{"neighbor", perEntry, func(v *View) *column.Ints { return &v.neighbor }, func(c *contents) column.Source { return column.Of(c.graph.Targets) }},
}}

var supportPart = part{check: (*checker).checkHighestBounds, columns: []columnSpec{
	{"support", perEntry, func(v *View) *column.Ints { return &v.support }, func(c *contents) column.Source { return c.supports }},
	{"support_sum", perNode, func(v *View) *column.Ints { return &v.supportSum }, func(c *contents) column.Source { return column.Of(c.features.SupportSum) }},
	{"skew", perNode, func(v *View) *column.Ints { return &v.skew }, func(c *contents) column.Source {
		return column.Func(len(c.features.Skew), func(u int) uint64 { return uint64(math.Float32bits(c.features.Skew[u])) })
	}},
	{"bound", perNode, func(v *View) *column.Ints { return &v.bound }, func(c *contents) column.Source { return column.Of(c.features.Bound) }},
	{"tight_bound", perNode, func(v *View) *column.Ints { return &v.tightBound }, func(c *contents) column.Source { return column.Of(c.features.TightBound) }},
	{"peak", perListed, func(v *View) *column.Ints { return &v.highest }, func(c *contents) column.Source { return column.Of(highestBounds(c.features.TightBound)) }},
}}

var forestPart = part{in: isExact, columns: []columnSpec{
	{"trussness", perEntry, func(v *View) *column.Ints { return &v.trussness }, func(c *contents) column.Source { return column.Of(c.levels) }},
	{"forest.parent", perEntry, func(v *View) *column.Ints { return &v.forestParent }, (*contents).forestParents},
	{"forest.drop", perEntry, func(v *View) *column.Ints { return &v.forestDrop }, (*contents).forestDrops},
}}

var weightPart = part{func(m *manifest) bool { return m.Info.Weights != nil }, (*checker).checkWeights, []columnSpec{
	{"weight_start", startOfNode, func(v *View) *column.Ints { return &v.weightStart }, func(c *contents) column.Source { return column.Of(c.edgeWeights.start) }},
	{"weight", perEdge, func(v *View) *column.Ints { return &v.weight }, (*contents).weightValues},
}}

var clusterPart = part{func(m *manifest) bool { return m.Info.Clusters != nil }, (*checker).checkClusters, []columnSpec{
	{"cluster.member_start", anyLength, func(v *View) *column.Ints { return &made(&v.clusters).memberStart }, func(c *contents) column.Source { return column.Of(c.cover.MemberStart) }},
	{"cluster.member", anyLength, func(v *View) *column.Ints { return &v.clusters.member }, func(c *contents) column.Source { return column.Of(c.cover.Members) }},
	{"cluster.of_start", startOfNode, func(v *View) *column.Ints { return &v.clusters.ofStart }, func(c *contents) column.Source { return column.Of(c.cover.OfStart) }},
	{"cluster.of", length{of: "cluster.member"}, func(v *View) *column.Ints { return &v.clusters.of }, func(c *contents) column.Source {
		return column.Func(len(c.cover.Of), func(i int) uint64 { return uint64(c.cover.Of[i]) + 1 })
	}},
}}

// attributePart is that of one of the manifest's attributes, which follow the other parts.
func attributePart(i int) *part {
	name := "attribute." + strconv.Itoa(i)
	return &part{check: func(c *checker) { c.checkAttribute(i) }, columns: []columnSpec{
		{name + ".start", anyLength, func(v *View) *column.Ints { return &v.attribute(i).values.Offsets }, func(c *contents) column.Source { return c.attribute.start }},
		{name + ".text", anyLength, func(v *View) *column.Ints { return &v.attribute(i).values.Bytes }, func(c *contents) column.Source { return c.attribute.text }},
		{name + ".place", perNode, func(v *View) *column.Ints { return &v.attribute(i).place }, func(c *contents) column.Source { return c.attribute.place }},
	}}
}

var (
	edgeTreePart = treePart("edge", isExact, (*checker).checkEdgeTree,
		func(v *View) **Tree { return &v.edgeTree }, func(c *contents) *hierarchy.Tree { return c.edgeTree })
	triangleTreePart = treePart("triangle", isExact, (*checker).checkTriangleTree,
		func(v *View) **Tree { return &v.triangleTree }, func(c *contents) *hierarchy.Tree { return c.triangleTree })
	coreTreePart = treePart("core", hasCores, (*checker).checkCoreTree,
		func(v *View) **Tree { return &v.coreTree }, func(c *contents) *hierarchy.Tree { return c.coreTree })
)

// treePart stores parents and ends as distances, which are short and cannot form
// a cycle, and members as orders, which is what answers need.
func treePart(name string, in func(*manifest) bool, check func(*checker), slot func(*View) **Tree, from func(*contents) *hierarchy.Tree) part {
	at, perClass := func(v *View) *Tree { return made(slot(v)) }, length{of: name + ".up"}
	each := func(value func(t *hierarchy.Tree, class uint32) uint32) func(*contents) column.Source {
		return func(c *contents) column.Source {
			t := from(c)
			return column.Func(len(t.Parent), func(class int) uint64 { return uint64(value(t, uint32(class))) })
		}
	}
	return part{in, check, []columnSpec{
		{name + ".up", anyLength, func(v *View) *column.Ints { return &at(v).up }, each(distanceUp)},
		{name + ".descendants", perClass, func(v *View) *column.Ints { return &at(v).descendants }, each(func(t *hierarchy.Tree, c uint32) uint32 { return t.End[c] - c - 1 })},
		{name + ".k", perClass, func(v *View) *column.Ints { return &at(v).k }, func(c *contents) column.Source { return column.Of(from(c).K) }},
		{name + ".key_k", perClass, func(v *View) *column.Ints { return &at(v).keyK }, func(c *contents) column.Source { return column.Of(from(c).KeyK) }},
		{name + ".size", perClass, func(v *View) *column.Ints { return &at(v).size }, func(c *contents) column.Source { return column.Of(from(c).Size) }},
		{name + ".member_start", length{name + ".up", 1}, func(v *View) *column.Ints { return &at(v).memberStart }, func(c *contents) column.Source { return column.Of(from(c).MemberStart) }},
		{name + ".member", anyLength, func(v *View) *column.Ints { return &at(v).member }, func(c *contents) column.Source { return column.Gather(c.original, from(c).Members) }},
		{name + ".leaf", anyLength, func(v *View) *column.Ints { return &at(v).leaf }, func(c *contents) column.Source { return column.Of(from(c).Leaves) }},
		{name + ".key_start", perClass, func(v *View) *column.Ints { return &at(v).keyStart }, func(c *contents) column.Source { return column.Of(from(c).KeyStart) }},
		{name + ".key_leaves", perClass, func(v *View) *column.Ints { return &at(v).keyLeaves }, each(func(t *hierarchy.Tree, c uint32) uint32 { return t.KeyEnd[c] - t.KeyStart[c] })},
		{name + ".home_start", startOfNode, func(v *View) *column.Ints { return &at(v).homeStart }, func(c *contents) column.Source { return column.Of(from(c).HomeStart) }},
		{name + ".home", length{of: name + ".member"}, func(v *View) *column.Ints { return &at(v).home }, func(c *contents) column.Source { return column.Of(from(c).Homes) }},
	}}
}

// made returns *p, which it first allocates if it is nil.
func made[T any](p **T) *T {
	if *p == nil {
		*p = new(T)
	}
	return *p
}
