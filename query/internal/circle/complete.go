package circle

// A node joins if its attachment is joinShare of a mean member's. Each round
// draws in the next, so in a dense graph more rounds overrun the group.
const (
	joinShare  = 0.6
	joinRounds = 3
)

// complete appends the nodes that are about as attached to the group as its
// members are. The walk ranks a member late if it has many ties elsewhere too,
// and such members are often the key-members.
//
// Attachment is a node's ties to the group, times the share of its edges that
// they are. The first factor keeps out stragglers, and the second hubs.
func (r *region) complete(members []place) []place {
	for range joinRounds {
		if len(members) >= r.room {
			break
		}
		for _, m := range members {
			r.readList(m)
		}
		r.choose(members)
		// The strength of the members' edges, of those among them, and the same two as counts.
		var ends, ties, degrees, links float64
		for _, m := range members {
			degrees += float64(r.nodes[m].degree)
			ends += r.nodes[m].volumeGiven(1)
			for _, e := range r.list(m) {
				to := &r.nodes[e.to]
				if to.ties, to.links = to.ties+float64(e.strength), to.links+1; to.member {
					ties, links = ties+float64(e.strength), links+1
				}
			}
		}
		bar, outward := joinShare*ties/float64(len(members))*ties/ends, 1.0
		if degrees > links {
			outward = (ends - ties) / (degrees - links)
		}
		r.ranked = r.ranked[:0]
		for p := range r.nodes {
			if n := &r.nodes[p]; !n.member && n.links > 0 {
				if attachment := n.ties * n.ties / n.volumeGiven(outward); attachment >= bar {
					r.ranked = append(r.ranked, scored{place(p), n.number, attachment})
				}
			}
		}
		if len(r.ranked) == 0 {
			break
		}
		sortScored(r.ranked)
		for _, s := range r.ranked {
			members = append(members, s.place)
		}
	}
	return members
}

// volumeGiven returns the strength of all a node's edges. If its list has not been
// read, those that do not lead to the group are taken to have the given strength:
// reading every candidate's list would cost far more than the walk.
func (n *node) volumeGiven(outward float64) float64 {
	if n.isRead {
		return n.volume
	}
	return n.ties + outward*float64(n.degree-n.links)
}
