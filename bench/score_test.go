package main

import (
	"os"
	"strings"
	"testing"

	"github.com/cks-graph/cks/index"
	"github.com/cks-graph/cks/index/graphfile"
	"github.com/cks-graph/cks/store"
)

// writeExampleIndex indexes a triangle a, b, c with d hanging from it.
func writeExampleIndex(t *testing.T, path string, level index.Level) {
	t.Helper()
	input, err := graphfile.Read(t.Context(), []string{"-"}, graphfile.Options{Header: graphfile.HeaderNo, Stdin: strings.NewReader("a b\nb c\na c\nc d\n")})
	if err != nil {
		t.Fatal(err)
	}
	idx, err := index.Build(t.Context(), input.Graph, index.Options{Level: level})
	if err != nil {
		t.Fatal(err)
	}
	writer, err := store.Create(path, store.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if _, err := writer.Commit(t.Context(), input, idx); err != nil {
		t.Fatal(err)
	}
}

func TestScore(t *testing.T) {
	t.Chdir(t.TempDir())
	writeExampleIndex(t, "g.cks", index.Exact)
	writeExampleIndex(t, "bounds.cks", index.Bounds)
	for name, content := range map[string]string{"mine": `{"query":"d","key_members":["a","x"],"method":"\u001bmy"}`, "bad": "\n{}"} {
		if err := os.WriteFile(name, []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	for flag, want := range map[string]string{
		"--":     `mine  \x1bmy  edge          all  1        0      50.0%      33.3%   40.0%`,
		"--json": `"set":"all","queries":1,"right":0,"precision":0.5,`,
		"--each": ",edge,false,0.5,0.333333,0.4,false,1\n",
	} {
		status, stdout, stderr := runBench(t, "score", "-i", "g.cks", flag, "mine")
		if status != 0 || !strings.Contains(stdout, want) || !strings.Contains(stderr, "the first is at mine:1") {
			t.Errorf("%s: got status %d, %q and %q; want %q", flag, status, stdout, stderr, want)
		}
	}
	wantRefusal(t, `bad:2: "query" is missing`, "score", "-i", "g.cks", "mine", "bad")
	wantRefusal(t, "absent: ", "score", "-i", "g.cks", "absent")
	wantRefusal(t, "--level exact", "score", "-i", "bounds.cks", "mine")
	wantRefusal(t, "name an index", "score", "mine")
}
