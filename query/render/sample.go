package render

import (
	"math"
	"slices"

	"github.com/cks-graph/cks/query"
)

const (
	mostSampled = 80 // nodes placed by placeSample
	mostRoomy   = 24 // a larger sample has smaller dots and labels, set closer

)

// placeSample places the nodes that are on neither the ring nor a lane, each at
// the free place nearest to its neighbours. The first pass knows only the
// neighbours placed before, so later passes let each node move again.
func (l *layout) placeSample() {
	const passes = 3
	sample, places, fixed := l.sample(), l.places(), len(l.obstacles)
	l.obstacles = append(l.obstacles, make([]box, len(sample))...) // empty boxes at the origin, out of the way
	for range passes {
		for i, u := range sample {
			l.obstacles[fixed+i] = box{}
			s, size, margin := l.put(u, point{}, 4.5), 10.5, 7.0
			if len(sample) <= mostRoomy || l.Nodes[u].Role == query.RoleQuery {
				s.radius, size, margin = s.radius+1, 12, 20
			}
			s.labelAbove(l.label(u), size)
			s.at, s.drawn = l.nearestFree(places, l.target(u), s.extent(), margin)
			l.obstacles[fixed+i] = s.extent()
		}
	}
}

// nearestFree returns the place nearest to target at which shape has a margin around it.
func (l *layout) nearestFree(places []point, target point, shape box, margin float64) (at point, ok bool) {
	const sideways = 0.12 // a slight pull to the level of the paths, since screens are wide
	padded := box{shape.min.plus(point{-margin, -margin}), shape.max.plus(point{margin, margin})}
	best := math.Inf(1)
	for _, p := range places {
		d := p.to(target) + sideways*math.Abs(p.y)
		if d < best && shape.moved(p).gap() >= l.clearance && !slices.ContainsFunc(l.obstacles, padded.moved(p).overlaps) {
			best, at, ok = d, p, true
		}
	}
	return at, ok
}

// sample returns the query nodes not yet drawn, then other nodes breadth first
// from what is drawn.
func (l *layout) sample() []int {
	seen := make([]bool, len(l.Nodes))
	var queue, sample []int
	for u, n := range l.Nodes {
		if l.spots[u].drawn || n.Role == query.RoleQuery && !n.KeyMember {
			seen[u], queue = true, append(queue, u)
		}
	}
	for i := 0; i < len(queue) && len(sample) < mostSampled; i++ {
		if !l.spots[queue[i]].drawn {
			sample = append(sample, queue[i])
		}
		for _, v := range l.neighbors[queue[i]] {
			// The middle of a shortened path stays out.
			if !seen[v] && !l.Nodes[v].KeyMember && (l.Nodes[v].Role != query.RolePath || l.shortcuts == nil) {
				seen[v], queue = true, append(queue, v)
			}
		}
	}
	return sample
}

// places returns points spread evenly around the ring and the lanes. They follow
// a sunflower's spiral, in which hardly three are in line, so that an edge
// seldom runs through a node.
func (l *layout) places() []point {
	const count = 2500
	goldenAngle := math.Pi * (3 - math.Sqrt(5))
	inner, outer := l.clearance, max(l.clearance, -l.extent().min.x)+260
	places := make([]point, count)
	for i := range places {
		radius := math.Sqrt(inner*inner + (outer*outer-inner*inner)*float64(i)/count)
		places[i] = polar(radius, float64(i)*goldenAngle)
	}
	return places
}

// target returns where u would best stand: amid its drawn neighbours, of which
// the key-members together count as two at most, since they are so many.
func (l *layout) target(u int) point {
	var keySum, otherSum point
	var keys, others float64
	for _, v := range l.neighbors[u] {
		switch s := l.spots[v]; {
		case !s.drawn:
		case l.Nodes[v].KeyMember:
			keySum, keys = keySum.plus(s.at), keys+1
		case l.Nodes[v].Role == query.RoleCommunity && s.at.to(point{}) < l.clearance+60 && keys > 0:
			// Following these would heap the whole sample on one side of the ring.
		default:
			otherSum, others = otherSum.plus(s.at), others+1
		}
	}
	if keys+others == 0 {
		return point{-l.clearance - 80, 0}
	}
	if keys > 2 {
		keySum, keys = keySum.times(2/keys), 2
	}
	return keySum.plus(otherSum).times(1 / (keys + others))
}

// drawnEdges returns the edges of a role that join two drawn nodes.
func (l *layout) drawnEdges(role query.Role) []query.SubgraphEdge {
	var edges []query.SubgraphEdge
	for _, e := range l.Edges {
		if e.Role == role && l.spots[e.Source].drawn && l.spots[e.Target].drawn {
			edges = append(edges, e)
		}
	}
	return edges
}
