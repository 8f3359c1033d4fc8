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
	Method Method `json:"method"`
	// Exact is unset if a walk gave the answer, or if its scope is a Circle or a Cluster.
	Exact        bool         `json:"exact"`
	Connectivity Connectivity `json:"connectivity"`
	// Model is empty for Truss.
	Model Model `json:"model,omitempty"`

	// Scope is empty for the whole graph.
	Scope Scope `json:"scope,omitempty"`
	// ScopeSize is the number of the scope's nodes.
	ScopeSize int `json:"scope_size,omitempty"`
	// Cluster is the number of the cluster that is the scope.
	Cluster int `json:"cluster,omitempty"`
	// WithinSize is the number of nodes in [Request.Within].
	WithinSize int `json:"within_size,omitempty"`
	// WithinUnknown is the number of entries of its list that were left out.
	WithinUnknown int `json:"within_unknown,omitempty"`
	// Filter words the request's MinWeight, Where and Without, for a person.
	Filter string `json:"filter,omitempty"`

	// K is [Request.K], or else the largest level at which one class touches
	// every query node.
	K int `json:"k,omitempty"`
	// HighestK is that largest level, where the request chose K.
	HighestK int `json:"highest_k,omitempty"`
	// KeyK is the highest level in the community: a trussness, or a coreness.
	KeyK int `json:"key_k,omitempty"`
	// CommunitySize is the number of the community's nodes.
	CommunitySize int `json:"community_size,omitempty"`
	// KeyMembers holds ids: best first if there are Scores, and otherwise in id order.
	KeyMembers []string `json:"key_members,omitempty"`
	// Scores holds, for each of KeyMembers, a walk's score, or in a ranked exact
	// answer its triangles in the scope.
	Scores []float64 `json:"scores,omitempty"`
	// KeyMemberCount is the number of key-members, where [Request.N] has made
	// the list shorter, or has made a walk fill it up with other nodes.
	KeyMemberCount int `json:"key_member_count,omitempty"`
	// GroupKey is a digest of the ids of all the key-members, whatever N is. It
	// is the same for the same set in any build.
	GroupKey string `json:"group_key,omitempty"`
	// AtTop is set if the key-members are of the whole graph's highest level and
	// some query node is not among them: the answer says little about that node.
	AtTop bool `json:"-"`

	// Levels holds the query's communities from its highest level down, but for
	// those that have the size and the KeyK of the one above.
	Levels []Level `json:"levels,omitempty"`
	// Classes holds each class of an exact community under Triangle, largest first.
	Classes []Class `json:"classes,omitempty"`
	// Clusters holds those that have every query node, in the order of the first node's.
	Clusters []ClusterSummary `json:"clusters,omitempty"`
	// Links holds those of the cluster that is the scope, strongest first.
	Links []Link `json:"links,omitempty"`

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
	// ScopeMembers holds the ids of the scope's nodes, in id order. It comes with Community.
	ScopeMembers []string `json:"scope_members,omitempty"`
	// Names maps the ids in the lists above and the explanation's paths to their
	// display names. An id with no name is absent.
	Names map[string]string `json:"names,omitempty"`
	// Attributes maps the same ids, and those of the Subgraph, to each node's values by
	// attribute. InCommon has each attribute's commonest value in the scope.
	Attributes  map[string]map[string]Value `json:"attributes,omitempty"`
	InCommon    map[string]Common           `json:"in_common,omitempty"`
	Explanation *Explanation                `json:"explanation,omitempty"`
	Subgraph    *Subgraph                   `json:"subgraph,omitempty"`
}

// Level sums up a query's community at one level.
type Level struct {
	K             int `json:"k"`
	CommunitySize int `json:"community_size"`
	KeyK          int `json:"key_k"`
}

// Class is one of the classes whose union is a community: one of the query's
// overlapping memberships.
type Class struct {
	// Size is the number of its nodes.
	Size int `json:"size"`
	// KeyK is its largest trussness.
	KeyK int `json:"key_k"`
	// KeyMembers holds the ids of its own key-members, in id order.
	KeyMembers []string `json:"key_members"`
	// Members holds the ids of its nodes, in id order. It comes with [Result.Community].
	Members []string `json:"members,omitempty"`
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
	// More is set if over 20 nodes have that name.
	More bool `json:"more,omitempty"`
	// Candidates holds the first 20 nodes of that name if Ambiguous, and
	// otherwise up to 5 near matches, best first.
	Candidates []Node `json:"candidates,omitempty"`
}

// Explanation shows why the key-members are the answer. A tie is an edge of the
// community between two key-members, listed or not. A walk finds no community,
// so there every edge of the graph between two listed nodes counts.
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
	// Groups holds the ids in each separate part of the key-members, largest
	// first. These are the classes of level key_k, which under Triangle may
	// share nodes. For a walk they are the parts that ties connect.
	Groups [][]string `json:"groups"`
	// Paths holds, for each of [Result.Query], a shortest path within the
	// community from that node to the nearest key-member, with both ends. It is
	// one id long for a key-member, and empty if a walk's answer is out of reach.
	Paths [][]string `json:"paths"`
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

// CommunityEdge is an edge of a community, from [Engine.Edges].
type CommunityEdge struct {
	// Source and Target are ids. Source is the first in id order.
	Source, Target string
	// Trussness is the edge's in the scope. Under Core there is a Coreness instead,
	// which is the lower of its ends'.
	Trussness, Coreness int
	// Weight is the edge's, if HasWeight is set.
	Weight    float64
	HasWeight bool
}
