package circle

import "slices"

// cut returns the first size members, but for those that must make room for what
// ties the query in. That is, in this order and as far as it fits: a path from the
// first query node to each other one, a triangle at each, and a path to the best
// of the other members. Each is sought first among the members that stay anyway.
func (r *region) cut(members []place, size int) []place {
	kept := slices.Clone(members[:r.queries])
	keep := func(nodes []place) (fits bool) {
		fresh := slices.DeleteFunc(slices.Clone(nodes), func(p place) bool { return slices.Contains(kept, p) })
		if fits = len(nodes) > 0 && len(kept)+len(fresh) <= size; fits {
			kept = append(kept, fresh...)
		}
		return fits
	}
	both := r.bothWays()
	var routes []route
	for _, among := range [][]place{members[:size], members, nil} { // the last is the whole region
		r.choose(among)
		routes = append(routes, r.route(func(p place) []edge {
			if among == nil || r.nodes[p].member {
				return both[p]
			}
			return nil
		}))
	}
	join := func(target place) bool {
		return slices.ContainsFunc(routes, func(from route) bool { return keep(from.to(target)) })
	}
	for q := place(1); int(q) < r.queries; q++ {
		join(q)
	}
	for q := range place(r.queries) {
		for _, among := range [][]place{members[:size], members} {
			if r.choose(among); keep(r.triangleOfMembers(q)) {
				break
			}
		}
	}
	if best := members[r.queries]; !join(best) && len(kept) == r.queries {
		start := routes[2].to(best)
		keep(start[:min(len(start), size)])
	}

	r.choose(kept)
	for _, m := range members {
		if len(kept) < size && !r.nodes[m].member {
			kept = append(kept, m)
		}
	}
	return kept
}
