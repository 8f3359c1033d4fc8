package query

import (
	"context"
	"math"

	"github.com/cks-graph/cks/query/internal/explain"
)

// Role is the part that a node or an edge plays in a [Subgraph].
type Role string

// The roles. A node or an edge of the community that has several is given the first.
const (
	// RoleQuery is a query node.
	RoleQuery Role = "query"
	// RoleKeyMember is a key-member, or an edge between two of them.
	RoleKeyMember Role = "key-member"
	// RolePath lies on a path from a query node to the key-members.
	RolePath Role = "path"
	// RoleCommunity is the rest of the community.
	RoleCommunity Role = "community"
	// RoleOther is a node or an edge that is not the community's.
	RoleOther Role = "other"
)

// Subgraph is the part of the community that is worth drawing: the query nodes,
// the key-members, the paths between them, up to 60 nodes around these, and all
// the graph's edges among them. A walk's has no nodes around. With [Request.Sample]
// it is the whole scope instead, or that many nodes of it, chosen in the same order.
type Subgraph struct {
	Nodes []SubgraphNode `json:"nodes"`
	Edges []SubgraphEdge `json:"edges"`
	// Truncated is set if it leaves out any node of the answer or of its community, or
	// with a Sample of the scope. Without one it holds at most 1,000 key-members, and
	// 1,000 nodes on paths. [Engine.Edges] gives a whole community.
	Truncated bool `json:"truncated,omitempty"`
	// OfScope is set if the request has a Sample, and PathsCut if some node of a path is left out.
	OfScope  bool `json:"of_scope,omitempty"`
	PathsCut bool `json:"paths_cut,omitempty"`
	// Color is the attribute that [Request.Color] names.
	Color *Attribute `json:"color,omitempty"`
}

// SubgraphNode is a node of a [Subgraph].
type SubgraphNode struct {
	Node
	Role Role `json:"role"`
	// KeyMember is set for every key-member, even one whose role is RoleQuery.
	KeyMember bool `json:"key_member,omitempty"`
	// Trussness is the node's in the scope, or 0 if the index lacks it. Under Core
	// there is its Coreness instead.
	Trussness int `json:"trussness,omitempty"`
	Coreness  int `json:"coreness,omitempty"`
}

// SubgraphEdge is an edge of a [Subgraph].
type SubgraphEdge struct {
	// Source and Target are positions in [Subgraph.Nodes]. Source is the smaller.
	Source int  `json:"source"`
	Target int  `json:"target"`
	Role   Role `json:"role"`
	// Trussness and Coreness are as in a [CommunityEdge], or 0 if the index lacks them.
	Trussness int `json:"trussness,omitempty"`
	Coreness  int `json:"coreness,omitempty"`
	// Weight is nil if the edge has none.
	Weight *float64 `json:"weight,omitempty"`
}

func (s *search) addSubgraph(ctx context.Context, edges *explain.Edges, keyNodes []uint32, paths [][]uint32) error {
	sub, all := &Subgraph{Edges: []SubgraphEdge{}, OfScope: s.req.Sample > 0}, max(s.result.CommunitySize, s.result.KeyMemberCount)
	if sub.OfScope {
		ranked, _, err := s.ranked(ctx)
		if err != nil {
			return err
		}
		all, keyNodes = s.graph.Nodes(), s.graph.NodesAt(ranked)
	}
	d, err := edges.Draw(ctx, s.query, keyNodes, paths, s.req.Sample)
	sub.Truncated, sub.PathsCut = d.Cut || len(d.Nodes) < all, d.PathsCut
	orders := s.graph.Orders(d.Nodes)
	for i, node := range s.nodesAt(orders) {
		u := d.Nodes[i]
		trussness, coreness := s.model.Split(s.graph.Level(u))
		sub.Nodes = append(sub.Nodes, SubgraphNode{node, Role(d.Roles[i]), d.IsKey[u], trussness, coreness})
	}
	inWhole := s.whole.NodesOf(s.graph.InWhole(orders))
	for _, e := range d.Edges {
		trussness, coreness := s.model.Split(e.Level)
		edge := SubgraphEdge{e.Source, e.Target, Role(e.Role), trussness, coreness, nil}
		if weight := s.whole.Weight(inWhole[e.Source], inWhole[e.Target]); !math.IsNaN(weight) {
			edge.Weight = &weight
		}
		sub.Edges = append(sub.Edges, edge)
	}
	sub.Color, s.result.Subgraph = s.color, sub
	return err
}
