package query

// Status says whether a query has an answer.
type Status string

// The statuses.
const (
	// OK means that the result has key-members.
	OK Status = "ok"
	// NoCommunity means that no class touches all the query nodes, or that a
	// walk found nothing to rank.
	NoCommunity Status = "no_community"
	// UnknownNode means that some query node is not in the index, or is a name
	// that several nodes have. [Result.Unknown] says which.
	UnknownNode Status = "unknown_node"
)

// Result is the outcome of one query. Its JSON form is what cks-search prints.
// A number that a method does not know is 0, and is left out of the JSON. The
// caller owns a Result, which stays valid after the engine is closed.
type Result struct {
	// Query holds the id of each query node, in the request's order. An unknown
	// node keeps the text that was given.
	Query  []string `json:"query"`
	Status Status   `json:"status"`
	// Method is the method that answered, and so never Auto.
	Method       Method       `json:"method"`
	Exact        bool         `json:"exact"`
	Connectivity Connectivity `json:"connectivity"`

	// K is the largest level at which one class touches every query node.
	K int `json:"k,omitempty"`
	// KeyK is the largest trussness in the community.
	KeyK int `json:"key_k,omitempty"`
	// CommunitySize is the number of the community's nodes.
	CommunitySize int `json:"community_size,omitempty"`
	// KeyMembers holds ids: in id order if Exact, and otherwise best first.
	KeyMembers []string `json:"key_members,omitempty"`
	// Scores holds a walk's score for each of KeyMembers.
	Scores []float64 `json:"scores,omitempty"`

	// FallbackReason says why Auto walked.
	FallbackReason string `json:"fallback_reason,omitempty"`
	// AsOfBuild marks an answer that takes no account of the added edges.
	AsOfBuild bool `json:"as_of_build,omitempty"`
	// Note says, for a person, why there is no community or what limited a walk.
	Note string `json:"note,omitempty"`
	// Unknown lists the query nodes that were not found.
	Unknown []Unknown `json:"unknown,omitempty"`

	// Community holds the ids of the community's nodes, in id order.
	Community []string `json:"community,omitempty"`
	// Names maps the ids in Query, KeyMembers, Community and the explanation's
	// paths to their display names. An id with no name is absent.
	Names       map[string]string `json:"names,omitempty"`
	Explanation *Explanation      `json:"explanation,omitempty"`
	Subgraph    *Subgraph         `json:"subgraph,omitempty"`
}

// Node is a node's id and its display name, if it has one.
type Node struct {
	ID   string `json:"id"`
	Name string `json:"name,omitempty"`
}

// Unknown is a query node that was not found.
type Unknown struct {
	// Node is the text that was given.
	Node string `json:"node"`
	// Ambiguous is set if Node is the name of several nodes.
	Ambiguous bool `json:"ambiguous,omitempty"`
	// Candidates holds the first 20 nodes of that name if Ambiguous, and
	// otherwise up to 5 near matches, best first.
	Candidates []Node `json:"candidates,omitempty"`
}

// Explanation shows why the key-members are the answer. A tie is an edge of the
// community between two key-members. A walk finds no community, so there every
// edge of the graph counts.
type Explanation struct {
	// Ties holds the number of ties of each of [Result.KeyMembers].
	Ties []int `json:"ties"`
	// Edges is the number of ties in all.
	Edges int `json:"edges"`
	// Density is the share of the pairs of key-members that are tied.
	Density float64 `json:"density"`
	// Diameter is the largest distance, along ties, between two key-members
	// that ties connect.
	Diameter int `json:"diameter"`
	// DiameterAtLeast is set if the group was too large to measure in full, and
	// Diameter is only the largest distance found.
	DiameterAtLeast bool `json:"diameter_at_least,omitempty"`
	// Groups holds the ids in each separate group of key-members, largest group
	// first. These are the classes of level key_k, which under Triangle may
	// share nodes. For a walk they are the parts that ties connect.
	Groups [][]string `json:"groups"`
	// Paths holds, for each of [Result.Query], a shortest path within the
	// community from that node to the nearest key-member, with both ends. It is
	// one id long for a key-member, and empty if a walk's answer is out of reach.
	Paths [][]string `json:"paths"`
}

// Role is the part that a node or an edge plays in a [Subgraph].
type Role string

// The roles. A node or an edge that has several is given the first.
const (
	// RoleQuery is a query node.
	RoleQuery Role = "query"
	// RoleKeyMember is a key-member, or an edge between two of them.
	RoleKeyMember Role = "key-member"
	// RolePath lies on a path from a query node to the key-members.
	RolePath Role = "path"
	// RoleCommunity is the rest of the community.
	RoleCommunity Role = "community"
)

// Subgraph is the part of the community that is worth drawing: the query nodes,
// the key-members, the paths between them, up to 60 nodes around these, and all
// the community's edges among them. A walk's has no nodes around.
type Subgraph struct {
	Nodes []SubgraphNode `json:"nodes"`
	Edges []SubgraphEdge `json:"edges"`
	// Truncated is set if it leaves out key-members beyond the first 1,000, or
	// query nodes and their paths beyond 1,000 nodes.
	Truncated bool `json:"truncated,omitempty"`
}

// SubgraphNode is a node of a [Subgraph].
type SubgraphNode struct {
	Node
	Role Role `json:"role"`
	// KeyMember is set for every key-member, even one whose role is RoleQuery.
	KeyMember bool `json:"key_member,omitempty"`
	// Trussness is the node's in the whole graph, or 0 if the index lacks it.
	Trussness int `json:"trussness,omitempty"`
}

// SubgraphEdge is an edge of a [Subgraph].
type SubgraphEdge struct {
	// Source and Target are positions in [Subgraph.Nodes]. Source is the smaller.
	Source int  `json:"source"`
	Target int  `json:"target"`
	Role   Role `json:"role"`
	// Trussness is 0 if the index lacks it.
	Trussness int `json:"trussness,omitempty"`
}

// Page is a run of a community's nodes, from [Engine.Members].
type Page struct {
	// Result answers the request, as [Engine.Search] would.
	Result Result
	// Members holds the page's nodes, in id order.
	Members []Node
	// More is set if the community has nodes after the last of Members.
	More bool
}
