package render

import (
	"cmp"
	"math"
	"slices"

	"github.com/cks-graph/cks/query"
)

const (
	mostSampled       = 80  // nodes placed by placeSample
	mostSampleLabels  = 16  // in a larger sample only the query nodes have labels
	mostSampleEdges   = 100 // past this, each sampled node shows only its shortest edges
	shortestEdgesEach = 3
)

// placeSample places the nodes that are on neither the ring nor a lane, each at
// the free place nearest to its neighbours.
func (l *layout) placeSample() {
	sample := l.sample()
	labelled := len(sample) <= mostSampleLabels
	places := l.places()
	for _, u := range sample {
		target := l.target(u)
		s, margin := l.put(u, point{}, 4.5), 13.0
		if labelled || l.Nodes[u].Role == query.RoleQuery {
			s.radius++
			s.labelAbove(l.label(u), 12)
			margin = 22
		}
		shape := s.extent()
		padded := box{shape.min.plus(point{-margin, -margin}), shape.max.plus(point{margin, margin})}
		best := math.Inf(1)
		for _, p := range places {
			if d := p.to(target); d < best && shape.moved(p).gap() >= l.clearance && l.isFree(padded.moved(p)) {
				best, s.at = d, p
			}
		}
		s.drawn = !math.IsInf(best, 1)
		l.obstacles = append(l.obstacles, s.extent())
	}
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

func (l *layout) isFree(b box) bool { return !slices.ContainsFunc(l.obstacles, b.overlaps) }

// sampleEdges returns the community's edges to draw, and whether they are all
// of those between the drawn nodes.
func (l *layout) sampleEdges() (edges []query.SubgraphEdge, all bool) {
	edges = l.drawnEdges(query.RoleCommunity)
	if len(edges) <= mostSampleEdges {
		return edges, true
	}
	length := func(e query.SubgraphEdge) float64 { return l.spots[e.Source].at.to(l.spots[e.Target].at) }
	slices.SortStableFunc(edges, func(a, b query.SubgraphEdge) int { return cmp.Compare(length(a), length(b)) })
	// Edges to the ring are counted apart, so that each node shows its link to it.
	inward, sideways := make([]int, len(l.Nodes)), make([]int, len(l.Nodes))
	return slices.DeleteFunc(edges, func(e query.SubgraphEdge) bool {
		u, v := e.Source, e.Target
		if l.Nodes[u].KeyMember {
			u, v = v, u
		}
		if l.Nodes[v].KeyMember {
			inward[u]++
			return l.Nodes[u].KeyMember || inward[u] > shortestEdgesEach
		}
		sideways[u]++
		sideways[v]++
		return min(sideways[u], sideways[v]) >= shortestEdgesEach || length(e) > l.radius
	}), false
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
