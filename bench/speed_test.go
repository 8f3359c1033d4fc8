package main

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/cks-graph/cks/bench/internal/generate"
	"github.com/cks-graph/cks/bench/internal/speed"
)

func TestSpeedMeasuresTheRealPrograms(t *testing.T) {
	if testing.Short() {
		t.Skip("builds both programs")
	}
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("peers need sh")
	}
	dir, temp := t.TempDir(), t.TempDir()
	graph, turns := filepath.Join(dir, "it's a $clique.txt"), filepath.Join(dir, "turns")
	if _, err := writeGraphFile(t.Context(), graph, generate.Clique(12)); err != nil {
		t.Fatal(err)
	}
	t.Setenv("TURNS", turns)
	status, stdout, stderr := runBench(t, "speed", graph, "--json", "--temp", temp,
		"--runs", "3", "--threads", "3", "--queries", "50", "--scaling", "--bounds", "--all",
		"--peer", `a=test -f {graph} && printf a >>"$TURNS" && echo seconds: ${OMP_NUM_THREADS}00`,
		"--peer", `b=printf b >>"$TURNS"; test -f`)
	if status != 0 {
		t.Fatal(stderr)
	}
	var report speed.Report
	if err := json.Unmarshal([]byte(stdout), &report); err != nil {
		t.Fatal(err)
	}
	g := report.Graphs[0]
	order, _ := os.ReadFile(turns)
	left, _ := os.ReadDir(temp)
	for what, ok := range map[string]bool{
		"counts":          g.Counts == speed.Counts{Nodes: 12, Edges: 66, Triangles: 220, MaxTrussness: 12},
		"runs":            len(g.Build.Phases["trussness"].Runs) == 3 && len(g.OneThread.Seconds.Runs) == 3 && len(g.Bounds.Seconds.Runs) == 3,
		"peak memory":     g.Build.PeakBytes.Median > 1e6 || runtime.GOOS == "windows",
		"memory budget":   g.MemoryBudget == 64_000_000+32*66+100*12,
		"index size":      g.IndexBytes > 0 && g.IndexBudget == 16*66+64*12+int64(len("01234567891011")),
		"peer's own time": g.Peers[0].Clock == speed.OwnClock && g.Peers[0].Seconds.Median == 300,
		"peer's wall":     g.Peers[1].Clock == speed.WallClock && g.BestPeer.Name == "b",
		"turns":           string(order) == "ababba",
		"queries":         g.Queries.Edge.KeyMembers == 12 && g.Queries.Triangle.KeyMembers == 12 && g.Queries.ProcessSeconds.Median > 0,
		"--all":           len(g.AllSeconds.Runs) == 3,
		"clean-up":        len(left) == 0,
	} {
		if !ok {
			t.Errorf("wrong %s in %s", what, stdout)
		}
	}
	if text := report.Markdown(); strings.Count(text, "| it's a $clique.txt |") != 6 {
		t.Errorf("want the graph in six tables:\n%s", text)
	}
}

func TestSpeedRefusesBadArguments(t *testing.T) {
	const graph = "../docs/example.csv"
	wantRefusal(t, "name at least one graph", "speed")
	wantRefusal(t, "absent.txt", "speed", graph, "absent.txt")
	wantRefusal(t, "standard input", "speed", "-")
	wantRefusal(t, "--runs must be at least 1", "speed", graph, "--runs", "0")
	wantRefusal(t, "--threads must be at least 1", "speed", graph, "--threads", "0")
	wantRefusal(t, "--queries must be at least 0", "speed", graph, "--queries=-1")
	wantRefusal(t, "NAME=COMMAND", "speed", graph, "--peer", "truss")
	wantRefusal(t, `two peers are named "a"`, "speed", graph, "--peer", "a=true", "--peer", "a=true")
	wantRefusal(t, "cks-index", "speed", graph, "--bin", t.TempDir())
}
