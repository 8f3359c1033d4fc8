package query

import "github.com/cks-graph/cks/internal/base/option"

// Model says what makes a community cohesive.
type Model string

// The models.
const (
	// Truss takes the k-truss, in which every edge is in at least k-2 triangles.
	Truss Model = "truss"
	// Core takes the k-core, in which every node has at least k neighbours. It has
	// Edge connectivity only, and no walk.
	Core Model = "core"
)

// Connectivity says what holds a community together.
type Connectivity string

// The connectivities.
const (
	// Edge makes each connected component of the k-truss, or of the k-core, a class.
	Edge Connectivity = "edge"
	// Triangle links edges only through triangles of the k-truss. Its classes
	// are tighter, and may share nodes.
	Triangle Connectivity = "triangle"
)

// Scope says which nodes an answer is confined to. Under a scope the answer is
// the exact one on the subgraph that its nodes induce, on an index of either level.
type Scope string

// The scopes.
const (
	// WholeGraph has every node. Most nodes of a real graph share one answer there.
	WholeGraph Scope = "graph"
	// Ego has the query nodes and their neighbours.
	Ego Scope = "ego"
	// Circle has the close-knit group around the query, which a walk chooses.
	Circle Scope = "circle"
	// Cluster has a close-knit group that the build has found: the first of the first
	// query node's that holds the others too, unless [Request.Cluster] chooses one.
	Cluster Scope = "cluster"
	// Listed is only for [Result.Scope]: the query nodes and [Request.Within].
	Listed Scope = "within"
)

// Method says how an answer is found.
type Method string

// The methods.
const (
	// Auto is Exact where the index can answer exactly, and otherwise Walk.
	Auto Method = "auto"
	// Exact looks the answer up in the class tree, and never falls back.
	Exact Method = "exact"
	// TCP traverses the stored forests (Huang et al., SIGMOD 2014). It implies
	// Triangle, and gives the same answers as Exact.
	TCP Method = "tcp"
	// Walk is the bound-guided walk.
	Walk Method = "walk"
	// RWB is the basic random walk of Wang et al., weighted by support.
	RWB Method = "rw-b"
	// RWAS is RWB weighted also by each node's mean support.
	RWAS Method = "rw-as"
	// RWSkew is RWAS with the mean corrected for skewness.
	RWSkew Method = "rw-skew"
	// RWTB is RWSkew with trussness bounds.
	RWTB Method = "rw-tb"
	// RWTBRF is RWTB followed by rounds of refinement.
	RWTBRF Method = "rw-tb-rf"
)

// Walks reports whether m always answers by walking.
func (m Method) Walks() bool { return option.IsWalk(string(m)) }

// Request is one query. Only Nodes is needed: every other field's zero value
// asks for the default. Where 0 is a setting of its own the field is a
// pointer, as in Iterations: new(0).
type Request struct {
	// Nodes holds the id or display name of each query node. An id wins over a
	// name. Several nodes are one group query.
	Nodes []string `option:"node"`
	// Top asks for this many peaks, or clusters, in place of a query, from [Engine.Stream].
	Top int `option:"top"`
	// Skip leaves out this many of the first before those.
	Skip int `option:"skip"`
	// Peak asks, in place of a query, for the peak at this place among them, from 1.
	Peak int `option:"peak"`
	// Model is Truss by default.
	Model Model `option:"model"`
	// Connectivity is Edge by default, and Triangle under the method TCP.
	Connectivity Connectivity `option:"connectivity"`
	// Method is Auto by default.
	Method Method `option:"method"`

	// Scope is WholeGraph by default.
	Scope Scope `option:"scope"`
	// Cluster makes the cluster of this number the scope. Nodes may then be empty, which
	// asks for the cluster's own key-members: those of its highest level.
	Cluster int `option:"cluster"`
	// MaxSize caps the nodes of a Circle.
	MaxSize int `option:"max-size"`
	// Within, if set, confines the graph to its nodes and the query's. An Ego or
	// a Circle is then found in that subgraph.
	Within *NodeSet `option:"within"`
	// MinWeight, if set, takes away the edges that are lighter.
	MinWeight *float64 `option:"min-weight"`
	// Where takes away the nodes, other than the query's, whose attributes fail a
	// condition such as "age>=18". Several = on one attribute are alternatives.
	Where []string `option:"where"`
	// Without takes away the nodes of these ids or names.
	Without []string `option:"without"`

	// K is the community's level. By default it is the highest that has one.
	K int `option:"k"`
	// Rank orders the key-members by falling number of triangles in the scope.
	Rank bool `option:"rank"`
	// N keeps the first N key-members in that order. For a method that walks it
	// is the number to return, which by default the walk chooses.
	N int `option:"n"`

	// Hops is how far from the query the rw-* walks reach: 2 by default.
	Hops int `option:"hops"`
	// Iterations is the number of steps of the rw-* walks: 150 by default, and
	// 0 for the converged walk.
	Iterations *int `option:"iterations"`
	// Alpha is the strength of the skew correction in RWSkew, RWTB and RWTBRF:
	// 1 by default, and 0 for none.
	Alpha *float64 `option:"alpha"`
	// Refine is the number of RWTBRF's refinement rounds: 2 by default.
	Refine *int `option:"refine"`

	// Community asks for [Result.Community]. A walk finds none, so under Auto
	// a fallback leaves it out.
	Community bool `option:"community"`
	// Levels asks for [Result.Levels].
	Levels bool `option:"levels"`
	// Clusters asks for [Result.Clusters].
	Clusters bool `option:"clusters"`
	// Links asks for [Result.Links].
	Links bool `option:"links"`
	// Attributes asks for [Result.Attributes] and [Result.InCommon].
	Attributes bool `option:"attributes"`
	// Classes asks for [Result.Classes].
	Classes bool `option:"classes"`
	// Explain asks for [Result.Explanation] and [Result.Classes].
	Explain bool `option:"explain"`
	// Subgraph asks for [Result.Subgraph].
	Subgraph bool `option:"subgraph"`
	// Sample makes the Subgraph up to this many nodes of the whole scope.
	Sample int `option:"sample"`
	// Color names the attribute by which a picture of the Subgraph colours its nodes.
	Color string `option:"color"`
}
