package walk

// bridge is the memory of a breadth-first search from two ends.
type bridge struct {
	seen   nodeSet
	parent []uint32 // of each of seen; an end is its own
	side   []uint8
	queues [2][]uint32
}

// bridgePrefix is how much of a list such a search reads.
const bridgePrefix = 1 << 14

// connect adds to the region a path of the k-truss between two nodes, if it finds
// one within its budget. It works where an edge's support alone says whether it
// is in the truss: under edge connectivity, at levels 2 and 3. Needing no peeling,
// it can search far more of the graph than a region holds.
func (s *search) connect(k int, from, to uint32) {
	b := &s.bridge
	if k > 3 || s.byTriangles || from == to || s.bridged > 2*bridgeWork {
		return
	}
	b.seen.reset(s.g.Nodes())
	b.seen.add(from)
	b.seen.add(to)
	b.parent, b.side = append(b.parent[:0], 0, 1), append(b.side[:0], 0, 1)
	b.queues[0], b.queues[1] = append(b.queues[0][:0], 0), append(b.queues[1][:0], 1)
	start := s.spent
	var heads [2]int
	var work [2]int64
	for heads[0] < len(b.queues[0]) && heads[1] < len(b.queues[1]) && s.spent < start+bridgeWork && s.err == nil {
		side, before := uint8(0), s.spent
		if work[1] < work[0] {
			side = 1
		}
		at := b.queues[side][heads[side]]
		heads[side]++
		if met := b.step(&s.reader, at, k); met >= 0 {
			s.addPath(at)
			s.addPath(uint32(met))
			s.region.link()
			break
		}
		work[side] += s.spent - before
	}
	s.bridged += s.spent - start
}

// step queues the unseen neighbours of a seen node in the k-truss. It returns a
// neighbour that the other side has seen, or -1.
func (b *bridge) step(r *reader, at uint32, k int) int {
	side := b.side[at]
	nodes, supports := r.prefix(b.seen.nodes[at], bridgePrefix)
	for i, v := range nodes {
		if int(supports[i])+2 < k {
			continue
		}
		switch next := b.seen.add(v); {
		case next == len(b.parent):
			b.parent, b.side = append(b.parent, at), append(b.side, side)
			b.queues[side] = append(b.queues[side], uint32(next))
		case b.side[next] != side:
			return next
		}
	}
	return -1
}

// addPath adds to the region the path from a seen node back to its end.
func (s *search) addPath(at uint32) {
	for b := &s.bridge; b.parent[at] != at; at = b.parent[at] {
		s.region.add(b.seen.nodes[at])
	}
}
