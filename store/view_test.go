package store

import (
	"cmp"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/cks-graph/cks/index"
	"github.com/cks-graph/cks/index/hierarchy"
	"github.com/cks-graph/cks/index/indextest"
)

func equal[T comparable](t *testing.T, what string, at uint32, got, want T) {
	if got != want {
		t.Helper()
		t.Fatalf("%s of %d: got %v, want %v", what, at, got, want)
	}
}

func equalLists[T comparable](t *testing.T, what string, at uint32, got, want []T) {
	if !slices.Equal(got, want) {
		t.Helper()
		t.Fatalf("%s of %d: got %v, want %v", what, at, got, want)
	}
}

func gather[T any](values []T, at []uint32) (out []T) {
	for _, i := range at {
		out = append(out, values[i])
	}
	return out
}

func TestRandomGraphsReadBack(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for round := range rounds(120) {
		level := []index.Level{index.Exact, index.Exact, index.Bounds}[round%3]
		checkReadsBack(t, build(t, labelled(rng, indextest.Random(rng, 150)), level))
	}
}

func TestLargeGraphReadsBack(t *testing.T) {
	checkReadsBack(t, build(t, labelled(rand.New(rand.NewPCG(2, 2)), groups(2, rounds(20_000))), index.Exact))
}

func checkReadsBack(t *testing.T, b built) {
	path := t.TempDir() + "/graph.cks"
	written := b.writeTo(t, path)
	r := open(t, path)
	if !reflect.DeepEqual(r.Info(), written) || written.Edges != b.in.Graph.Edges() {
		t.Fatalf("Info is %+v, and Commit returned %+v", r.Info(), written)
	}
	must(t, r.Verify(t.Context()))
	must(t, r.View(func(v *View) error {
		var nodes []uint32
		for node := range uint32(v.Nodes()) {
			checkID(t, v, b, node)
			checkList(t, v, b.idx, node)
			nodes = append(nodes, node)
		}
		bounds := b.idx.Features.TightBound
		slices.SortStableFunc(nodes, func(a, b uint32) int { return cmp.Compare(bounds[b], bounds[a]) })
		equalLists(t, "highest bounds", 0, v.AppendPeaks(nil), nodes[:min(len(nodes), maxListed)])
		checkTree(t, v, v.EdgeTree(), b.idx.EdgeTree)
		checkTree(t, v, v.TriangleTree(), b.idx.TriangleTree)
		return nil
	}))
}

func checkID(t *testing.T, v *View, b built, node uint32) {
	order := b.idx.Graph.Original[node]
	id, name := b.in.IDs.At(order), ""
	if b.in.Names != nil {
		name = b.in.Names[order]
	}
	found, ok := v.Find(id)
	equal(t, "node found", node, ok && found == node, true)
	equal(t, "order", node, v.Order(node), order)
	equal(t, "node at the order", node, v.NodeAt(order), node)
	equal(t, "id", node, v.ID(node), id)
	equal(t, "name", node, v.Name(node), name)
	equalLists(t, "ids", node, v.IDsAt([]uint32{0, order, order}), []string{b.in.IDs.At(0), id, id})
	for _, other := range []string{"", "0" + id, id + "0", strings.ToUpper(id)} {
		_, got := v.Find(other)
		_, want := b.in.IDs.Find(other)
		equal(t, "presence of the id "+other, node, got, want)
	}
}

func checkList(t *testing.T, v *View, idx *index.Index, node uint32) {
	g, f := idx.Graph, idx.Features
	lo, hi := g.Offsets[node], g.Offsets[node+1]
	neighbors, edges := g.Targets[lo:hi], g.EdgeOf[lo:hi]
	equal(t, "degree", node, v.Degree(node), hi-lo)
	equal(t, "features", node, v.Features(node), Features{f.SupportSum[node], f.Skew[node], f.Bound[node], f.TightBound[node]})
	equalLists(t, "neighbours", node, v.AppendNeighbors(nil, node, All), neighbors)
	equalLists(t, "first neighbours", node, v.AppendNeighbors([]uint32{0}, node, 3)[1:], neighbors[:min(3, hi-lo)])
	equalLists(t, "supports", node, v.AppendSupports(nil, node, All), gather(idx.Support, edges))
	for _, below := range []uint32{0, node, node + 40, uint32(g.Nodes())} {
		n, _ := slices.BinarySearch(neighbors, below)
		equalLists(t, "neighbours below", node, v.AppendNeighborsBelow([]uint32{below}, node, below, 70)[1:], neighbors[:min(n, 70)])
	}
	if idx.Level == index.Exact {
		equalLists(t, "trussness", node, v.AppendTrussness(nil, node, All), gather(idx.Trussness, edges))
		parents, weights := v.AppendForest([]uint32{1}, []uint16{2, 3}, node)
		equalLists(t, "forest parents", node, parents[1:], idx.Forests.Parent[lo:hi])
		equalLists(t, "forest weights", node, weights[2:], idx.Forests.Weight[lo:hi])
	}
}

func checkTree(t *testing.T, v *View, got *Tree, want *hierarchy.Tree) {
	equal(t, "absence of the tree", 0, got == nil, want == nil)
	if want == nil {
		return
	}
	ordersOf := func(classes ...uint32) (orders []uint32) {
		for _, c := range classes {
			for _, node := range want.Members[want.MemberStart[c]:want.MemberStart[want.End[c]]] {
				orders = append(orders, v.Order(node))
			}
		}
		slices.Sort(orders)
		return slices.Compact(orders)
	}
	equal(t, "classes", 0, got.Classes(), len(want.Parent))
	for c := range uint32(got.Classes()) {
		equal(t, "parent, end, k, key_k and size", c,
			[...]uint32{got.Parent(c), got.End(c), uint32(got.K(c)), uint32(got.KeyK(c)), got.Size(c)},
			[...]uint32{want.Parent[c], want.End[c], uint32(want.K[c]), uint32(want.KeyK[c]), want.Size[c]})
		leaves := want.Leaves[want.KeyStart[c]:want.KeyEnd[c]]
		equalLists(t, "key leaves", c, got.AppendKeyLeaves(nil, c), leaves)
		equalLists(t, "key-members", c, got.AppendKeyMembers([]uint32{9}, c)[1:], ordersOf(leaves...))
		equalLists(t, "members", c, got.AppendMembers([]uint32{9}, c)[1:], ordersOf(c))
	}
	for node := range uint32(v.Nodes()) {
		homes := want.Homes[want.HomeStart[node]:want.HomeStart[node+1]]
		lo, hi := got.Homes(node)
		equalLists(t, "homes", node, got.AppendHomes(nil, node), homes)
		equal(t, "range of homes", node, int(hi-lo) == len(homes) && (lo == hi || got.Home(lo) == homes[0]), true)
	}
}

// TestSearchesMatchAScan holds the searches by name and prefix to a plain scan.
func TestSearchesMatchAScan(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	fold := strings.NewReplacer("A", "a", "B", "b", "É", "é", "Σ", "σ", "ς", "σ").Replace
	for range rounds(40) {
		b := build(t, labelled(rng, indextest.Random(rng, 200)), index.Bounds)
		must(t, open(t, b.write(t)).View(func(v *View) error {
			check := func(what string, search func(string, int) []uint32, key string, textOf func(uint32) string, match func(a, b string) bool) {
				var want []uint32
				for node := range uint32(v.Nodes()) {
					if text := textOf(node); text != "" && match(fold(text), fold(key)) {
						want = append(want, node)
					}
				}
				got := search(key, All)
				equalLists(t, "first "+what+key, 0, search(key, 2), got[:min(2, len(got))])
				equalLists(t, what+key, 0, slices.Sorted(slices.Values(got)), want)
			}
			for range 30 {
				id, text := []rune(v.ID(rng.Uint32N(uint32(v.Nodes())))), randomText(rng)
				check("ids with prefix ", v.IDsWithPrefix, string(id[:rng.IntN(len(id)+1)]), v.ID, strings.HasPrefix)
				check("ids with prefix ", v.IDsWithPrefix, text, v.ID, strings.HasPrefix)
				check("names with prefix ", v.NamesWithPrefix, text, v.Name, strings.HasPrefix)
				check("nodes named ", v.FindName, text, v.Name, func(a, b string) bool { return a == b })
				named := v.FindName(text, All)
				exact := func(node uint32) bool { return v.Name(node) == text }
				equal(t, "same case first for "+text, 0, slices.IndexFunc(named, exact) <= 0, true)
			}
			return nil
		}))
	}
}
