package main

import (
	"bytes"
	"fmt"
	"os/exec"
	"runtime/debug"
	"slices"
	"strconv"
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

// The build stops itself if its resident size passes the ceiling, so success shows that it stayed below.
func TestBuildWithinTheLeastMemory(t *testing.T) {
	build, _ := debug.ReadBuildInfo()
	if testing.Short() || slices.Contains(build.Settings, debug.BuildSetting{Key: "-race", Value: "true"}) {
		t.Skip("needs a second, and no race detector to add to the memory")
	}
	n, g := newNightly(t), busyGraph(60_000)
	graph, least := writeGraph(t, g), ceiling.Least(g.Nodes(), g.Edges())
	within := func(bytes int64) *exec.Cmd {
		return exec.Command(program, "build", graph, "-o", n.index, "-q", "--memory", strconv.FormatInt(bytes, 10))
	}
	wantFailure(t, within(least-1), fmt.Sprintf("a graph of %d nodes and %d edges needs %s", g.Nodes(), g.Edges(), ceiling.Words(least)))
	wantFailure(t, within(1000), "edges needs about")
	n.wantUntouched()

	if out, err := within(least).CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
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
	build, _ := debug.ReadBuildInfo()
	if testing.Short() || slices.Contains(build.Settings, debug.BuildSetting{Key: "-race", Value: "true"}) {
		t.Skip("needs some seconds, and no race detector to add to the memory")
	}
	edges := make([]graph.Edge, 2_000_000)
	for i := range uint32(len(edges)) {
		edges[i] = graph.Edge{U: 2 * i, V: 2*i + 1}
	}
	path, least := writeGraph(t, graph.FromEdges(2*len(edges), edges)), ceiling.Least(2*len(edges), len(edges))
	if out, err := exec.Command(program, "build", path, "-o", path+".cks", "-q", "--memory", fmt.Sprint(least)).CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
}
