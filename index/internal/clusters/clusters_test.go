package clusters

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/indextest"
	"github.com/cks-graph/cks/index/internal/parallel"
	"github.com/cks-graph/cks/index/internal/truss"
	"github.com/cks-graph/cks/internal/base/cover"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// inputOf counts the supports the plain way. The strength, if given, is by the nodes of g.
func inputOf(t *testing.T, g *graph.Graph, strength func(u, v uint32) uint8) Input {
	t.Helper()
	ranked, err := truss.Rank(parallel.Pool{Ctx: t.Context(), Threads: 1}, g, false)
	must(t, err)
	in := Input{Graph: ranked, Room: math.MaxInt64 / 2, Seed: func(order uint32) uint64 { return rand.NewPCG(uint64(order), 1).Uint64() }}
	for u := range uint32(g.Nodes()) {
		for _, v := range ranked.Neighbors(u) {
			support := uint16(0)
			for _, w := range ranked.Neighbors(max(u, v)) {
				if _, ok := slices.BinarySearch(ranked.Neighbors(min(u, v)), w); ok {
					support++
				}
			}
			if in.Supports = append(in.Supports, support); strength != nil {
				in.Strengths = append(in.Strengths, strength(ranked.Original[u], ranked.Original[v]))
			}
		}
	}
	return in
}

func find(t *testing.T, in Input, threads int) *cover.Cover {
	t.Helper()
	in.Supports = slices.Clone(in.Supports)
	c, err := Find(parallel.Pool{Ctx: t.Context(), Threads: threads}, in)
	must(t, err)
	return c
}

func lists(start, values []uint32) (all [][]uint32) {
	for i := range len(start) - 1 {
		all = append(all, values[start[i]:start[i+1]])
	}
	return all
}

func clustersOf(t *testing.T, in Input) [][]uint32 {
	t.Helper()
	c := find(t, in, 2)
	return lists(c.MemberStart, c.Members)
}

func run(lo, n int) (nodes []uint32) {
	for u := range n {
		nodes = append(nodes, uint32(lo+u))
	}
	return nodes
}

// planted links a pair within each run of so many nodes by one chance, and gives each node a stray edge by another.
func planted(rng *rand.Rand, groups, size int, inside, stray float64) (edges []graph.Edge) {
	for u := range groups * size {
		for v := u - u%size; v < u; v++ {
			if rng.Float64() < inside {
				edges = append(edges, graph.Edge{U: uint32(u), V: uint32(v)})
			}
		}
		if rng.Float64() < stray {
			edges = append(edges, graph.Edge{U: uint32(u), V: uint32(rng.IntN(groups * size))})
		}
	}
	return edges
}

func TestFindsPlantedGroups(t *testing.T) {
	const groups, size = 60, 20
	got := clustersOf(t, inputOf(t, graph.FromEdges(groups*size, planted(rand.New(rand.NewPCG(1, 1)), groups, size, 0.7, 0.5)), nil))
	for group := range groups {
		if !slices.ContainsFunc(got, func(c []uint32) bool { return slices.Equal(c, run(group*size, size)) }) || len(got) != groups {
			t.Fatalf("group %d is not among the %d clusters: %v", group, len(got), got)
		}
	}
}

func TestAMemberOfTwoGroupsIsInBoth(t *testing.T) {
	edges := planted(rand.New(rand.NewPCG(1, 2)), 6, 8, 1, 0)
	for _, v := range append(run(8, 6), 20) {
		edges = append(edges, graph.Edge{U: 0, V: v})
	}
	in := inputOf(t, graph.FromEdges(48, edges), nil)
	c := find(t, in, 1)
	if got := lists(c.MemberStart, c.Members)[:3]; !reflect.DeepEqual(got, [][]uint32{append(run(0, 1), run(8, 8)...), run(0, 8), run(16, 8)}) {
		t.Errorf("got the clusters %v", got)
	}
	if got := lists(c.OfStart, c.Of)[in.Graph.Node[0]]; !slices.Equal(got, []uint32{1, 0}) {
		t.Errorf("node 0 is in %v; want first the cluster to which it has 7 ties, and then that with 6", got)
	}
}

func TestStrengthsDivideAClique(t *testing.T) {
	clique := graph.FromEdges(30, planted(rand.New(rand.NewPCG(1, 3)), 1, 30, 1, 0))
	if got := clustersOf(t, inputOf(t, clique, nil)); !reflect.DeepEqual(got, [][]uint32{run(0, 30)}) {
		t.Errorf("without strengths: got %v", got)
	}
	got := clustersOf(t, inputOf(t, clique, func(u, v uint32) uint8 { return map[bool]uint8{true: 100, false: 5}[u/10 == v/10] }))
	if !reflect.DeepEqual(got, [][]uint32{run(0, 10), run(10, 10), run(20, 10)}) {
		t.Errorf("with strengths: got %v", got)
	}
}

func TestAStarIsCutToSize(t *testing.T) {
	var edges []graph.Edge
	for _, leaf := range run(1, 2*partNodes+500) {
		edges = append(edges, graph.Edge{U: 0, V: leaf})
	}
	got := clustersOf(t, inputOf(t, graph.FromEdges(len(edges)+1, edges), nil))
	for _, members := range got {
		if len(got) != 3 || len(members) > partNodes+1 || members[0] != 0 {
			t.Errorf("one of %d clusters has %d members, from %d on; want three, each with the hub", len(got), len(members), members[0])
		}
	}
}

func randomInput(t *testing.T, seed int) Input {
	t.Helper()
	rng := rand.New(rand.NewPCG(2, uint64(seed)))
	g := indextest.Random(rng, 80)
	if seed%8 == 0 { // large enough to be shared among threads, and to have several levels
		g = graph.FromEdges(9000, planted(rng, 600, 15, 0.1+rng.Float64()/2, 1))
	}
	if seed%3 == 0 {
		return inputOf(t, g, func(u, v uint32) uint8 { return uint8(1 + u*v%255) })
	}
	return inputOf(t, g, nil)
}

func TestCoversAreSoundAndAlikeOnAnyThreads(t *testing.T) {
	for seed := range 120 {
		in := randomInput(t, seed)
		c := find(t, in, 1)
		if !reflect.DeepEqual(c, find(t, in, 2+seed%5)) {
			t.Fatalf("seed %d: the clusters depend on the threads", seed)
		}
		members, linked := make([][]uint32, len(c.MemberStart)-1), 0
		of := lists(c.OfStart, c.Of)
		for order, u := range in.Graph.Node {
			if linked += min(len(of[u]), 1); (len(of[u]) > 0) != (in.Graph.Degree(u) > 0) {
				t.Fatalf("seed %d: node %d has %d edges and %d clusters", seed, u, in.Graph.Degree(u), len(of[u]))
			}
			for _, cluster := range of[u] {
				members[cluster] = append(members[cluster], uint32(order))
				if !slices.ContainsFunc(in.Graph.Neighbors(u), func(v uint32) bool { return slices.Contains(of[v], cluster) }) {
					t.Fatalf("seed %d: node %d has no neighbour in its cluster %d", seed, u, cluster)
				}
			}
		}
		if !slices.EqualFunc(members, lists(c.MemberStart, c.Members), slices.Equal) || len(c.Of) > 2*linked {
			t.Fatalf("seed %d: the nodes' lists are not the clusters', or %d memberships are too many for %d nodes", seed, len(c.Of), linked)
		}
		for i := 1; i < len(members); i++ {
			if a, b := members[i-1], members[i]; len(a) < len(b) || len(a) == len(b) && slices.Compare(a, b) >= 0 {
				t.Fatalf("seed %d: %v comes before %v", seed, a, b)
			}
		}
	}
}

func TestLittleRoomGivesTheSameClustersOrNone(t *testing.T) {
	in := randomInput(t, 8)
	want, found, refused := find(t, in, 1), 0, 0
	for room := range int64(40) {
		tight := in
		tight.Supports, tight.Room = slices.Clone(in.Supports), room*50_000
		if got, err := Find(parallel.Pool{Ctx: t.Context(), Threads: 2}, tight); errors.Is(err, ErrNoRoom) && found == 0 {
			refused++
		} else if found++; err != nil || !reflect.DeepEqual(got, want) {
			t.Fatalf("in %d bytes: other clusters, or %v", tight.Room, err)
		}
	}
	if found == 0 || refused == 0 {
		t.Errorf("%d rooms were enough, and %d were not; want some of each", found, refused)
	}
}

func TestStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Find(parallel.Pool{Ctx: ctx, Threads: 2}, randomInput(t, 8)); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
