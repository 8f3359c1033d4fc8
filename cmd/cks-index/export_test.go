package main

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/indextest"
)

// writeGraph writes g as an edge list. A self-loop keeps each isolated node.
func writeGraph(t *testing.T, g *graph.Graph) string {
	t.Helper()
	text := []byte("source,target\n")
	for u := range uint32(g.Nodes()) {
		text = fmt.Appendf(text, "%d,%d\n", u, u)
		for _, v := range g.Neighbors(u) {
			text = fmt.Appendf(text, "%d,%d\n", u, v)
		}
	}
	path := filepath.Join(t.TempDir(), "graph.csv")
	must(t, os.WriteFile(path, text, 0o644))
	return path
}

// table exports a table whose cells are numbers or lists of them, without its
// header. An empty cell is -1, and a list adds its items to the row.
func table(t *testing.T, path, what, connectivity string) (rows [][]int) {
	t.Helper()
	records, err := csv.NewReader(bytes.NewReader(output(t, "export", path, "--what", what, "--connectivity", connectivity))).ReadAll()
	must(t, err)
	for _, record := range records[1:] {
		if what == "communities" {
			record = record[:len(record)-1] // group_key
		}
		var row []int
		for cell := range strings.SplitSeq(strings.Join(record, ";"), ";") {
			n, err := strconv.Atoi(cell)
			if err != nil {
				n = -1
			}
			row = append(row, n)
		}
		rows = append(rows, row)
	}
	return rows
}

func TestExportsMatchTheDefinitions(t *testing.T) {
	rng, rounds := rand.New(rand.NewPCG(1, 1)), 60
	if testing.Short() {
		rounds = 10
	}
	for range rounds {
		g := indextest.Random(rng, 24)
		if g.Edges() == 0 {
			continue
		}
		path, ref := filepath.Join(t.TempDir(), "graph.cks"), indextest.NewReference(g)
		output(t, "build", writeGraph(t, g), "-o", path)
		checkEdges(t, path, g, ref)
		checkForests(t, path, g, ref)
		checkGroundTruth(t, path, g, ref, "edge")
		checkGroundTruth(t, path, g, ref, "triangle")
	}
}

func checkEdges(t *testing.T, path string, g *graph.Graph, ref *indextest.Reference) {
	var want [][]int
	for u := range uint32(g.Nodes()) {
		for _, v := range g.Neighbors(u) {
			if u < v {
				want = append(want, []int{int(u), int(v), ref.Support(u, v), ref.Trussness(u, v)})
			}
		}
	}
	if got := table(t, path, "edges", "edge"); !slices.EqualFunc(got, want, slices.Equal) {
		t.Fatalf("edges are %v, want %v", got, want)
	}
}

// checkForests checks each link's weight, and that only the neighbours in no
// triangle with a node are missing from its forest.
func checkForests(t *testing.T, path string, g *graph.Graph, ref *indextest.Reference) {
	rows, linked := table(t, path, "tcp", "edge"), map[graph.Edge]bool{}
	for _, row := range rows {
		x, y, z := uint32(row[0]), uint32(row[1]), uint32(row[2])
		if want := min(ref.Trussness(x, y), ref.Trussness(x, z), ref.Trussness(y, z)); row[3] != want {
			t.Fatalf("the link %v should weigh %d", row, want)
		}
		linked[graph.Edge{U: x, V: y}], linked[graph.Edge{U: x, V: z}] = true, true
	}
	for x := range uint32(g.Nodes()) {
		for _, y := range g.Neighbors(x) {
			if linked[graph.Edge{U: x, V: y}] != (ref.Support(x, y) > 0) {
				t.Fatalf("the forest of %d is wrong about %d", x, y)
			}
		}
	}
	if !slices.IsSortedFunc(rows, slices.Compare) {
		t.Fatalf("the links are out of order: %v", rows)
	}
}

// checkGroundTruth joins nodes to communities as the manual says to.
func checkGroundTruth(t *testing.T, path string, g *graph.Graph, ref *indextest.Reference, connectivity string) {
	const id, trussness, community, k, keyK, size, keyMembers = 0, 3, 4, 2, 3, 4, 5
	communities := table(t, path, "communities", connectivity)
	answers, sizes := map[int]*indextest.Answer{}, map[int][]int{}
	for _, node := range table(t, path, "nodes", connectivity) {
		if answers[node[id]] == nil {
			answers[node[id]] = &indextest.Answer{}
		}
		if node[community] < 0 {
			continue
		}
		a, class := answers[node[id]], communities[node[community]]
		if class[id] != node[community] || class[k] != node[trussness] {
			t.Fatalf("the node %v joins the community %v", node, class)
		}
		if a.K = class[k]; class[keyK] > a.KeyK {
			a.KeyK, a.KeyMembers = class[keyK], nil
		}
		for _, member := range class[keyMembers:] {
			if class[keyK] == a.KeyK {
				a.KeyMembers = append(a.KeyMembers, uint32(member))
			}
		}
		sizes[node[id]] = append(sizes[node[id]], class[size])
	}
	for u := range g.Nodes() {
		got, want := answers[u], ref.Search([]uint32{uint32(u)}, connectivity == "triangle")
		slices.Sort(got.KeyMembers)
		if got.K != want.K || got.KeyK != want.KeyK || !slices.Equal(slices.Compact(got.KeyMembers), want.KeyMembers) ||
			len(sizes[u]) == 1 && sizes[u][0] != len(want.Community) {
			t.Fatalf("%s connectivity, node %d: got %+v of sizes %v, want %+v", connectivity, u, got, sizes[u], want)
		}
	}
}

// busyGraph returns a graph of some 10 edges a node, in overlapping cliques.
func busyGraph(nodes int) *graph.Graph {
	rng := rand.New(rand.NewPCG(2, 2))
	var edges []graph.Edge
	for len(edges) < 10*nodes {
		var clique []uint32
		for range 2 + rng.IntN(12) {
			v := uint32(rng.IntN(1 + rng.IntN(nodes)))
			for _, u := range clique {
				edges = append(edges, graph.Edge{U: u, V: v})
			}
			clique = append(clique, v)
		}
	}
	return graph.FromEdges(nodes, edges)
}

func TestSameExportsAtAnyThreadCount(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	g := busyGraph(4000)
	input, first := writeGraph(t, g), map[string][]byte{}
	for _, threads := range []string{"7", "2", "1"} {
		path := filepath.Join(t.TempDir(), "graph.cks")
		output(t, "build", input, "-o", path, "--threads", threads)
		for _, flags := range []string{"edges", "tcp", "nodes", "communities", "nodes --connectivity triangle", "communities --connectivity triangle"} {
			got := output(t, strings.Fields("export "+path+" --what "+flags)...)
			if first[flags] == nil {
				first[flags] = got
			} else if !bytes.Equal(got, first[flags]) {
				t.Errorf("--what %s differs at %s threads", flags, threads)
			}
		}
	}
	if rows := bytes.Count(first["edges"], []byte("\n")); rows != g.Edges()+1 {
		t.Errorf("%d rows for %d edges", rows, g.Edges())
	}
}
