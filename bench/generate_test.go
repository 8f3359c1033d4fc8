package main

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/cks-graph/cks/bench/internal/generate"
)

// Published figures name their graphs by command, so the bytes must not drift.
func TestGeneratedBytesAreStable(t *testing.T) {
	for _, c := range []struct{ kind, size, digest string }{
		{"rmat", "10", "bbdd56bf3710baf6"},
		{"social", "1000", "f59a0feee909a540"},
	} {
		_, stdout, _ := runBench(t, "generate", c.kind, "--size", c.size)
		if got := fmt.Sprintf("%.8x", sha256.Sum256([]byte(stdout))); got != c.digest {
			t.Errorf("%s: the SHA-256 starts %s, want %s", c.kind, got, c.digest)
		}
	}
}

func TestInterruptedGenerateKeepsTheOldFile(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "graph.txt")
	if status, _, stderr := runBench(t, "generate", "clique", "--size", "3", "-o", path); status != 0 {
		t.Fatal(stderr)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := writeGraphFile(ctx, path, generate.Star(1e9)); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want a cancellation", err)
	}
	if text, err := os.ReadFile(path); err != nil || string(text) != "0 1\n0 2\n1 2\n" {
		t.Errorf("the file holds %q, error %v", text, err)
	}
	if files, _ := os.ReadDir(dir); len(files) != 1 {
		t.Errorf("the folder holds %v", files)
	}
}

func TestGenerateRefusesBadArguments(t *testing.T) {
	wantRefusal(t, "name one kind of graph: rmat, social", "generate")
	wantRefusal(t, `unknown kind "ring"`, "generate", "ring")
	wantRefusal(t, "must be from 1 to 26, not 1000000", "generate", "rmat", "--size", "1000000")
	wantRefusal(t, "not 0", "generate", "star", "--size", "0")
	wantRefusal(t, "graph.txt", "generate", "star", "-o", filepath.Join(t.TempDir(), "absent", "graph.txt"))
}
