package query

// Connectivity says what holds a community together.
type Connectivity string

// The connectivities.
const (
	// Edge makes each connected component of the k-truss a class.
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
	// Listed is only for [Result.Scope]: the query nodes and [Request.Within].
	Listed Scope = "within"
)

// Request is one query. Only Nodes is needed: every other field's zero value
// asks for the default. Where 0 is a setting of its own the field is a
// pointer, as in Iterations: new(0).
type Request struct {
	// Nodes holds the id or display name of each query node. An id wins over a
	// name. Several nodes are one group query.
	Nodes []string
	// Connectivity is Edge by default, and Triangle under the method TCP.
	Connectivity Connectivity
	// Method is Auto by default.
	Method Method

	// Scope is WholeGraph by default.
	Scope Scope
	// MaxSize caps the nodes of a Circle.
	MaxSize int
	// Within, if set, confines the graph to its nodes and the query's. An Ego or
	// a Circle is then found in that subgraph.
	Within *NodeSet

	// K is the community's level. By default it is the highest that has one.
	K int
	// Rank orders the key-members by falling number of triangles in the scope.
	Rank bool
	// N keeps the first N key-members in that order. For a method that walks it
	// is the number to return, which by default the walk chooses.
	N int

	// Hops is how far from the query the rw-* walks reach: 2 by default.
	Hops int
	// Iterations is the number of steps of the rw-* walks: 150 by default, and
	// 0 for the converged walk.
	Iterations *int
	// Alpha is the strength of the skew correction in RWSkew, RWTB and RWTBRF:
	// 1 by default, and 0 for none.
	Alpha *float64
	// Refine is the number of RWTBRF's refinement rounds: 2 by default.
	Refine *int

	// Community asks for [Result.Community]. A walk finds none, so under Auto
	// a fallback leaves it out.
	Community bool
	// Levels asks for [Result.Levels].
	Levels bool
	// Classes asks for [Result.Classes].
	Classes bool
	// Explain asks for [Result.Explanation] and [Result.Classes].
	Explain bool
	// Subgraph asks for [Result.Subgraph].
	Subgraph bool
}

func (r Request) method() Method {
	if r.Method == "" {
		return Auto
	}
	return r.Method
}

// scoped reports whether the answer is confined to a subgraph.
func (r Request) scoped() bool { return r.Scope == Ego || r.Scope == Circle || r.Within != nil }

func (r Request) connectivity() Connectivity {
	if r.Connectivity == Triangle || r.Method == TCP {
		return Triangle
	}
	return Edge
}
