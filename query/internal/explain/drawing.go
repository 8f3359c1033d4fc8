package explain

import (
	"cmp"
	"context"
	"maps"
	"slices"
)

// The bounds of a Drawing.
const (
	maxKeyMembers   = 1000
	maxOnPaths      = 1000 // query nodes included
	sampleSize      = 60
	sampleNearPaths = 20   // of sampleSize, so that the query has its own surroundings
	sampleReach     = 2048 // how much of one node's list a sample looks at
)

// Role is the part that a node or an edge plays, as package query defines it.
type Role string

// The roles.
const (
	Query     Role = "query"
	KeyMember Role = "key-member"
	Path      Role = "path"
	Community Role = "community"
	Other     Role = "other"
)

// Drawing is the part of a community, or of its graph, that is worth drawing.
type Drawing struct {
	Nodes []uint32
	Roles []Role // of each of Nodes
	IsKey map[uint32]bool
	Edges []DrawnEdge
	// Cut is set if a query node, a key-member or a node on a path is left out, and PathsCut for the last.
	Cut, PathsCut bool

	taken map[uint32]bool
}

// DrawnEdge joins two positions in a Drawing's Nodes.
type DrawnEdge struct {
	Source, Target int
	Role           Role
	Level          uint16
}

// Draw gathers the query nodes, the key-members, the paths between them and, if the
// edges are a community's, some nodes around those. With a size, it takes that many
// nodes of the whole graph instead, in the same order.
func (e *Edges) Draw(ctx context.Context, query, keyMembers []uint32, paths [][]uint32, size int) (*Drawing, error) {
	d := &Drawing{IsKey: make(map[uint32]bool, len(keyMembers)), taken: map[uint32]bool{}}
	for _, u := range keyMembers {
		d.IsKey[u] = true
	}
	d.add(query, Query, cmp.Or(size, maxOnPaths))
	for _, path := range paths {
		d.add(path, Path, cmp.Or(size, maxOnPaths))
	}
	d.PathsCut = d.Cut
	outskirts := slices.DeleteFunc(slices.Clone(d.Nodes), func(u uint32) bool { return d.IsKey[u] })
	d.add(keyMembers, KeyMember, cmp.Or(size, len(outskirts)+maxKeyMembers))
	full := cmp.Or(size, len(d.Nodes)+sampleSize)
	if e.k > 0 {
		d.addSample(ctx, e, outskirts, min(len(d.Nodes)+sampleNearPaths, full))
		d.addSample(ctx, e, d.Nodes, full)
	}
	if size > 0 {
		d.addOthers(ctx, e, size)
	}
	return d, d.connect(ctx, e, paths)
}

// addOthers fills the drawing up to a size: with all of a graph that has no more, or
// else with what any edges lead to.
func (d *Drawing) addOthers(ctx context.Context, e *Edges, size int) {
	first := len(d.Nodes)
	d.addSample(ctx, &Edges{graph: e.graph}, d.Nodes, size)
	for u := 0; e.graph.Nodes() <= size && u < e.graph.Nodes(); u++ {
		d.add([]uint32{uint32(u)}, Community, size)
	}
	for i := first; i < len(d.Nodes); i++ {
		if !e.community.Touches(d.Nodes[i]) {
			d.Roles[i] = Other
		}
	}
}

// add takes those of the nodes that are new, until the drawing has limit nodes.
func (d *Drawing) add(nodes []uint32, role Role, limit int) {
	for _, u := range nodes {
		switch {
		case d.taken[u]:
		case len(d.Nodes) >= limit:
			d.Cut = true
			return
		case d.IsKey[u] && role == Path:
			d.taken[u], d.Nodes, d.Roles = true, append(d.Nodes, u), append(d.Roles, KeyMember)
		default:
			d.taken[u], d.Nodes, d.Roles = true, append(d.Nodes, u), append(d.Roles, role)
		}
	}
}

// addSample takes nodes around from, until the drawing has limit nodes. It works
// outward in rings, so each has an edge to one of from or to an earlier one, and
// within a ring it prefers those with most edges inward.
func (d *Drawing) addSample(ctx context.Context, e *Edges, from []uint32, limit int) {
	var list []neighbor
	for ring := from; len(ring) > 0 && len(d.Nodes) < limit && ctx.Err() == nil; d.add(ring, Community, limit) {
		votes := map[uint32]int{}
		for _, u := range ring {
			list = e.appendNeighbors(list[:0], u, sampleReach)
			for _, v := range list {
				if !d.taken[v.node] {
					votes[v.node]++
				}
			}
		}
		ring = slices.SortedFunc(maps.Keys(votes), func(u, v uint32) int {
			return cmp.Or(cmp.Compare(votes[v], votes[u]), cmp.Compare(u, v))
		})
		ring = ring[:min(len(ring), limit-len(d.Nodes))]
	}
}

// connect adds all the edges among the drawing's nodes, the community's or not.
func (d *Drawing) connect(ctx context.Context, e *Edges, paths [][]uint32) error {
	steps := map[[2]uint32]bool{}
	for _, path := range paths {
		for i := 1; i < len(path); i++ {
			steps[[2]uint32{path[i-1], path[i]}], steps[[2]uint32{path[i], path[i-1]}] = true, true
		}
	}
	every := Edges{graph: e.graph}
	err := every.among(ctx, d.Nodes, func(i, j uint32, level uint16) {
		role := Community
		switch u, v := d.Nodes[i], d.Nodes[j]; {
		case d.Roles[i] == Other, d.Roles[j] == Other, !e.holds(u, v, level):
			role = Other
		case d.IsKey[u] && d.IsKey[v]:
			role = KeyMember
		case steps[[2]uint32{u, v}]:
			role = Path
		}
		d.Edges = append(d.Edges, DrawnEdge{int(i), int(j), role, level})
	})
	slices.SortFunc(d.Edges, func(a, b DrawnEdge) int { return cmp.Or(a.Source-b.Source, a.Target-b.Target) })
	return err
}
