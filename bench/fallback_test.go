package main

import (
	"path/filepath"
	"regexp"
	"testing"

	"github.com/cks-graph/cks/bench/internal/fallback"
	"github.com/cks-graph/cks/bench/internal/generate"
	"github.com/cks-graph/cks/index"
	"github.com/cks-graph/cks/index/indextest"
	"github.com/cks-graph/cks/query"
)

func TestFallbackTable(t *testing.T) {
	t.Chdir(t.TempDir())
	writeExampleIndex(t, "a|b.cks", index.Exact)
	writeExampleIndex(t, "bounds.cks", index.Bounds)
	want := regexp.MustCompile(`^\| graph \| uniform F1 \| proven \| ms \| local F1 \| proven \| ms \|\n.*\n` +
		`\| a\\\|b \| 1\.000 \| 75% \| [\d.]+/[\d.]+ \| - \| - \| - \|\n$`)
	status, stdout, stderr := runBench(t, "fallback", "--connectivity", "triangle", "a|b.cks")
	if status != 0 || !want.MatchString(stdout) || stderr != "a|b.cks has only 4 uniform queries\na|b.cks has only 0 local queries\n" {
		t.Errorf("got status %d, output %q and notes %q", status, stdout, stderr)
	}
	wantRefusal(t, "name at least one index", "fallback")
	wantRefusal(t, "--level exact", "fallback", "bounds.cks")
	wantRefusal(t, `not "near"`, "fallback", "--sets", "near", "a|b.cks")
	wantRefusal(t, "at least 1", "fallback", "--queries", "0", "a|b.cks")
	wantRefusal(t, "sideways", "fallback", "--connectivity", "sideways", "a|b.cks")
}

func TestFallbackOnGraphsWithManyPeaks(t *testing.T) {
	if testing.Short() {
		t.Skip("indexes two graphs")
	}
	check := func(t *testing.T, path string) {
		e, err := query.OpenGraph(t.Context(), []string{path}, query.GraphOptions{})
		if err != nil {
			t.Fatal(err)
		}
		defer e.Close()
		for _, connectivity := range []query.Connectivity{query.Edge, query.Triangle} {
			for _, set := range fallback.Sets[:2] {
				score, err := fallback.Measure(t.Context(), e, fallback.Sample{Set: set, Connectivity: connectivity, Queries: 30, Seed: 1})
				if err != nil || score.Queries > 0 && score.F1 < 0.95 {
					t.Errorf("%s queries under %s: got %+v, error %v", set.Name, connectivity, score, err)
				}
			}
		}
	}
	t.Run("web", func(t *testing.T) { check(t, indextest.Shared(t, "graphs", "cnr-2000.txt.gz")) })
	t.Run("social", func(t *testing.T) {
		path := filepath.Join(t.TempDir(), "social.txt")
		if _, err := writeGraphFile(t.Context(), path, generate.Social(15_000, 1)); err != nil {
			t.Fatal(err)
		}
		check(t, path)
	})
}
