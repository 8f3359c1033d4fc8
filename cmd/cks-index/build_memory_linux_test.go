package main

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/internal/base/ceiling"
)

func TestSizeFlag(t *testing.T) {
	for text, want := range map[string]int64{
		"12": 12, "500MB": 5e8, "500 mb": 5e8, "8GiB": 8 << 30, "8G": 8 << 30, "1.5k": 1536,
		"": 0, "0": 0, "-1G": 0, "G": 0, "8GG": 0, "1e9": 0, "1.2.3M": 0, "99999999T": 0,
	} {
		var got sizeFlag
		if err := got.Set(text); int64(got) != want || (err != nil) != (want == 0) {
			t.Errorf("%q: got %d, %v; want %d", text, got, err, want)
		}
	}
}

func needsTrueMemory(t *testing.T) {
	build, _ := debug.ReadBuildInfo()
	if testing.Short() || slices.Contains(build.Settings, debug.BuildSetting{Key: "-race", Value: "true"}) {
		t.Skip("needs some seconds, and no race detector to add to the memory")
	}
}

// succeedsWithin runs the program under a ceiling, on so many threads.
func succeedsWithin(t *testing.T, bytes int64, threads int, args ...string) {
	t.Helper()
	cmd := exec.Command(program, append(args, "-q", "--memory", fmt.Sprint(bytes))...)
	cmd.Env = append(cmd.Environ(), fmt.Sprint("GOMAXPROCS=", threads))
	if out, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("%q on %d threads: %v: %s", args, threads, err, out)
	}
}

// The build stops itself if its resident size passes the ceiling, so success shows that it stayed below.
func TestBuildWithinTheLeastMemory(t *testing.T) {
	needsTrueMemory(t)
	n, g := newNightly(t), busyGraph(60_000)
	graph, least := writeGraph(t, g), ceiling.Least(g.Nodes(), g.Edges())
	within := func(bytes int64) *exec.Cmd {
		return exec.Command(program, "build", graph, "-o", n.index, "-q", "--memory", strconv.FormatInt(bytes, 10))
	}
	wantFailure(t, within(least-1), fmt.Sprintf("a graph of %d nodes and %d edges needs %s", g.Nodes(), g.Edges(), ceiling.Words(least)))
	wantFailure(t, within(1000), "edges needs about")
	n.wantUntouched()

	byRuntime := exec.Command(program, "build", graph, "-o", n.index, "-q")
	byRuntime.Env = append(byRuntime.Environ(), "GOMEMLIMIT=64MiB")
	wantFailure(t, byRuntime, "set by GOMEMLIMIT")

	for _, threads := range []int{256, 2} {
		succeedsWithin(t, least, threads, "build", graph, "-o", n.index)
	}
	n.wantNoLeftovers()
	lean := output(t, "export", n.index, "--what", "edges")
	output(t, "build", graph, "-o", n.index)
	if !bytes.Equal(output(t, "export", n.index, "--what", "edges"), lean) {
		t.Error("the edges depend on --memory")
	}
}

// Separate edges have the most classes for their size, in each of two trees.
func TestManyClassesFitTheLeastMemory(t *testing.T) {
	needsTrueMemory(t)
	edges := make([]graph.Edge, 2_000_000)
	for i := range uint32(len(edges)) {
		edges[i] = graph.Edge{U: 2 * i, V: 2*i + 1}
	}
	path, least := writeGraph(t, graph.FromEdges(2*len(edges), edges)), ceiling.Least(2*len(edges), len(edges))
	succeedsWithin(t, least, 2, "build", path, "-o", path+".cks")
}

// writeLines writes a file of some texts, of which those with verbs stand once for each i and i+1 of a path.
func writeLines(t *testing.T, name string, nodes int, texts ...string) string {
	var content []byte
	for _, text := range texts {
		if !strings.Contains(text, "%") {
			content = append(content, text...)
			continue
		}
		for i := 1; i < nodes; i++ {
			content = fmt.Appendf(content, text, i, i+1)
		}
	}
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, content, 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// The needs are those that docs/operations.md states.
func TestFormatsAndUpdatesFitTheirStatedMemory(t *testing.T) {
	needsTrueMemory(t)
	const nodes, text, name, recordValue = 600_000, 7, 100, 300
	for _, c := range []struct {
		file    string
		perNode int64
		texts   []string
	}{
		{"ids.json", text, []string{`{"nodes":[{"id":"n1"}`, `,{"id":"n%[2]d"}`, `],"links":[{"source":"n1","target":"n2"}`, `,{"source":"n%d","target":"n%d"}`, `]}`}},
		{"names.json", name + text, []string{`{"nodes":[{"id":1}`, `,{"id":%[2]d,"name":"n%[1]d"}`, `],"links":[{"source":1,"target":2}`, `,{"source":%d,"target":%d}`, `]}`}},
		{"names.gml", name + text, []string{"graph [ node [ id 1 ]\n", "node [ id %[2]d label \"n%[1]d\" ]\n", "edge [ source %d target %d ]\n", "]"}},
		{"hub.jsonl", recordValue + text, []string{`{"id":"n0","neighbors":["n1"`, `,"n%[2]d"`, "]}\n" + `{"id":"n1","neighbors":["n2"]}`}},
	} {
		path := writeLines(t, c.file, nodes, c.texts...)
		succeedsWithin(t, ceiling.Least(nodes+1, nodes+1)+nodes*c.perNode, 2, "build", path, "-o", path+".cks", "--no-clusters")
	}

	const long, length = 200_000, 200
	path, need := writeLines(t, "long.csv", long, "source,target\n", "%0200d,%0200d\n"), ceiling.Least(long, long)+long*length
	succeedsWithin(t, need, 2, "build", path, "-o", path+".cks")
	succeedsWithin(t, need*13/10, 2, "update", path+".cks")
}

// The runtime takes up to 1.3 GB of addresses before the program starts.
func TestALimitOnAddressesEndsInABuildOrARefusal(t *testing.T) {
	needsTrueMemory(t)
	graph, built := writeGraph(t, busyGraph(60_000)), 0
	for megabytes := 1350; built < 2; megabytes += 40 {
		out, err := exec.Command("sh", "-c", fmt.Sprintf(`ulimit -v %d && exec "$@"`, megabytes<<10), "sh", program, "build", graph, "-o", graph+".cks", "-q").CombinedOutput()
		if err == nil {
			built++
		} else if megabytes > 3000 || !strings.HasPrefix(string(out), "cks-index: not enough memory") || !strings.Contains(string(out), "ulimit -v") {
			t.Fatalf("within %d MB: %v: %.500s", megabytes, err, out)
		}
	}
}
