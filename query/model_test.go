package query_test

import (
	"cmp"
	"maps"
	"slices"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/indextest"
	"github.com/cks-graph/cks/internal/base/groupkey"
	"github.com/cks-graph/cks/query"
)

// model makes whole results by brute force, straight from the definitions.
type model struct {
	g           *graph.Graph
	id          spelling
	ref         *indextest.Reference
	byTriangles bool
	coreness    []int                  // of each node, under the core model
	classes     map[int][][]graph.Edge // of each level
}

// newModel models the subgraph of the nodes that keep accepts. The others stay, with no edges.
func newModel(g *graph.Graph, id spelling, req query.Request, keep func(uint32) bool) *model {
	var edges []graph.Edge
	for u := range uint32(g.Nodes()) {
		for _, v := range g.Neighbors(u) {
			if u < v && keep(u) && keep(v) {
				edges = append(edges, graph.Edge{U: u, V: v})
			}
		}
	}
	m := &model{g: graph.FromEdges(g.Nodes(), edges), id: id, byTriangles: byTriangles(req), classes: map[int][][]graph.Edge{}}
	if m.ref = indextest.NewReference(m.g); req.Model == query.Core {
		m.coreness = plainCoreness(m.g)
	}
	for k := m.lowest(); len(edges) > 0; k++ {
		edges = slices.DeleteFunc(edges, func(e graph.Edge) bool { return m.level(e) < k })
		for left := slices.Clone(edges); len(left) > 0; {
			class := []graph.Edge{left[0]}
			left = left[1:]
			for i := 0; i < len(class); i++ {
				left = slices.DeleteFunc(left, func(e graph.Edge) bool {
					linked := m.linked(class[i], e, k)
					if linked {
						class = append(class, e)
					}
					return linked
				})
			}
			m.classes[k] = append(m.classes[k], class)
		}
	}
	return m
}

// plainCoreness raises the nodes of each k-core, in turn, to k.
func plainCoreness(g *graph.Graph) []int {
	coreness := make([]int, g.Nodes())
	for k := 1; k < g.Nodes(); k++ {
		out := make([]bool, g.Nodes())
		for changed := true; changed; {
			changed = false
			for u := range uint32(g.Nodes()) {
				if !out[u] && len(slices.DeleteFunc(slices.Clone(g.Neighbors(u)), func(v uint32) bool { return out[v] })) < k {
					out[u], changed = true, true
				}
			}
		}
		if !slices.Contains(out, false) {
			break
		}
		for u := range coreness {
			if !out[u] {
				coreness[u] = k
			}
		}
	}
	return coreness
}

func everyNode(uint32) bool { return true }

func (m *model) lowest() int {
	if m.byTriangles {
		return 3
	} else if m.coreness != nil {
		return 1
	}
	return 2
}

func (m *model) level(e graph.Edge) int {
	if m.coreness != nil {
		return min(m.coreness[e.U], m.coreness[e.V])
	}
	return m.ref.Trussness(e.U, e.V)
}

// linked reports whether two edges of the k-truss share a node, or one of its triangles.
func (m *model) linked(e, f graph.Edge, k int) bool {
	for _, ends := range [][4]uint32{{e.U, f.U, e.V, f.V}, {e.U, f.V, e.V, f.U}, {e.V, f.U, e.U, f.V}, {e.V, f.V, e.U, f.U}} {
		if ends[0] == ends[1] {
			return !m.byTriangles || m.ref.Trussness(ends[2], ends[3]) >= k
		}
	}
	return false
}

func nodesOf(edges []graph.Edge) (nodes []uint32) {
	for _, e := range edges {
		nodes = append(nodes, e.U, e.V)
	}
	slices.Sort(nodes)
	return slices.Compact(nodes)
}

// touching returns the k-classes that touch all the nodes.
func (m *model) touching(nodes []uint32, k int) [][]graph.Edge {
	return slices.DeleteFunc(slices.Clone(m.classes[k]), func(class []graph.Edge) bool {
		members := nodesOf(class)
		return slices.ContainsFunc(nodes, func(u uint32) bool { return !slices.Contains(members, u) })
	})
}

func (m *model) key(edges []graph.Edge) (keyK int, keyMembers []uint32) {
	for _, e := range edges {
		keyK = max(keyK, m.level(e))
	}
	return keyK, nodesOf(slices.DeleteFunc(slices.Clone(edges), func(e graph.Edge) bool { return m.level(e) < keyK }))
}

func (m *model) top() int { return slices.Max(append(slices.Collect(maps.Keys(m.classes)), 0)) }

func (m *model) levels(nodes []uint32) (levels []query.Level) {
	var above query.Level
	for k := m.top(); k >= m.lowest(); k-- {
		edges := slices.Concat(m.touching(nodes, k)...)
		keyK, _ := m.key(edges)
		if l := (query.Level{K: k, CommunitySize: len(nodesOf(edges)), KeyK: keyK}); l.CommunitySize != above.CommunitySize || l.KeyK != above.KeyK {
			levels, above = append(levels, l), l
		}
	}
	return levels
}

func (m *model) triangles(u uint32) (n float64) {
	for _, v := range m.g.Neighbors(u) {
		n += float64(m.ref.Support(u, v)) / 2
	}
	return n
}

// describe returns the part of a result that follows from a community's edges.
func (m *model) describe(req query.Request, k int, edges []graph.Edge) query.Result {
	r := query.Result{Query: req.Nodes, Status: query.NoCommunity, Method: cmp.Or(req.Method, query.Exact), Exact: true, Connectivity: query.Edge, Model: req.Model}
	if m.byTriangles {
		r.Connectivity = query.Triangle
	}
	if len(edges) == 0 {
		return r
	}
	var keyMembers []uint32
	r.Status, r.K, r.CommunitySize = query.OK, k, len(nodesOf(edges))
	r.KeyK, keyMembers = m.key(edges)
	r.GroupKey = groupkey.Of(m.id.all(keyMembers)).String()
	if req.Rank || req.N > 0 {
		slices.SortStableFunc(keyMembers, func(u, v uint32) int { return cmp.Compare(m.triangles(v), m.triangles(u)) })
		if req.N > 0 && req.N < len(keyMembers) {
			r.KeyMemberCount, keyMembers = len(keyMembers), keyMembers[:req.N]
		}
		for _, u := range keyMembers {
			r.Scores = append(r.Scores, m.triangles(u))
		}
	}
	r.KeyMembers = m.id.all(keyMembers)
	if req.Community {
		r.Community = m.id.all(nodesOf(edges))
	}
	return r
}

// search returns the result but for its note and what it says of the scope, and the community's edges.
func (m *model) search(req query.Request, nodes []uint32) (query.Result, []query.CommunityEdge) {
	levels, highest := m.levels(nodes), 0
	if len(levels) > 0 {
		highest = levels[0].K
	}
	k := cmp.Or(req.K, highest)
	classes := m.touching(nodes, k)
	edges := slices.Concat(classes...)
	r := m.describe(req, k, edges)
	if req.K > 0 {
		r.HighestK = highest
	}
	if req.Levels {
		r.Levels = levels
	}
	if req.Classes && m.byTriangles {
		for _, class := range classes {
			c := m.describe(query.Request{Community: req.Community}, k, class)
			r.Classes = append(r.Classes, query.Class{Size: c.CommunitySize, KeyK: c.KeyK, KeyMembers: c.KeyMembers, Members: c.Community})
		}
	}
	slices.SortFunc(edges, func(a, b graph.Edge) int { return cmp.Or(cmp.Compare(a.U, b.U), cmp.Compare(a.V, b.V)) })
	var listed []query.CommunityEdge
	for _, e := range edges {
		edge := query.CommunityEdge{Source: m.id(e.U), Target: m.id(e.V), Trussness: m.level(e)}
		if m.coreness != nil {
			edge.Trussness, edge.Coreness = 0, m.level(e)
		}
		listed = append(listed, edge)
	}
	return r, listed
}

// peaks returns the results of every class that holds no class of a higher level.
func (m *model) peaks(req query.Request) (results []query.Result) {
	req.Nodes = []string{}
	for k := m.top(); k >= m.lowest(); k-- {
		classes := slices.Clone(m.classes[k])
		slices.SortFunc(classes, func(a, b []graph.Edge) int {
			return cmp.Or(len(nodesOf(b))-len(nodesOf(a)), slices.Compare(nodesOf(a), nodesOf(b)))
		})
		for _, class := range classes {
			if r := m.describe(req, k, class); r.KeyK == k {
				results = append(results, r)
			}
		}
	}
	return results
}
