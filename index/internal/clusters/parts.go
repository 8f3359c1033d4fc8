package clusters

import "github.com/cks-graph/cks/index/internal/memory"

// A part has at most partNodes nodes, which own at most partEdges edges. Widening
// may double both, and the cluster is then still within the limits of a scope.
const partNodes, partEdges = 100_000, 5_000_000

func (g groups) release() {
	memory.Release(g.label)
	memory.Release(g.start)
	memory.Release(g.nodes)
}

// formParts takes over the modules' labels. A module that its moves have left in
// pieces becomes several parts, and a node that is alone joins a neighbour's.
func (f *finder) formParts(label []uint32) (groups, error) {
	modules, root := groupBy(label, memory.Make[uint32](f.linked), nil), roots(memory.Make[uint32](f.linked))
	alone := make([]bool, f.linked)
	f.each(modules.len(), f.Graph.Edges(), func(s *sums, lo, hi int) {
		for _, u := range modules.within(lo, hi) {
			s.warmed += int64(f.Graph.Targets[f.Graph.Offsets[u]] + f.Graph.FirstEdge[u] + root[u] + label[u])
		}
		for module := lo; module < hi; module++ {
			for _, u := range modules.of(module) {
				root[u], alone[u] = u, true
				for _, v := range f.Graph.UpperList(u) {
					if label[v] == label[u] {
						root.join(u, v)
						alone[u], alone[v] = false, false
					}
				}
			}
			for _, u := range modules.of(module) {
				root[u] = root[root[u]]
			}
		}
	})
	if memory.Release(modules.start); f.pool.Ctx.Err() != nil {
		return groups{}, f.pool.Ctx.Err()
	}
	err := f.eachNode(func(s *sums, u uint32) {
		if alone[u] {
			f.sumTies(s, u, root)
			label[u] = s.heaviest()
		}
	})
	if err != nil {
		return groups{}, err
	}
	for u := range uint32(f.linked) {
		if alone[u] {
			root.join(u, label[u])
		}
	}
	for u := range root {
		root[u] = root[root[u]]
	}
	memory.Release(label)
	return f.cutLarge(groupBy(root, modules.nodes, nil)), nil
}

// roots is a union-find forest in which no node's parent is higher than itself.
type roots []uint32

func (r roots) find(u uint32) uint32 {
	for ; r[u] != u; u = r[u] {
		r[u] = r[r[u]]
	}
	return u
}

func (r roots) join(u, v uint32) {
	u, v = r.find(u), r.find(v)
	r[max(u, v)] = min(u, v)
}

// cutLarge cuts each part that is past the limits into runs of its nodes. Such a part,
// as a star is, has no structure to go by. Widening gives each run the hubs back.
func (f *finder) cutLarge(parts groups) groups {
	label := uint32(parts.len())
	for part := range parts.len() {
		nodes, edges, run := 0, 0, uint32(part)
		for _, u := range parts.of(part) {
			if nodes, edges = nodes+1, edges+int(f.Graph.Uppers(u)); nodes > partNodes || edges > partEdges {
				nodes, edges, run, label = 1, int(f.Graph.Uppers(u)), label, label+1
			}
			parts.label[u] = run
		}
	}
	if int(label) == parts.len() {
		return parts
	}
	memory.Release(parts.start)
	return groupBy(parts.label, parts.nodes, nil)
}
