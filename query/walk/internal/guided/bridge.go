package guided

import (
	"slices"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/query/walk/internal/source"
	"github.com/cks-graph/cks/query/walk/internal/work"
)

const (
	// bridgePrefix is how much of a list the search for a bridge reads.
	bridgePrefix = 1 << 14
	// maxBridges is how many paths are tried at one level.
	maxBridges = 8
)

// The two sides of a bridge.
const (
	near uint8 = iota // the query's
	far
)

// bridge is a breadth-first search from two ends, over edges whose bounds reach a
// level. It peels nothing, so it can see far more of the graph than a region
// holds, and tells the region where to grow.
type bridge struct {
	seen   work.NodeSet
	parent []uint32 // of each of seen; a source is its own
	side   []uint8
	queues [2][]uint32

	// Of the level in hand:
	work  int64
	tries int
	// banned holds the edges by which earlier paths left their sources. Had such
	// an edge proved sure, both its ends would now be sources.
	banned []graph.Edge
	// doubtful is set once the search has passed over an edge that may be in the truss.
	doubtful bool

	list []uint32
}

// crossing is how the search for a bridge ended.
type crossing int

const (
	gaveUp     crossing = iota
	crossed             // a path is in the region
	nearEnding          // all that the near side can reach has been seen
	farEnding           // likewise the far side
)

func (b *bridge) reset() { b.work, b.tries, b.banned, b.doubtful = 0, 0, b.banned[:0], false }

func (b *bridge) spent() bool { return b.work > bridgeWork || b.tries >= maxBridges }

// start begins a search, to which sources are then added.
func (b *bridge) start(graphNodes int) {
	b.seen.Reset(graphNodes)
	b.parent, b.side = b.parent[:0], b.side[:0]
	b.queues[near], b.queues[far] = b.queues[near][:0], b.queues[far][:0]
}

func (b *bridge) addSource(u uint32, side uint8) {
	if b.seen.Find(u) < 0 {
		b.enqueue(u, uint32(len(b.parent)), side)
	}
}

func (b *bridge) enqueue(u, parent uint32, side uint8) {
	b.queues[side] = append(b.queues[side], uint32(b.seen.Add(u)))
	b.parent, b.side = append(b.parent, parent), append(b.side, side)
}

// isOn reports whether the last search saw u from the given side.
func (b *bridge) isOn(u uint32, side uint8) bool {
	at := b.seen.Find(u)
	return at >= 0 && b.side[at] == side
}

// cross searches from the bridge's sources, giving both sides equal work, and
// adds the first path that it finds to the region.
func (s *search) cross(k int) crossing {
	b, start := &s.bridge, s.Spent
	defer func() { b.work += s.Spent - start }()
	var heads [2]int
	var work [2]int64
	for s.Spent-start+b.work <= bridgeWork && s.Err == nil {
		side, before := near, s.Spent
		if work[far] < work[near] {
			side = far
		}
		if heads[side] == len(b.queues[side]) {
			if b.doubtful {
				b.tries = maxBridges
				return gaveUp
			}
			return nearEnding + crossing(side)
		}
		at := b.queues[side][heads[side]]
		heads[side]++
		if met := b.step(&s.Reader, at, k); met >= 0 {
			size := s.region.size()
			s.addPath(slices.Concat(b.pathFrom(at, true), b.pathFrom(uint32(met), false)), k)
			if s.region.size() == size {
				// The region had it all, and peeling has turned it down.
				b.tries += maxBridges / 2
				return gaveUp
			}
			return crossed
		}
		work[side] += s.Spent - before
	}
	return gaveUp
}

// step queues the unseen neighbours of a seen node, over edges of bound k or
// more. It returns a neighbour that the other side has seen, or -1.
func (b *bridge) step(r *source.Reader, at uint32, k int) int {
	u, side := b.seen.Nodes[at], b.side[at]
	nodes, supports := r.Prefix(u, bridgePrefix)
	b.doubtful = b.doubtful || len(nodes) == bridgePrefix
	for i, v := range nodes {
		if int(supports[i])+2 < k {
			continue
		}
		next := b.seen.Find(v)
		if next >= 0 && b.side[next] == side || k > 3 && r.G.TightBound(v) < k {
			continue
		}
		if b.parent[at] == at || next >= 0 && b.parent[next] == uint32(next) {
			if slices.Contains(b.banned, graph.Edge{U: min(u, v), V: max(u, v)}) {
				continue
			}
		}
		if next >= 0 {
			return next
		}
		b.enqueue(v, at, side)
	}
	return -1
}

// pathFrom returns the nodes from a seen one back to its source, or the reverse.
func (b *bridge) pathFrom(at uint32, reversed bool) []uint32 {
	path := []uint32{b.seen.Nodes[at]}
	for b.parent[at] != at {
		at = b.parent[at]
		path = append(path, b.seen.Nodes[at])
	}
	if reversed {
		slices.Reverse(path)
	}
	return path
}

// addPath adds a path to the region, with enough triangles on each edge for
// peeling to confirm it.
func (s *search) addPath(path []uint32, k int) {
	b := &s.bridge
	for _, u := range path {
		s.region.add(u)
	}
	// Up to level 3 an edge's bound is its trussness, and the path is sure.
	for i := 1; i < len(path) && k > 3 && !s.region.full(); i++ {
		u, v := path[i-1], path[i]
		triangles := s.addApexes(u, v, k)
		if i == 1 || i == len(path)-1 {
			b.banned = append(b.banned, graph.Edge{U: min(u, v), V: max(u, v)})
			b.doubtful = b.doubtful || triangles >= k-2
		}
	}
	if k > 3 {
		b.tries++
	}
	s.region.link()
}

// addApexes adds to the region some nodes that may form a triangle of the k-truss
// with u and v, and returns their number.
func (s *search) addApexes(u, v uint32, k int) int {
	strong := func(dst []uint32, u uint32) []uint32 {
		nodes, supports := s.Prefix(u, bridgePrefix)
		s.bridge.doubtful = s.bridge.doubtful || len(nodes) == bridgePrefix
		for i, w := range nodes {
			if int(supports[i])+2 >= k {
				dst = append(dst, w)
			}
		}
		return dst
	}
	list := strong(s.bridge.list[:0], u)
	split := len(list)
	list = strong(list, v)
	s.bridge.list = list
	count := 0
	for _, w := range list[:split] {
		if _, shared := slices.BinarySearch(list[split:], w); shared && s.G.TightBound(w) >= k {
			s.region.add(w)
			if count++; count == 3*k {
				break
			}
		}
	}
	return count
}
