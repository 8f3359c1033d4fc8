package circle

import "slices"

// link makes sure that the first query node reaches, within the circle, the
// other query nodes and the best of the other members. Where it does not, link
// puts a shortest path through the region right after the query nodes. Nodes
// that the region does not join are too far apart to share a circle.
func (r *region) link(members []place) []place {
	targets := members[:min(r.queries+1, len(members))]
	if len(targets) < 2 {
		return members
	}
	r.choose(members)
	inside := r.route(func(p place) []edge {
		if r.nodes[p].member {
			return r.list(p)
		}
		return nil
	})
	var around route
	var path []place
	for _, t := range targets {
		if inside[t] != unreached {
			continue
		}
		if around == nil {
			both := r.bothWays()
			around = r.route(func(p place) []edge { return both[p] })
		}
		for _, p := range slices.Backward(around.to(t)) {
			if !r.nodes[p].member {
				r.nodes[p].member = true
				path = append(path, p)
			}
		}
	}
	return slices.Insert(members, r.queries, path...)
}

// A route gives, for each place, the one before it on a shortest path from the first query node.
type route []place

const unreached place = -1

// to returns the path to a place, with both its ends, or nil.
func (from route) to(p place) (path []place) {
	if from[p] == unreached {
		return nil
	}
	for ; p > 0; p = from[p] {
		path = append(path, p)
	}
	path = append(path, 0)
	slices.Reverse(path)
	return path
}

// route searches breadth first along the given lists.
func (r *region) route(list func(place) []edge) route {
	from := slices.Repeat(route{unreached}, len(r.nodes))
	from[0] = 0
	for queue := []place{0}; len(queue) > 0; queue = queue[1:] {
		for _, e := range list(queue[0]) {
			if from[e.to] == unreached {
				from[e.to] = queue[0]
				queue = append(queue, e.to)
			}
		}
	}
	return from
}

// bothWays lists each known edge at both its ends, even one that was not read.
func (r *region) bothWays() [][]edge {
	lists := make([][]edge, len(r.nodes))
	for _, p := range r.read {
		for _, e := range r.list(p) {
			lists[p] = append(lists[p], e)
			lists[e.to] = append(lists[e.to], edge{to: p})
		}
	}
	return lists
}
