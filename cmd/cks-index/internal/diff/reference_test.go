package diff

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/graphfile"
	"github.com/cks-graph/cks/index/indextest"
	"github.com/cks-graph/cks/internal/base/groupkey"
	"github.com/cks-graph/cks/internal/stored/model"
)

// truth is what a graph's index must say, by brute force and by id.
type truth struct {
	ids               []string
	answers           map[string]members
	edges             [][2]string
	levels, trussness map[[2]string]int // in both directions
	coreness          map[string]int    // under the core model
	peaks             []members
}

type members struct {
	k   int
	ids []string // in id order
}

func (m members) minus(other members) []string {
	return slices.DeleteFunc(slices.Clone(m.ids), func(id string) bool { return slices.Contains(other.ids, id) })
}

func (m members) same(other members) bool {
	return len(m.ids) == len(other.ids) && len(m.minus(other)) == 0
}

func byRank(a, b members) int {
	return cmp.Or(b.k-a.k, len(b.ids)-len(a.ids), cmp.Compare(groupkey.Of(a.ids), groupkey.Of(b.ids)))
}

func newTruth(in *graphfile.Input, under *model.Model) *truth {
	m := &truth{answers: map[string]members{}, levels: map[[2]string]int{}, trussness: map[[2]string]int{}}
	ref, triangle := indextest.NewReference(in.Graph), under.ByTriangles
	level, search := ref.Trussness, func(u uint32) indextest.Answer { return ref.Search([]uint32{u}, triangle) }
	if under == model.Core {
		c := peelCores(in.Graph)
		level, search, m.coreness = func(u, v uint32) int { return min(c.of[u], c.of[v]) }, c.search, map[string]int{}
		for u, k := range c.of {
			m.coreness[in.IDs.At(uint32(u))] = k
		}
	}
	named := func(k int, nodes []uint32) members {
		set := members{k: k}
		for _, u := range slices.Compact(slices.Sorted(slices.Values(nodes))) {
			set.ids = append(set.ids, in.IDs.At(u))
		}
		return set
	}
	var edges []graph.Edge
	for u := range uint32(in.Graph.Nodes()) {
		id, answer := in.IDs.At(u), search(u)
		m.ids, m.answers[id] = append(m.ids, id), named(answer.KeyK, answer.KeyMembers)
		for _, v := range in.Graph.Neighbors(u) {
			m.trussness[[2]string{id, in.IDs.At(v)}] = ref.Trussness(u, v)
			if m.levels[[2]string{id, in.IDs.At(v)}] = level(u, v); u < v {
				edges, m.edges = append(edges, graph.Edge{U: u, V: v}), append(m.edges, [2]string{id, in.IDs.At(v)})
			}
		}
	}
	// A peak is a class all of whose edges have its level for their trussness.
	classes := map[string]members{}
	for _, start := range edges {
		k := level(start.U, start.V)
		if class, isPeak := classOf(in.Graph, level, start, triangle); isPeak && (k > 2 || !triangle) {
			var nodes []uint32
			for e := range class {
				nodes = append(nodes, e.U, e.V)
			}
			classes[fmt.Sprint(class)] = named(k, nodes)
		}
	}
	m.peaks = slices.SortedFunc(maps.Values(classes), byRank)
	return m
}

// cores holds each node's coreness.
type cores struct {
	g  *graph.Graph
	of []int
}

// peelCores removes a node of least degree, again and again.
func peelCores(g *graph.Graph) cores {
	c, degree := cores{g, make([]int, g.Nodes())}, map[uint32]int{}
	for u := range uint32(g.Nodes()) {
		degree[u] = int(g.Degree(u))
	}
	for k := 0; len(degree) > 0; {
		u := slices.MinFunc(slices.Collect(maps.Keys(degree)), func(u, v uint32) int { return degree[u] - degree[v] })
		k = max(k, degree[u])
		c.of[u] = k
		delete(degree, u)
		for _, v := range g.Neighbors(u) {
			if _, left := degree[v]; left {
				degree[v]--
			}
		}
	}
	return c
}

func (c cores) search(q uint32) (a indextest.Answer) {
	for queue := []uint32{q}; len(queue) > 0 && c.of[q] > 0; queue = queue[1:] {
		if u := queue[0]; c.of[u] >= c.of[q] && !slices.Contains(a.Community, u) {
			a.Community, a.KeyK, queue = append(a.Community, u), max(a.KeyK, c.of[u]), append(queue, c.g.Neighbors(u)...)
		}
	}
	a.KeyMembers = slices.DeleteFunc(a.Community, func(u uint32) bool { return c.of[u] < a.KeyK })
	return a
}

// classOf floods from an edge at its own level, and gives up at a higher edge.
func classOf(g *graph.Graph, level func(u, v uint32) int, start graph.Edge, triangle bool) (class map[graph.Edge]bool, isPeak bool) {
	k := level(start.U, start.V)
	class = map[graph.Edge]bool{start: true}
	for queue := []graph.Edge{start}; len(queue) > 0; queue = queue[1:] {
		e := queue[0]
		if level(e.U, e.V) > k {
			return nil, false
		}
		for _, ends := range [][2]uint32{{e.U, e.V}, {e.V, e.U}} {
			for _, w := range g.Neighbors(ends[0]) {
				next := graph.Edge{U: min(ends[0], w), V: max(ends[0], w)}
				if !class[next] && level(ends[0], w) >= k && (!triangle || level(ends[1], w) >= k) {
					class[next], queue = true, append(queue, next)
				}
			}
		}
	}
	return class, true
}

func blankZero(n int) string {
	if n == 0 {
		return ""
	}
	return fmt.Sprint(n)
}

func cells(a, b members) string {
	keys := []string{"", ""}
	for i, m := range []members{a, b} {
		if len(m.ids) > 0 {
			keys[i] = groupkey.Of(m.ids).String()
		}
	}
	return strings.Join([]string{blankZero(a.k), blankZero(b.k), blankZero(len(a.ids)), blankZero(len(b.ids)), keys[0], keys[1]}, ",")
}

// expected is the summary, and the rows of each table.
type expected struct {
	Summary
	rows map[Options][]string
}

func (e *expected) add(table Table, inBoth bool, count *int, cells ...string) {
	*count++
	for _, options := range []Options{{Table: table, Raw: true}, {Table: table, Raw: true, All: true}} {
		if inBoth || options.All {
			e.rows[options] = append(e.rows[options], strings.Join(cells, ","))
		}
	}
}

func expect(a, b *truth) *expected {
	e := &expected{Summary{Answers: &Answers{}}, map[Options][]string{}}
	if a.coreness != nil {
		e.CorenessChanged = new(0)
	}
	for _, id := range b.ids {
		if before, ok := a.coreness[id]; ok && before != b.coreness[id] {
			*e.CorenessChanged++
		}
		if before, ok := a.answers[id]; !ok {
			e.add(Nodes, false, &e.NodesAdded, id, "", "appeared", cells(before, b.answers[id]))
		} else if !before.same(b.answers[id]) {
			e.add(Nodes, true, &e.KeyMembersChanged, id, "", "changed", cells(before, b.answers[id]))
		}
	}
	for _, id := range a.ids {
		if after, ok := b.answers[id]; !ok {
			e.add(Nodes, false, &e.NodesRemoved, id, "", "went", cells(a.answers[id], after))
		}
	}
	for _, edge := range b.edges {
		if before, after := a.levels[edge], b.levels[edge]; before == 0 {
			e.add(Edges, false, &e.EdgesAdded, edge[0], edge[1], "", blankZero(after))
		} else if before != after {
			e.add(Edges, true, new(0), edge[0], edge[1], blankZero(before), blankZero(after))
		}
		if before := a.trussness[edge]; before != 0 && before != b.trussness[edge] {
			e.TrussnessChanged++
		}
	}
	for _, edge := range a.edges {
		if b.levels[edge] == 0 {
			e.add(Edges, false, &e.EdgesRemoved, edge[0], edge[1], blankZero(a.levels[edge]), "")
		}
	}
	e.addPeaks(slices.Clone(a.peaks), slices.Clone(b.peaks))
	return e
}

func (e *expected) addPeaks(before, after []members) {
	after = slices.DeleteFunc(after, func(p members) bool {
		i := slices.IndexFunc(before, func(q members) bool { return p.k == q.k && p.same(q) })
		if i >= 0 {
			before = slices.Delete(before, i, i+1)
			e.PeaksUnchanged++
		}
		return i >= 0
	})
	pairs := make([][2]members, len(after))
	for {
		best, bestOld, bestNew := 0.0, 0, 0
		for j, p := range after {
			pairs[j][1] = p
			for i, q := range before {
				both := len(p.ids) - len(p.minus(q))
				likeness := float64(both) / float64(len(p.ids)+len(q.ids)-both)
				if pairs[j][0].ids == nil && 2*both > min(len(p.ids), len(q.ids)) && likeness > best {
					best, bestOld, bestNew = likeness, i, j
				}
			}
		}
		if best == 0 {
			break
		}
		pairs[bestNew][0] = before[bestOld]
		before = slices.Delete(before, bestOld, bestOld+1)
	}
	for _, q := range before {
		pairs = append(pairs, [2]members{q})
	}
	latest := func(pair [2]members) members { return pair[min(len(pair[1].ids), 1)] }
	slices.SortStableFunc(pairs, func(a, b [2]members) int { return byRank(latest(a), latest(b)) })
	for _, pair := range pairs {
		q, p := pair[0], pair[1]
		what, count := "changed", &e.PeaksChanged
		switch {
		case q.ids == nil:
			what, count = "appeared", &e.PeaksAppeared
		case p.ids == nil:
			what, count = "went", &e.PeaksWent
		case len(p.ids) > len(q.ids):
			what, count = "grew", &e.PeaksGrew
		case len(p.ids) < len(q.ids):
			what, count = "shrank", &e.PeaksShrank
		}
		e.add(Groups, true, count, what, cells(q, p), strings.Join(p.minus(q), ";"), strings.Join(q.minus(p), ";"))
	}
}
