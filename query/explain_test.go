package query_test

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/cks-graph/cks/index"
	"github.com/cks-graph/cks/query"
)

// edgeSet holds both directions of each edge, by id.
type edgeSet map[string]map[string]bool

func (s edgeSet) add(u, v string) {
	for _, id := range []string{u, v} {
		if s[id] == nil {
			s[id] = map[string]bool{}
		}
	}
	s[u][v], s[v][u] = true, true
}

func (s edgeSet) among(ids []string) edgeSet {
	sub := edgeSet{}
	for _, u := range ids {
		for _, v := range ids {
			if s[u][v] {
				sub.add(u, v)
			}
		}
	}
	return sub
}

func (s edgeSet) size() (edges int) {
	for _, list := range s {
		edges += len(list)
	}
	return edges / 2
}

func (s edgeSet) distances(from ...string) map[string]int {
	d := map[string]int{}
	for _, u := range from {
		d[u] = 0
	}
	for queue := slices.Clone(from); len(queue) > 0; queue = queue[1:] {
		for v := range s[queue[0]] {
			if _, seen := d[v]; !seen {
				d[v] = d[queue[0]] + 1
				queue = append(queue, v)
			}
		}
	}
	return d
}

// classes returns the edges of each k-class, straight from the definition.
func (tr trial) classes(k int, byTriangles bool) (classes []edgeSet) {
	var edges [][2]uint32
	for u := range uint32(tr.g.Nodes()) {
		for _, v := range tr.g.Neighbors(u) {
			if u < v && tr.ref.Trussness(u, v) >= k {
				edges = append(edges, [2]uint32{u, v})
			}
		}
	}
	linked := func(e, f [2]uint32) bool {
		for i := range 4 {
			if e[i/2] == f[i%2] && (!byTriangles || tr.ref.Trussness(e[1-i/2], f[1-i%2]) >= k) {
				return true
			}
		}
		return false
	}
	for len(edges) > 0 {
		class := edgeSet{}
		queue := [][2]uint32{edges[0]}
		for edges = edges[1:]; len(queue) > 0; queue = queue[1:] {
			e := queue[0]
			class.add(tr.id(e[0]), tr.id(e[1]))
			edges = slices.DeleteFunc(edges, func(f [2]uint32) bool {
				if linked(e, f) {
					queue = append(queue, f)
				}
				return linked(e, f)
			})
		}
		classes = append(classes, class)
	}
	return classes
}

// communityEdges returns the edges of the k-classes that touch the whole query.
func (tr trial) communityEdges(r query.Result) edgeSet {
	community := edgeSet{}
	for _, class := range tr.classes(r.K, r.Connectivity == query.Triangle) {
		if !slices.ContainsFunc(r.Query, func(q string) bool { return class[q] == nil }) {
			for u, list := range class {
				for v := range list {
					community.add(u, v)
				}
			}
		}
	}
	return community
}

func TestExplanationsKeepToTheCommunity(t *testing.T) {
	eachRandomQuery(t, 120, func(t *testing.T, tr trial, nodes []uint32) {
		for _, req := range exactMethods[:2] {
			req.Nodes, req.Explain, req.Subgraph = tr.id.all(nodes), true, true
			if r := mustSearch(t, tr.engine, req); r.Status != query.NoCommunity {
				community := tr.communityEdges(r)
				checkExplanation(t, r, community)
				checkSubgraph(t, r, community, tr.communityEdges(query.Result{K: 2}))
				tr.checkGroups(t, r, community)
				tr.checkTrussness(t, r.Subgraph)
				if len(r.Subgraph.Nodes) != r.CommunitySize {
					t.Fatalf("%v: %d of a small community's %d nodes are drawn", r.Query, len(r.Subgraph.Nodes), r.CommunitySize)
				}
			}
		}
	})
}

// No node of the middle triangle shows which of its edges are the community's.
func TestExplanationWhereEveryMemberIsInAnotherClass(t *testing.T) {
	edges := strings.NewReplacer("-", "\t", " ", "\n").Replace("a-b b-c c-a a-d d-e e-a b-f f-g g-b c-h h-i i-c ")
	req := query.Request{Nodes: []string{"a", "b"}, Connectivity: query.Triangle, Explain: true, Subgraph: true}
	r := mustSearch(t, openEdges(t, edges, query.GraphOptions{}), req)
	if !slices.Equal(r.Explanation.Ties, []int{2, 2, 2}) || len(r.Subgraph.Nodes) != 3 {
		t.Errorf("got %+v and %+v, want the triangle a, b, c", r.Explanation, r.Subgraph)
	}
}

// The index is at level bounds, and lacks the edges of every fifth node.
func TestExplanationsOfWalks(t *testing.T) {
	var current, e *query.Engine
	var all edgeSet
	eachRandomQuery(t, 24, func(t *testing.T, tr trial, nodes []uint32) {
		if tr.engine != current {
			current = tr.engine
			e, all = tr.withAddedEdges(t)
		}
		for _, method := range []query.Method{query.Auto, query.RWTB} {
			r := mustSearch(t, e, query.Request{Nodes: tr.id.all(nodes), Method: method, Explain: true, Subgraph: true})
			if r.Status != query.OK {
				continue
			}
			checkExplanation(t, r, all)
			checkSubgraph(t, r, all, all)
			for _, group := range r.Explanation.Groups {
				if part := all.among(r.KeyMembers).distances(group[0]); len(part) != len(group) {
					t.Fatalf("%v: the group %v is not the connected part %v", r.Query, group, part)
				}
			}
		}
	})
}

func (tr trial) withAddedEdges(t *testing.T) (*query.Engine, edgeSet) {
	var stored, added strings.Builder
	all := edgeSet{}
	for u := range uint32(tr.g.Nodes()) {
		if u%10 != 9 || tr.g.Degree(u) == 0 {
			stored.WriteString(tr.id(u) + "\t" + tr.id(u) + "\n")
		}
		for _, v := range tr.g.Neighbors(u) {
			all.add(tr.id(u), tr.id(v))
			file := &stored
			if u%5 == 4 || v%5 == 4 {
				file = &added
			}
			file.WriteString(tr.id(u) + "\t" + tr.id(v) + "\n")
		}
	}
	return openEdges(t, stored.String(), query.GraphOptions{
		Options: query.Options{AddedFile: tempFile(t, "added.tsv", "source\ttarget\n"+added.String())},
		Build:   index.Options{Level: index.Bounds},
	}), all
}

func checkExplanation(t *testing.T, r query.Result, scope edgeSet) {
	t.Helper()
	x, ties := r.Explanation, scope.among(r.KeyMembers)
	want := query.Explanation{Edges: ties.size(), Groups: x.Groups, Paths: x.Paths}
	if n := len(r.KeyMembers); n > 1 {
		want.Density = float64(want.Edges) / float64(n*(n-1)/2)
	}
	for _, u := range r.KeyMembers {
		want.Ties = append(want.Ties, len(ties[u]))
		for _, d := range ties.distances(u) {
			want.Diameter = max(want.Diameter, d)
		}
	}
	if !reflect.DeepEqual(*x, want) || len(x.Paths) != len(r.Query) {
		t.Fatalf("%v under %s: got %+v, want %+v", r.Query, r.Connectivity, *x, want)
	}
	distance := scope.distances(r.KeyMembers...)
	for i, path := range x.Paths {
		d, reachable := distance[r.Query[i]]
		ok := !reachable && len(path) == 0 || reachable && len(path) == d+1 && path[0] == r.Query[i] && slices.Contains(r.KeyMembers, path[d])
		for j := 1; j < len(path); j++ {
			ok = ok && scope[path[j-1]][path[j]]
		}
		if !ok {
			t.Fatalf("%v under %s: %v is no path of %d steps to %v", r.Query, r.Connectivity, path, d, r.KeyMembers)
		}
	}
}

func checkSubgraph(t *testing.T, r query.Result, scope, all edgeSet) {
	t.Helper()
	steps, drawn := edgeSet{}, edgeSet{}
	for _, path := range r.Explanation.Paths {
		for j := 1; j < len(path); j++ {
			steps.add(path[j-1], path[j])
		}
	}
	role := func(isQuery, isKey, onPath bool) query.Role {
		roles := []query.Role{query.RoleQuery, query.RoleKeyMember, query.RolePath, query.RoleCommunity}
		return roles[slices.Index([]bool{isQuery, isKey, onPath, true}, true)]
	}
	var ids []string
	for _, n := range r.Subgraph.Nodes {
		isKey := slices.Contains(r.KeyMembers, n.ID)
		if n.KeyMember != isKey || n.Role != role(slices.Contains(r.Query, n.ID), isKey, steps[n.ID] != nil) || slices.Contains(ids, n.ID) {
			t.Fatalf("%v: wrong node %+v", r.Query, n)
		}
		ids = append(ids, n.ID)
	}
	for _, e := range r.Subgraph.Edges {
		u, v := r.Subgraph.Nodes[e.Source], r.Subgraph.Nodes[e.Target]
		want := role(false, u.KeyMember && v.KeyMember, steps[u.ID][v.ID])
		if !scope[u.ID][v.ID] {
			want = query.RoleOther
		}
		if e.Source >= e.Target || drawn[u.ID][v.ID] || e.Role != want {
			t.Fatalf("%v: wrong edge %+v", r.Query, e)
		}
		drawn.add(u.ID, v.ID)
	}
	if want := all.among(ids); !reflect.DeepEqual(drawn, want) {
		t.Fatalf("%v under %s: drew %v, want %v", r.Query, r.Connectivity, drawn, want)
	}
	for _, id := range slices.Concat(r.Query, r.KeyMembers, slices.Concat(r.Explanation.Paths...)) {
		if !slices.Contains(ids, id) {
			t.Fatalf("%v: %s is not drawn", r.Query, id)
		}
	}
}

func (tr trial) checkGroups(t *testing.T, r query.Result, community edgeSet) {
	t.Helper()
	var got, want []string
	for _, class := range tr.classes(r.KeyK, r.Connectivity == query.Triangle) {
		group := slices.DeleteFunc(slices.Clone(r.KeyMembers), func(id string) bool { return class[id] == nil })
		for v := range class[append(group, "")[0]] {
			if community[group[0]][v] {
				want = append(want, strings.Join(group, ","))
			}
			break // a class is in the community whole, or not at all
		}
	}
	for _, group := range r.Explanation.Groups {
		got = append(got, strings.Join(group, ","))
	}
	slices.Sort(got)
	slices.Sort(want)
	if !slices.Equal(got, want) || !slices.IsSortedFunc(r.Explanation.Groups, func(a, b []string) int { return len(b) - len(a) }) {
		t.Fatalf("%v under %s: groups %v, want %v", r.Query, r.Connectivity, r.Explanation.Groups, want)
	}
}

func (tr trial) checkTrussness(t *testing.T, sub *query.Subgraph) {
	t.Helper()
	node := map[string]uint32{}
	for u := range uint32(tr.g.Nodes()) {
		node[tr.id(u)] = u
	}
	for _, n := range sub.Nodes {
		want := 0
		for _, v := range tr.g.Neighbors(node[n.ID]) {
			want = max(want, tr.ref.Trussness(node[n.ID], v))
		}
		if n.Trussness != want {
			t.Fatalf("node %+v: want trussness %d", n, want)
		}
	}
	for _, e := range sub.Edges {
		if want := tr.ref.Trussness(node[sub.Nodes[e.Source].ID], node[sub.Nodes[e.Target].ID]); e.Trussness != want {
			t.Fatalf("edge %+v: want trussness %d", e, want)
		}
	}
}

func TestSampleIsBoundedAndConnected(t *testing.T) {
	// A 5-clique at one end of a strip of 300 triangles.
	var edges strings.Builder
	for u := range uint32(300) {
		for v := u + 1; v <= max(u+2, 4); v++ {
			edges.WriteString(textID(u) + "\t" + textID(v) + "\n")
		}
	}
	e := openEdges(t, edges.String(), query.GraphOptions{})
	for _, req := range exactMethods {
		req.Nodes, req.Subgraph = []string{textID(104)}, true
		sub, drawn := mustSearch(t, e, req).Subgraph, edgeSet{}
		for _, e := range sub.Edges {
			drawn.add(sub.Nodes[e.Source].ID, sub.Nodes[e.Target].ID)
		}
		const want = 5 + 50 + 60 // key-members, path and sample
		if reached := len(drawn.distances(req.Nodes...)); len(sub.Nodes) != want || reached != want || !sub.Truncated {
			t.Errorf("%+v: %d nodes, %d of them connected; want %d", req, len(sub.Nodes), reached, want)
		}
	}
}

func TestExplanationsOfCores(t *testing.T) {
	eachRandomGraph(t, 32, func(t *testing.T, tr trial, rng *rand.Rand) {
		req := query.Request{Model: query.Core, Explain: true, Subgraph: true}
		m, all := newModel(tr.g, tr.id, req, everyNode), edgeSet{}
		for _, e := range slices.Concat(m.classes[1]...) {
			all.add(tr.id(e.U), tr.id(e.V))
		}
		for range 12 {
			nodes, community := tr.randomQuery(rng), edgeSet{}
			req.Nodes = tr.id.all(nodes)
			_, edges := m.search(req, nodes)
			for _, e := range edges {
				community.add(e.Source, e.Target)
			}
			if r := mustSearch(t, tr.engine, req); r.Status == query.OK {
				checkExplanation(t, r, community)
				checkSubgraph(t, r, community, all)
			}
		}
	})
}
