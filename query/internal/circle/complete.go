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
		var ties, ends float64
		for _, m := range members {
			ends += r.volume(m)
			for _, e := range r.list(m) {
				r.nodes[e.to].ties += float64(e.strength)
				if r.nodes[e.to].member {
					ties += float64(e.strength)
				}
			}
		}
		bar := joinShare * ties / float64(len(members)) * ties / ends
		r.ranked = r.ranked[:0]
		for p := range r.nodes {
			if n := &r.nodes[p]; !n.member && n.ties > 0 && n.ties >= bar { // as its attachment is at most that
				if attachment := n.ties * n.ties / r.volume(place(p)); attachment >= bar {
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
