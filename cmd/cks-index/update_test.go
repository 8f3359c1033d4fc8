package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/cks-graph/cks/cmd/cks-index/internal/update"
	"github.com/cks-graph/cks/index/indextest"
	"github.com/cks-graph/cks/store"
)

// liveGraph takes changes one at a time, as the manual describes them.
type liveGraph struct {
	nodes  map[string]bool
	edges  map[[2]string]bool // smaller id first
	names  map[string]string
	counts update.Counts
}

func (g *liveGraph) change(u, v string, remove bool) {
	edge := [2]string{min(u, v), max(u, v)}
	switch {
	case !remove:
		if g.nodes[u], g.nodes[v] = true, true; g.edges[edge] {
			g.counts.AlreadyPresent++
		} else if u != v {
			g.edges[edge] = true
			g.counts.EdgesAdded++
		}
	case g.edges[edge]:
		delete(g.edges, edge)
		g.counts.EdgesRemoved++
		for _, id := range edge {
			if !slices.ContainsFunc(g.sortedEdges(), func(e [2]string) bool { return e[0] == id || e[1] == id }) {
				delete(g.nodes, id)
			}
		}
	case u != v:
		g.counts.AlreadyAbsent++
	}
}

func (g *liveGraph) sortedEdges() [][2]string {
	return slices.SortedFunc(maps.Keys(g.edges), func(a, b [2]string) int { return slices.Compare(a[:], b[:]) })
}

func writeText(t *testing.T, text string) string {
	path := filepath.Join(t.TempDir(), "rows.csv")
	must(t, os.WriteFile(path, []byte(text), 0o600))
	return path
}

// build indexes the graph afresh, and forgets the names of nodes that went.
func (g *liveGraph) build(t *testing.T, level string) string {
	edges, names := "source,target\n", ""
	for _, e := range g.sortedEdges() {
		edges += e[0] + "," + e[1] + "\n"
	}
	maps.DeleteFunc(g.names, func(id, _ string) bool { return !g.nodes[id] })
	for id := range g.nodes {
		if edges += id + "," + id + "\n"; g.names[id] != "" {
			names += id + "," + g.names[id] + "\n"
		}
	}
	path := filepath.Join(t.TempDir(), "graph.cks")
	args := []string{"build", writeText(t, edges), "-o", path, "--level", level, "--columns", "source,target"}
	if names != "" {
		args = append(args, "--names", writeText(t, "id,name\n"+names))
	}
	output(t, args...)
	return path
}

// randomFile changes the graph, and returns the arguments that do the same.
func (g *liveGraph) randomFile(t *testing.T, rng *rand.Rand, id func() string) []string {
	flag := []string{"--add", "--remove", "--changes", "--changes"}[rng.IntN(4)]
	text := "source,target\n"
	if flag == "--changes" {
		text = "source,target,op\n"
	}
	var rows [][2]string
	for range rng.IntN(25) {
		row, edges := [2]string{id(), id()}, g.sortedEdges()
		switch choice := rng.IntN(8); {
		case choice < 4 && len(edges) > 0:
			row = edges[rng.IntN(len(edges))]
		case choice < 6 && len(rows) > 0:
			row = rows[rng.IntN(len(rows))]
		case choice == 6:
			row[1] = row[0]
		}
		row = [2]string{min(row[0], row[1]), max(row[0], row[1])}
		remove, word := flag == "--remove", ""
		if flag == "--changes" {
			op := rng.IntN(6)
			remove, word = op >= 3, ","+[]string{"add", "INSERT", "+", "Remove", "delete", "-"}[op]
		} else if slices.Contains(rows, row) {
			continue // a repeat, which is not counted as a change
		}
		first := rng.IntN(2)
		text, rows = text+row[first]+","+row[1-first]+word+"\n", append(rows, row)
		g.change(row[0], row[1], remove)
	}
	return []string{flag, writeText(t, text)}
}

func infoOf(t *testing.T, path string) (info store.Info) {
	must(t, json.Unmarshal(output(t, "info", path, "--json"), &info))
	return info
}

func TestUpdateEqualsAFreshBuild(t *testing.T) {
	seeds := 40
	if testing.Short() {
		seeds = 10
	}
	for seed := range seeds {
		t.Run(fmt.Sprint(seed), func(t *testing.T) { checkUpdates(t, rand.New(rand.NewPCG(14, uint64(seed)))) })
	}
}

func checkUpdates(t *testing.T, rng *rand.Rand) {
	spelling, level := []string{"%d", "%d", "n%d", "%03d"}[rng.IntN(4)], []string{"exact", "exact", "exact", "bounds"}[rng.IntN(4)]
	spell := func(u int) string { return fmt.Sprintf(spelling, u-4) }
	g := &liveGraph{nodes: map[string]bool{}, edges: map[[2]string]bool{}, names: map[string]string{}}
	start, named, stray := indextest.Random(rng, 20), rng.IntN(2) == 0, []string{"x", "007", "99", "99"}[rng.IntN(4)]
	g.change(spell(0), stray, false) // whose coming and going changes the order of ids
	for u := range start.Nodes() {
		if g.change(spell(u), spell(u), false); named {
			g.names[spell(u)] = fmt.Sprint("Name ", u)
		}
		for _, v := range start.Neighbors(uint32(u)) {
			g.change(spell(u), spell(int(v)), false)
		}
	}
	id := func() string {
		if rng.IntN(30) == 0 {
			return stray
		}
		return spell(rng.IntN(start.Nodes()+6) - 2)
	}
	live := g.build(t, level)
	for night := range 3 {
		parent, before := infoOf(t, live), maps.Clone(g.nodes)
		args := []string{"update", live, "--json", "--columns", "source,target"}
		g.counts = update.Counts{}
		for files := 1 + rng.IntN(3); files > 0 || len(g.edges) == 0; files-- {
			args = append(args, g.randomFile(t, rng, id)...)
		}
		for id := range g.nodes {
			if !before[id] {
				g.counts.NodesAdded++
			}
		}
		g.counts.NodesRemoved = len(before) + g.counts.NodesAdded - len(g.nodes)
		var counts update.Counts
		if must(t, json.Unmarshal(output(t, args...), &counts)); counts != g.counts {
			t.Fatalf("got %+v, want %+v", counts, g.counts)
		}
		fresh, info := g.build(t, level), infoOf(t, live)
		if want := infoOf(t, fresh); info.ContentDigest != want.ContentDigest || info.Level != want.Level || info.NumericIDs != want.NumericIDs ||
			info.ParentBuildID != parent.BuildID || info.Updates != night+1 || !slices.Equal(info.Sources, parent.Sources) {
			t.Fatalf("got %+v after %+v; a fresh build has %+v", info, parent, want)
		}
		wantSameExports(t, live, fresh, level)
	}
}

func wantSameExports(t *testing.T, got, want, level string) {
	t.Helper()
	output(t, "verify", got)
	for _, table := range []string{"edges", "nodes", "nodes --connectivity triangle", "communities", "communities --connectivity triangle", "tcp"} {
		args := strings.Fields("export --what " + table)
		if level == "exact" || table == "edges" || table == "nodes" {
			if a, b := output(t, append(args, got)...), output(t, append(args, want)...); !bytes.Equal(a, b) {
				t.Fatalf("%s: got\n%.2000s\nwant\n%.2000s", table, a, b)
			}
		}
	}
}

func TestUpdateOfFormat1(t *testing.T) {
	const fixtures = "../../store/testdata/format1"
	for file, prefix := range map[string]string{"exact": "", "bounds": "", "text": "n"} {
		old, live := filepath.Join(fixtures, file+".cks"), filepath.Join(t.TempDir(), "live.cks")
		log := strings.ReplaceAll("op,source,target\nremove,@30,@9000000000\nremove,@40,@9000000000\nadd,@10,@2\nadd,@5,@2\n", "@", prefix)
		output(t, "update", old, "--changes", writeText(t, log), "-o", live)

		g := &liveGraph{nodes: map[string]bool{}, edges: map[[2]string]bool{}, names: map[string]string{}}
		cells := func(table string) (rows [][]string) {
			for line := range strings.Lines(string(output(t, "export", old, "--what", table, "--raw-csv"))) {
				rows = append(rows, strings.Split(line, ","))
			}
			return rows[1:]
		}
		for _, row := range cells("nodes") {
			g.nodes[row[0]], g.names[row[0]] = true, row[1]
		}
		for _, row := range cells("edges") {
			g.change(row[0], row[1], false)
		}
		for _, line := range strings.Fields(log)[1:] {
			row := strings.Split(line, ",")
			g.change(row[1], row[2], row[0] == "remove")
		}
		level := string(infoOf(t, old).Level)
		wantSameExports(t, live, g.build(t, level), level)
		if info := infoOf(t, live); info.Nodes != 10 || info.Edges != 13 || info.ParentBuildID != infoOf(t, old).BuildID {
			t.Errorf("%s: got %+v", file, info)
		}
	}
}

// The lists of hubs, several threads and many stretches of nodes are beyond the small graphs above.
func TestUpdateOfALargerGraph(t *testing.T) {
	rng := rand.New(rand.NewPCG(14, 14))
	edges := map[[2]int]bool{}
	var text [2]strings.Builder // the old graph, and the log
	for i := range 60_000 {
		u, v := rng.IntN(1+rng.IntN(1+rng.IntN(3000))), 3000+rng.IntN(3000)
		if i%3 == 0 {
			v = u + 1 + rng.IntN(20)
		}
		if edges[[2]int{u, v}] = i < 40_000 || i%2 == 0; i < 40_000 {
			fmt.Fprintln(&text[0], u, v)
		} else {
			fmt.Fprintln(&text[1], "+-"[i%2:][:1], v, u)
		}
	}
	var changed strings.Builder
	for e, present := range edges {
		if present {
			fmt.Fprintln(&changed, e[0], e[1])
		}
	}
	dir := t.TempDir()
	live, fresh := filepath.Join(dir, "live.cks"), filepath.Join(dir, "fresh.cks")
	output(t, "build", writeText(t, text[0].String()), "-o", live)
	log := writeText(t, text[1].String())

	// Damage to the old index is never built into a new one.
	data, err := os.ReadFile(live)
	must(t, err)
	for i := 20_000; i < len(data); i += 4000 {
		data[i] ^= 1
	}
	if err := run([]string{"update", writeText(t, string(data)), "--changes", log, "-o", fresh}, io.Discard, io.Discard); !errors.Is(err, store.ErrDamaged) {
		t.Errorf("with a damaged index: got %v", err)
	}

	output(t, "update", live, "--changes", log, "--threads", "5")
	output(t, "build", writeText(t, changed.String()), "-o", fresh)
	wantSameExports(t, live, fresh, "bounds")
}
