package main

import (
	"os/exec"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/cks-graph/cks/internal/base/need"
)

func TestServeRefusesBadArguments(t *testing.T) {
	wantRefusal(t, "give one INDEX", "serve")
	wantRefusal(t, "at least 1s", "serve", "a.cks", "--duration", "10ms")
}

func TestServe(t *testing.T) {
	if testing.Short() {
		t.Skip("needs some seconds")
	}
	need.Program(t, "wrk")
	index := filepath.Join(t.TempDir(), "example.cks")
	if output, err := exec.Command("go", "run", "../cmd/cks-index", "build", "../docs/example.csv", "-o", index).CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	status, stdout, stderr := runBench(t, "serve", index, "--duration", "1s", "--swaps", "3", "--connections", "2")
	rows := regexp.MustCompile(`(?m)^\| (constant|exact|exact, over 3 swaps) \| [1-9].* \| 0 \|$`)
	if status != 0 || len(rows.FindAllString(stdout, -1)) != 3 {
		t.Errorf("got status %d and\n%s%s", status, stdout, stderr)
	}
}
