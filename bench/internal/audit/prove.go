package audit

import (
	"cmp"
	"slices"
)

type verdict int

const (
	proved verdict = iota
	// refuted says that some trussness near the edge is wrong.
	refuted
	undecided
)

// proveIn shows that e is in the k-truss, by growing a set of edges from it until
// each has k-2 triangles within the set. Such a set is a k-truss, whatever the
// index claims. To keep the set small, it prefers the triangles that add the
// fewest edges, then those whose third node has the most edges in the set, and
// then those that keep away from the hubs.
func (g *lists) proveIn(e edge, k, budget int) verdict {
	type choice struct {
		triangle
		fresh, held int
	}
	in, held, queue := map[edge]bool{e: true}, map[uint32]int{}, []edge{e}
	for ; len(queue) > 0; queue = queue[1:] {
		if len(in) > budget {
			return undecided
		}
		var choices []choice
		for _, t := range g.triangles(queue[0]) {
			if min(t.claims[0], t.claims[1]) < k {
				continue
			}
			c := choice{triangle: t, held: held[t.third]}
			for _, side := range t.sides {
				if !in[side] {
					c.fresh++
				}
			}
			choices = append(choices, c)
		}
		if len(choices) < k-2 || k < 2 {
			return refuted
		}
		slices.SortFunc(choices, func(a, b choice) int {
			return cmp.Or(a.fresh-b.fresh, b.held-a.held, cmp.Compare(b.third, a.third))
		})
		for _, c := range choices[:k-2] {
			for _, side := range c.sides {
				if !in[side] {
					in[side], queue = true, append(queue, side)
					held[side.u]++
					held[side.v]++
				}
			}
		}
	}
	return proved
}

// proveOut shows that e is not in the k-truss, by peeling outwards from it. An
// edge goes once fewer than k-2 of its triangles are left. Edges that have not been
// looked at count as staying, which can only hinder the proof, and those that the
// index puts in the k-truss are never looked at.
func (g *lists) proveOut(e edge, k, budget int) verdict {
	p := peeling{lists: g, least: k - 2, left: map[edge]int{}, gone: map[edge]bool{}}
	waiting := frontier{votes: map[edge]int{}}
	for next, more := e, true; more; next, more = waiting.take() {
		if len(p.left) > budget {
			return undecided
		}
		whole := p.whole(next)
		if p.left[next] = len(whole); len(whole) < p.least {
			if p.remove(next); p.gone[e] {
				return proved
			}
			continue
		}
		for _, t := range whole {
			for i, side := range t.sides {
				if _, looked := p.left[side]; !looked && t.claims[i] < k {
					waiting.vote(side)
				}
			}
		}
	}
	return refuted
}

// frontier hands out first the edge that is in the most triangles with those
// looked at, which keeps a proof within the group that it starts in.
type frontier struct {
	votes   map[edge]int
	byVotes [][]edge // an edge is also under each count that it had before
}

func (f *frontier) vote(e edge) {
	n := f.votes[e]
	for f.votes[e]++; len(f.byVotes) <= n; {
		f.byVotes = append(f.byVotes, nil)
	}
	f.byVotes[n] = append(f.byVotes[n], e)
}

func (f *frontier) take() (e edge, ok bool) {
	for len(f.byVotes) > 0 {
		top := len(f.byVotes) - 1
		if len(f.byVotes[top]) == 0 {
			f.byVotes = f.byVotes[:top]
			continue
		}
		if e, f.byVotes[top] = f.byVotes[top][0], f.byVotes[top][1:]; f.votes[e] > 0 {
			delete(f.votes, e)
			return e, true
		}
	}
	return edge{}, false
}

type peeling struct {
	*lists
	least int
	left  map[edge]int // the whole triangles of each edge that has been looked at
	gone  map[edge]bool
}

// whole returns the triangles of e that have lost neither of their other edges.
func (p *peeling) whole(e edge) []triangle {
	return slices.DeleteFunc(p.triangles(e), func(t triangle) bool { return p.gone[t.sides[0]] || p.gone[t.sides[1]] })
}

// remove takes e away, and every edge that then has too few triangles.
func (p *peeling) remove(e edge) {
	for removed := []edge{e}; len(removed) > 0; removed = removed[1:] {
		p.gone[removed[0]] = true
		for _, t := range p.whole(removed[0]) {
			for _, side := range t.sides {
				if left, looked := p.left[side]; looked {
					if p.left[side] = left - 1; left == p.least {
						removed = append(removed, side)
					}
				}
			}
		}
	}
}
