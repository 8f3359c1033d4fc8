// Package groups judges answers against real groups, such as departments.
//
// A group's key-members are the nodes of the highest truss of the subgraph that it
// induces. An answer's key F1 is the best F1 between its key-members and
// those of a group that holds the query, and its inside is the largest share of
// its key-members that one such group holds. No answer scores 0 in both.
package groups

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/cks-graph/cks/bench/internal/quality"
	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/trussness"
)

// A Set is distinct nodes in rising order.
type Set []uint32

func newSet(nodes []uint32) Set {
	slices.Sort(nodes)
	return slices.Compact(nodes)
}

func (s Set) holds(nodes Set) bool {
	return !slices.ContainsFunc(nodes, func(u uint32) bool {
		_, ok := slices.BinarySearch(s, u)
		return !ok
	})
}

// Truth is a graph and its real groups.
type Truth struct {
	graph  *graph.Graph
	ids    *graph.IDs
	groups []Set
	of     map[uint32][]int // the groups of each node
	keys   map[int]Set      // of the groups, as they are needed

	// Unknown counts the members of groups that the graph lacks.
	Unknown int
}

// byNode returns the places of the sets that hold each node.
func byNode(sets []Set) map[uint32][]int {
	of := map[uint32][]int{}
	for i, set := range sets {
		for _, u := range set {
			of[u] = append(of[u], i)
		}
	}
	return of
}

// holding returns the groups that hold all of a query.
func (t *Truth) holding(query Set) []int {
	return slices.DeleteFunc(slices.Clone(t.of[query[0]]), func(g int) bool { return !t.groups[g].holds(query) })
}

// Sample draws queries, each of so many random members of a random group. It
// returns none if no group is large enough.
func (t *Truth) Sample(count, together int, seed uint64) []Set {
	large := slices.DeleteFunc(slices.Clone(t.groups), func(g Set) bool { return len(g) < together })
	if len(large) == 0 {
		return nil
	}
	random := rand.New(rand.NewPCG(seed, 0))
	queries := make([]Set, count)
	for i := range queries {
		group := large[random.IntN(len(large))]
		for _, member := range random.Perm(len(group))[:together] {
			queries[i] = append(queries[i], group[member])
		}
		slices.Sort(queries[i])
	}
	return queries
}

// topTruss returns the nodes of the highest truss of the subgraph that nodes induce.
func (t *Truth) topTruss(ctx context.Context, nodes Set) (Set, error) {
	var edges []graph.Edge
	for i, u := range nodes {
		for _, v := range t.graph.Neighbors(u) {
			if j, ok := slices.BinarySearch(nodes[:i], v); ok {
				edges = append(edges, graph.Edge{U: uint32(i), V: uint32(j)})
			}
		}
	}
	if len(edges) == 0 {
		return nil, nil
	}
	sub := graph.FromEdges(len(nodes), edges)
	levels, err := trussness.Of(ctx, sub, 1)
	if err != nil {
		return nil, err
	}
	var key Set
	top := slices.Max(levels)
	for i, u := range nodes {
		if slices.Contains(levels[sub.Offsets[i]:sub.Offsets[i+1]], top) {
			key = append(key, u)
		}
	}
	return key, nil
}

// grade returns the key F1 and the inside of a query's key-members.
func (t *Truth) grade(ctx context.Context, query, keyMembers Set) (keyF1, inside float64, err error) {
	if len(keyMembers) == 0 {
		return 0, 0, nil
	}
	for _, g := range t.holding(query) {
		key, ok := t.keys[g]
		if !ok {
			if key, err = t.topTruss(ctx, t.groups[g]); err != nil {
				return 0, 0, err
			}
			t.keys[g] = key
		}
		keyF1 = max(keyF1, quality.Compare(keyMembers, key).F1)
		inside = max(inside, quality.Compare(keyMembers, t.groups[g]).Precision)
	}
	return keyF1, inside, nil
}
