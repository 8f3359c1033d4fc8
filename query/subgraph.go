package query

import (
	"cmp"
	"context"
	"slices"

	"github.com/cks-graph/cks/query/internal/explain"
)

// The bounds of a Subgraph.
const (
	maxDrawnKeyMembers = 1000
	maxDrawnOnPaths    = 1000 // query nodes included
	sampleSize         = 60
	sampleNearPaths    = 20 // of sampleSize, so that the query has its own surroundings
)

// drawing gathers the nodes of a Subgraph.
type drawing struct {
	nodes     []uint32
	roles     []Role
	taken     map[uint32]bool
	truncated bool
}

// add takes those of the nodes that are new, until the drawing has limit nodes.
func (d *drawing) add(nodes []uint32, role Role, limit int) {
	for _, u := range nodes {
		switch {
		case d.taken[u]:
		case len(d.nodes) >= limit:
			d.truncated = true
			return
		default:
			d.taken[u] = true
			d.nodes, d.roles = append(d.nodes, u), append(d.roles, role)
		}
	}
}

// addSample takes up to size of the nodes around those taken so far.
func (d *drawing) addSample(ctx context.Context, g answerEdges, from []uint32, size int) error {
	sample, err := explain.Sample(ctx, g, from, d.taken, size)
	for _, u := range sample {
		d.nodes, d.roles = append(d.nodes, u), append(d.roles, RoleCommunity)
	}
	return err
}

func (s *search) subgraph(ctx context.Context, g answerEdges, keyMembers []uint32, paths [][]uint32) (*Subgraph, error) {
	isKey := make(map[uint32]bool, len(keyMembers))
	for _, u := range keyMembers {
		isKey[u] = true
	}
	d := drawing{taken: map[uint32]bool{}}
	d.add(s.ground.query, RoleQuery, maxDrawnOnPaths)
	for _, path := range paths {
		d.add(path, RolePath, maxDrawnOnPaths)
	}
	outskirts := slices.DeleteFunc(slices.Clone(d.nodes), func(u uint32) bool { return isKey[u] })
	d.add(keyMembers, RoleKeyMember, len(outskirts)+maxDrawnKeyMembers)
	if !s.result.Method.Walks() {
		full := len(d.nodes) + sampleSize
		if err := d.addSample(ctx, g, outskirts, sampleNearPaths); err != nil {
			return nil, err
		}
		if err := d.addSample(ctx, g, d.nodes, full-len(d.nodes)); err != nil {
			return nil, err
		}
	}
	sub := &Subgraph{Truncated: d.truncated || len(d.nodes) < max(s.result.CommunitySize, s.result.KeyMemberCount)}
	for i, u := range d.nodes {
		node := SubgraphNode{Node: s.node(s.indexNode(u)), Role: d.roles[i], KeyMember: isKey[u], Trussness: g.trussness(u)}
		if node.KeyMember && node.Role == RolePath {
			node.Role = RoleKeyMember
		}
		sub.Nodes = append(sub.Nodes, node)
	}
	return sub, sub.connect(ctx, g, d.nodes, paths)
}

// connect adds the edges among the subgraph's nodes.
func (sub *Subgraph) connect(ctx context.Context, g answerEdges, nodes []uint32, paths [][]uint32) error {
	steps := map[[2]uint32]bool{}
	for _, path := range paths {
		for i := 1; i < len(path); i++ {
			steps[[2]uint32{path[i-1], path[i]}], steps[[2]uint32{path[i], path[i-1]}] = true, true
		}
	}
	sub.Edges = []SubgraphEdge{}
	err := explain.EachEdge(ctx, g, nodes, func(i, j uint32, trussness uint16) {
		edge := SubgraphEdge{Source: int(i), Target: int(j), Role: RoleCommunity, Trussness: int(trussness)}
		if sub.Nodes[i].KeyMember && sub.Nodes[j].KeyMember {
			edge.Role = RoleKeyMember
		} else if steps[[2]uint32{nodes[i], nodes[j]}] {
			edge.Role = RolePath
		}
		sub.Edges = append(sub.Edges, edge)
	})
	slices.SortFunc(sub.Edges, func(a, b SubgraphEdge) int { return cmp.Or(a.Source-b.Source, a.Target-b.Target) })
	return err
}
