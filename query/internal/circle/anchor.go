package circle

// anchor gives each query node one of its triangles, if it has any and the
// circle holds none. Without one it would have no community under triangle
// connectivity. The nodes of that triangle come last.
func (r *region) anchor(members []place) []place {
	r.choose(members)
	for q := range place(r.queries) {
		for _, p := range r.nearestTriangle(q) {
			if !r.nodes[p].member {
				r.nodes[p].member = true
				members = append(members, p)
			}
		}
	}
	return members
}

// closedNeighbors returns the nodes that share a triangle with q, and the heaviest edge to one.
func (r *region) closedNeighbors(q place) (neighbors map[place]bool, heaviest edge) {
	neighbors = map[place]bool{}
	for _, e := range r.list(q) {
		if e.closed {
			if neighbors[e.to] = true; e.weight > heaviest.weight {
				heaviest = e
			}
		}
	}
	return neighbors, heaviest
}

// triangleOfMembers returns two members that make a triangle with q, or nil.
func (r *region) triangleOfMembers(q place) []place {
	neighbors, _ := r.closedNeighbors(q)
	for _, e := range r.list(q) {
		if e.closed && r.nodes[e.to].member {
			for _, next := range r.list(e.to) {
				if r.nodes[next.to].member && neighbors[next.to] {
					return []place{e.to, next.to}
				}
			}
		}
	}
	return nil
}

// nearestTriangle returns the other nodes of a triangle at q: two members if it
// can, and otherwise a triangle on q's heaviest edge that has one.
func (r *region) nearestTriangle(q place) []place {
	if pair := r.triangleOfMembers(q); pair != nil {
		return pair
	}
	neighbors, heaviest := r.closedNeighbors(q)
	if !heaviest.closed {
		return nil
	}
	r.readList(heaviest.to)
	var third edge
	for _, e := range r.list(heaviest.to) {
		if neighbors[e.to] && e.weight > third.weight {
			third = e
		}
	}
	if third.weight == 0 { // a limit kept it unread
		return nil
	}
	return []place{heaviest.to, third.to}
}
