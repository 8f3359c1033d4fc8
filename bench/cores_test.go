package main

import (
	"path/filepath"
	"regexp"
	"testing"

	"github.com/cks-graph/cks/bench/internal/generate"
)

func TestCoresReportsEveryPhase(t *testing.T) {
	graph := filepath.Join(t.TempDir(), "clique.txt")
	if _, err := writeGraphFile(t.Context(), graph, generate.Clique(200)); err != nil {
		t.Fatal(err)
	}
	status, stdout, stderr := runBench(t, "cores", graph, "--cores", "8", "--runs", "1")
	const want = `(?s)8: serial, %.*read.*supports.*bounds.*clusters.*trussness.*forests.*trees.*finish.*whole( \| [0-9.]+){5} .*times on 8 cores`
	if status != 0 || !regexp.MustCompile(want).MatchString(stdout) {
		t.Errorf("status %d: %s%s", status, stdout, stderr)
	}
}
