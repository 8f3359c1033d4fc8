package exact

import "slices"

// highestCommunity returns the largest k, at most highest, at which the query
// has a community, and the set of its edges; or nil if there is none.
func (s *subgraph) highestCommunity(q Query, highest int, trussness []uint16) (int, []bool) {
	for k := highest; k >= q.lowest(); k-- {
		if community := s.community(q, k, trussness); community != nil {
			return k, community
		}
	}
	return 0, nil
}

// community returns the set of the edges of all k-classes that touch every
// query node, or nil if there is no such class.
func (s *subgraph) community(q Query, k int, trussness []uint16) []bool {
	t := traversal{subgraph: s, k: uint16(k), trussness: trussness, class: make([]uint32, len(s.edges))}
	var community []bool
	for _, start := range s.edgesAt(q.Nodes[0]) {
		if trussness[start] < t.k || t.class[start] != 0 {
			continue
		}
		t.current, t.found = t.current+1, t.found[:0]
		t.add(start)
		if q.ByTriangles {
			t.spreadByTriangles()
		} else {
			t.spreadByNodes()
		}
		if slices.ContainsFunc(q.Nodes, t.misses) {
			continue
		}
		if community == nil {
			community = make([]bool, len(s.edges))
		}
		for _, e := range t.found {
			community[e] = true
		}
	}
	return community
}

// traversal collects k-classes, one after another.
type traversal struct {
	*subgraph
	k         uint16
	trussness []uint16
	class     []uint32 // of each edge, from 1; 0 if not reached
	current   uint32
	found     []uint32 // the edges of the current class
}

func (t *traversal) add(e uint32) {
	if t.trussness[e] >= t.k && t.class[e] == 0 {
		t.class[e] = t.current
		t.found = append(t.found, e)
	}
}

// misses reports whether the current class has no edge at u.
func (t *traversal) misses(u uint32) bool {
	return !slices.ContainsFunc(t.edgesAt(u), func(e uint32) bool { return t.class[e] == t.current })
}

func (t *traversal) spreadByNodes() {
	seen := make([]bool, t.Nodes())
	for i := 0; i < len(t.found); i++ { //nolint:intrange // the list grows
		ends := t.edges[t.found[i]]
		for _, u := range [2]uint32{ends.U, ends.V} {
			if seen[u] {
				continue
			}
			seen[u] = true
			for _, e := range t.edgesAt(u) {
				t.add(e)
			}
		}
	}
}

func (t *traversal) spreadByTriangles() {
	for i := 0; i < len(t.found); i++ { //nolint:intrange // the list grows
		for a, b := range t.triangles(t.found[i]) {
			if t.trussness[a] >= t.k && t.trussness[b] >= t.k {
				t.add(a)
				t.add(b)
			}
		}
	}
}
