// Package option is the one table of a search's options. The flags and their
// help, the URL parameters, the pipe, the OpenAPI document, Python's types, the
// manual's table and all validation come from it.
//
// To add an option, give it a row here, and a field tagged `option:"NAME"` in
// query.Request for the step that uses it. Then run go generate ./query/...
package option

import "slices"

var (
	paperWalks = []string{"rw-b", "rw-as", "rw-skew", "rw-tb", "rw-tb-rf"}
	walks      = append([]string{"walk"}, paperWalks...)
	oneAnswer  = []string{"graphml", "svg", "edges"}
)

// IsWalk reports whether a method always answers by walking.
func IsWalk(method string) bool { return slices.Contains(walks, method) }

// Rules that several options share.
var (
	notWithTop    = excludes("top").because("top lists peaks with no query, so it cannot go with {this}: search for one of a peak's members")
	notWithPeaks  = notWithTop.unless("scope", "cluster")
	notWithWalks  = excludes("method", walks...).because("{other} walks the whole graph, so it cannot take a scope: use auto, exact or tcp, which solve a scope exactly")
	unfiltered    = excludes("method", walks...).because("{other} walks the whole graph, so it cannot take {name}: use auto, exact or tcp, which solve what is left exactly")
	severalInside = excludes("output", oneAnswer...).because("{other} shows one answer, so it cannot go with {name}")
)

func noPlaceIn(outputs ...string) rule {
	return excludes("output", outputs...).because("{other} has no place for {name}: use text, json or csv")
}

func notWithAPeak(name string, values ...string) rule {
	return excludes(name, values...).because("a peak is a community of its own, with no query, so it cannot go with {other}")
}

func onlyFor(methods ...string) rule {
	return needs("method", methods...).because("{name} has no effect on {other}: it is for " + Either(methods))
}

// Table lists the options in the order of the help.
var Table = []Option{{
	Name: "node", Kind: Texts, In: URL | Pages, Served: 100,
	Help:  "A node's id or display name. Repeat it for a group query. It is needed unless `top`, `peak`, `cluster` or the body's queries are given.",
	rules: []rule{excludes("top").because("top lists peaks or clusters with no query, so it cannot go with a node: search for one of their members")},
}, {
	Name: "queries", Kind: File, Arg: "FILE", In: Flags, Section: "What to ask",
	Help:  "One query a line, its nodes separated by tabs, commas or spaces. Each gives one result, in order.",
	rules: []rule{severalInside},
}, {
	Name: "all", Kind: Switch, In: Flags,
	Help:  "Every node of the index, in id order; not those that only `--added` has.",
	rules: []rule{severalInside},
}, {
	Name: "top", Kind: Integer, Arg: "N", Least: 1, Served: 1000, In: Flags | URL,
	Help:  "In place of a query, list this many of the densest peaks, by falling level and then size; or under the scope `cluster`, of the largest clusters.",
	rules: []rule{severalInside},
}, {
	Name: "skip", Kind: Integer, Arg: "N", In: Flags | URL,
	Help:  "Leave out this many of the first peaks or clusters, so that `top` lists the next ones.",
	rules: []rule{needs("top").because("skip leaves out the first of a list, so it needs top")},
}, {
	Name: "peak", Kind: Integer, Arg: "N", Least: 1, In: Flags | URL | Pages,
	Help: "In place of a query, answer with the peak at this place in the list of `top`, from 1.",
	rules: []rule{
		notWithAPeak("node"), notWithAPeak("queries"), notWithAPeak("all"), notWithAPeak("top"), notWithAPeak("cluster"), notWithAPeak("clusters"),
		notWithAPeak("k"), notWithAPeak("levels"), notWithAPeak("scope", "ego", "circle", "cluster"), notWithAPeak("method", append([]string{"tcp"}, walks...)...),
	},
}, {
	Name: "model", Kind: Word, Arg: "M", Choices: []string{"truss", "core"}, Default: "truss", In: Everywhere | Pages,
	Help:   "What makes a community cohesive: in a `truss` of level k every edge is in at least k-2 triangles, and in a `core` every node has at least k neighbours.",
	NoWalk: "a walk seeks trusses only",
	rules: []rule{
		excludes("connectivity", "triangle").when("core").because("{this} has edge connectivity only, so it cannot use {other}"),
		excludes("method", "tcp").when("core").because("{other} follows triangles, so it cannot use {this}"),
	},
}, {
	Name: "scope", Kind: Word, Arg: "S", Choices: []string{"graph", "ego", "circle", "cluster"}, Default: "graph", In: Everywhere | Pages,
	Help:  "Answer on the whole `graph`, where most nodes share one answer; on the `ego` network, which is the query and its neighbours; on the `circle`, the close-knit group around the query; or on the query's main `cluster`, which the build has found.",
	rules: []rule{notWithTop.when("ego", "circle"), notWithWalks.when("ego", "circle", "cluster")},
}, {
	Name: "cluster", Kind: Integer, Arg: "ID", Least: 1, In: Everywhere | Pages,
	Help: "Answer on the cluster of this number. With no node, give the cluster's own key-members.",
	rules: []rule{
		excludes("top").because("top lists the largest clusters, so it cannot go with a chosen one"), notWithWalks,
		excludes("scope", "graph", "ego", "circle").because("a chosen cluster is the scope, so it cannot go with {other}"),
	},
}, {
	Name: "max-size", Kind: Integer, Arg: "N", Least: 1, Served: 10_000, In: Everywhere | Pages,
	Help:  "The most nodes in a circle.",
	rules: []rule{needs("scope", "circle").because("max-size caps a circle, so it needs scope circle")},
}, {
	Name: "within", Kind: File, Arg: "FILE", In: Flags | Python, OfNodes: true,
	Help:  "Keep only the query and the nodes that FILE lists.",
	rules: []rule{notWithWalks},
}, {
	Name: "where", Kind: Texts, Arg: "CONDITION", In: Everywhere | Pages,
	Help:  "Keep only the query and the nodes whose attributes meet a condition, such as `role=nurse` or `'age>=18'`. Several must all hold, but several `=` on one attribute are alternatives.",
	rules: []rule{unfiltered},
}, {
	Name: "without", Kind: Texts, Arg: "NODE", In: Everywhere | Pages, OfNodes: true,
	Help:  "Take this node away. It may be repeated.",
	rules: []rule{unfiltered},
}, {
	Name: "min-weight", Kind: Number, Arg: "W", Unbounded: true, In: Everywhere | Pages,
	Help:  "Keep only the edges of this weight or more.",
	rules: []rule{unfiltered},
}, {
	Name: "k", Kind: Integer, Arg: "K", Least: 1, Served: 65_535, In: Everywhere | Pages,
	Help:   "Take the community at this level, not at the highest that has one.",
	NoWalk: "a walk seeks the highest level only",
	rules: []rule{
		notWithPeaks,
		needs("model", "core").when("1").because("k must be at least 2 under {other}, or 1 under model core"),
		excludes("connectivity", "triangle").when("2").because("k must be at least 3 under {other}, since a 2-truss need have no triangle"),
		excludes("method", "tcp").when("2").because("k must be at least 3 under {other}, since a 2-truss need have no triangle"),
	},
}, {
	Name: "levels", Kind: Switch, In: Everywhere,
	Help:   "Also sum up the community at each level where it changes.",
	NoWalk: "a walk seeks the highest level only",
	rules:  []rule{notWithPeaks, noPlaceIn(oneAnswer...)},
}, {
	Name: "rank", Kind: Switch, In: Everywhere,
	Help:   "Order the key-members by their triangles in the scope.",
	NoWalk: "a walk orders its answer by its own scores, not by triangles",
	rules:  []rule{noPlaceIn("svg", "edges")},
}, {
	Name: "n", Kind: Integer, Arg: "N", Least: 1, Served: 10_000, In: Everywhere,
	Help:  "List only this many key-members, by rank. A walk fills up a shorter answer to this many, if it has reached enough nodes.",
	rules: []rule{noPlaceIn("edges"), noPlaceIn("svg").unless("method", walks...)},
}, {
	Name: "connectivity", Kind: Word, Arg: "C", Choices: []string{"edge", "triangle"}, In: Everywhere | Pages,
	Help: "What holds a community together: any `edge`, which is the default, or only a chain of `triangle` links.",
	rules: []rule{
		excludes("method", "tcp").when("edge").because("{other} follows triangles, so it cannot use {this}"),
		excludes("method", paperWalks...).when("triangle").because("{other} follows edges, so it cannot use {this}"),
	},
}, {
	Name: "method", Kind: Word, Arg: "M", Choices: append([]string{"auto", "exact", "tcp"}, walks...), Default: "auto", In: Everywhere,
	Help: "`auto` is exact where the index can be, and otherwise walks. `exact` never walks. `tcp` follows the stored links of triangles, and implies that connectivity. " +
		"`walk` is the bound-guided walk. `rw-b`, `rw-as`, `rw-skew`, `rw-tb` and `rw-tb-rf` are the random walks of Wang et al.",
	rules: []rule{
		notWithTop.when(append([]string{"tcp"}, walks...)...),
		excludes("output", "edges").when(walks...).because("{this} finds key-members only, so it cannot list the community's edges"),
	},
}, {
	Name: "hops", Kind: Integer, Arg: "M", Least: 1, Served: 4, Default: "2", In: Everywhere, Section: "Walks",
	Help:  "How far from the query the `rw-*` walks reach.",
	rules: []rule{onlyFor(paperWalks...)},
}, {
	Name: "iterations", Kind: Integer, Arg: "R", Served: 1000, Default: "150", In: Everywhere,
	Help:  "The steps of the `rw-*` walks, or 0 to converge.",
	rules: []rule{onlyFor(paperWalks...)},
}, {
	Name: "alpha", Kind: Number, Arg: "A", Most: 2, Default: "1", In: Everywhere,
	Help:  "The skew correction of `rw-skew`, `rw-tb` and `rw-tb-rf`.",
	rules: []rule{onlyFor("rw-skew", "rw-tb", "rw-tb-rf")},
}, {
	Name: "refine", Kind: Integer, Arg: "ROUNDS", Served: 10, Default: "2", In: Everywhere,
	Help:  "The refinement rounds of `rw-tb-rf`.",
	rules: []rule{onlyFor("rw-tb-rf")},
}, {
	Name: "output", Kind: Word, Arg: "F", Choices: []string{"text", "json", "csv", "graphml", "svg", "edges"}, In: Flags | URL, Section: "Output",
	Help: "`text`, `json` or `csv`; `graphml` or `svg`, which hold a sample; or `edges`, which is the whole community as CSV. The default is `text`, and over HTTP `json`.",
}, {
	Name: "sample", Kind: Integer, Arg: "N", Least: 1, Served: 1000, In: Flags | URL,
	Help:  "Put the whole scope into `graphml` or `svg`, or this many of its nodes. For `svg` it is 200 by default, and 500 are drawn at most.",
	rules: []rule{needs("output", "graphml", "svg").unless("subgraph").because("sample says how many nodes to draw, so it needs output graphml or svg")},
}, {
	Name: "color", Kind: Text, Arg: "ATTRIBUTE", In: Flags | URL,
	Help:  "Colour the nodes of `svg` by an attribute.",
	rules: []rule{needs("output", "svg").unless("subgraph").because("color is for a picture, so it needs output svg")},
}, {
	Name: "json", Kind: Switch, In: Flags,
	Help: "The same as `--output json`: one object a line.",
}, {
	Name: "community", Kind: Switch, In: Everywhere,
	Help: "Also list the community's members, and the scope's.",
	rules: []rule{
		notWithPeaks, noPlaceIn("edges"),
		excludes("method", walks...).because("{other} finds key-members only, so it cannot list the community"),
		excludes("output", "graphml", "svg").warns("{other} shows a sample of the community, so {name} adds nothing: output edges has all of it"),
	},
}, {
	Name: "explain", Kind: Switch, In: Everywhere,
	Help:  "Also show the key-members' ties, their density, diameter and parts, and a shortest path to them.",
	rules: []rule{notWithPeaks, noPlaceIn("edges")},
}, {
	Name: "clusters", Kind: Switch, In: Everywhere,
	Help: "Also list all the clusters that hold the query, the main one first, each with its own key-members.",
	rules: []rule{
		excludes("top").because("clusters lists those of a query: for the largest, give top with scope cluster"), noPlaceIn(oneAnswer...),
		excludes("method", walks...).because("{other} only walks, so it cannot list the clusters: use auto, exact or tcp"),
	},
}, {
	Name: "links", Kind: Switch, In: Everywhere,
	Help:  "Also count the edges from the cluster to each other one.",
	rules: []rule{needs("scope", "cluster").unless("cluster").because("links are between clusters, so they need scope cluster"), noPlaceIn(oneAnswer...)},
}, {
	Name: "attributes", Kind: Switch, In: Everywhere,
	Help:  "Also show the attributes of the nodes that are listed, and each attribute's commonest value in the scope.",
	rules: []rule{noPlaceIn("svg", "edges")},
}, {
	Name: "raw-csv", Kind: Switch, In: Flags | URL,
	Help:  "Do not defuse CSV cells that a spreadsheet would run as formulas.",
	rules: []rule{needs("output", "csv", "edges").warns("raw-csv has no effect without output csv or edges")},
},
	// Only Go has these.
	{Name: "classes", Kind: Switch, rules: []rule{notWithPeaks}},
	{Name: "subgraph", Kind: Switch, rules: []rule{notWithPeaks}},
}
