package main

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

func TestPaperOnTheGeneratedGraph(t *testing.T) {
	if testing.Short() {
		t.Skip("runs every experiment")
	}
	dir := filepath.Join(t.TempDir(), "new", "results")
	status, page, notes := runBench(t, "paper", "--out", dir, "--queries", "3", "--sweep-queries", "1", "--slow-queries", "1", "--tcp-queries", "1")
	written, _ := os.ReadFile(filepath.Join(dir, "report.md"))
	if status != 0 || string(written) != page || !strings.Contains(notes, "generated (1 of 1): sweep") {
		t.Fatalf("got status %d, notes %q and report %q", status, notes, page)
	}
	if !strings.Contains(page, "| local | walk |") {
		t.Error("the generated graph has no local queries")
	}
	plots := regexp.MustCompile(`\]\((.*)\)`).FindAllStringSubmatch(page, -1)
	if len(plots) != 6 {
		t.Errorf("the report shows %q", plots)
	}
	for _, plot := range plots {
		if _, err := os.Stat(filepath.Join(dir, plot[1])); err != nil {
			t.Error(err)
		}
	}
}

func TestAPartRunsAlone(t *testing.T) {
	status, page, notes := runBench(t, "features", "-o", t.TempDir(), "--columns", "target,source", filepath.Join("..", "docs", "example.csv"))
	if status != 0 || !strings.Contains(page, "## Features") || strings.Contains(page, "## Accuracy") {
		t.Errorf("got status %d, notes %q and report %q", status, notes, page)
	}
	wantRefusal(t, "--queries must be from 1 to", "accuracy", "--queries", "0")
	wantRefusal(t, "unknown flag: --queries", "features", "--queries", "5")
	wantRefusal(t, "absent.txt", "sweep", "absent.txt")
}
