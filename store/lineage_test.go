package store

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"testing"
	"time"

	"github.com/cks-graph/cks/index"
	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/graphfile"
	"github.com/cks-graph/cks/index/indextest"
)

func digestOf(b built) string {
	g := b.idx.Graph
	return contentDigest(b.in.IDs, g.Original, g.Offsets, g.Targets)
}

func TestDigestTellsGraphsApart(t *testing.T) {
	rng := rand.New(rand.NewPCG(14, 1))
	digests, contents := map[string]string{}, map[string]string{}
	for round := range rounds(2000) {
		in := numbered(indextest.Random(rng, 6))
		if round%4 == 0 {
			in = labelled(rng, in.Graph)
		}
		content := ""
		for u := range uint32(in.Graph.Nodes()) {
			content += fmt.Sprintf("%q%v", in.IDs.At(u), in.Graph.Neighbors(u))
		}
		digest := digestOf(build(t, in, []index.Level{index.Exact, index.Bounds}[round%2]))
		if earlier, ok := digests[content]; ok && earlier != digest {
			t.Fatalf("%s has the digests %s and %s", content, earlier, digest)
		}
		if other, ok := contents[digest]; ok && other != content {
			t.Fatalf("%s and %s share a digest", content, other)
		}
		digests[content], contents[digest] = digest, content
	}
}

// A release that hashed otherwise would report a change where there was none.
func TestDigestIsStable(t *testing.T) {
	path := numbered(graph.FromEdges(4, []graph.Edge{{U: 0, V: 1}, {U: 1, V: 2}}))
	if got, want := digestOf(build(t, path, index.Exact)), "7a6c40271d15411d1c22105635483964"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestContentAge(t *testing.T) {
	a, b := build(t, numbered(groups(1, 30)), index.Exact), build(t, numbered(groups(2, 30)), index.Exact)
	renamed := build(t, &graphfile.Input{Graph: a.in.Graph, IDs: a.in.IDs, Names: make([]string, 30)}, index.Bounds)
	day := func(n int) time.Time { return time.Date(2030, 1, n, 3, 0, 0, 0, time.UTC) }
	dir := t.TempDir()
	var last Info
	for i, night := range []struct {
		graph   built
		file    string
		updates bool
		changed int
	}{
		{a, "live", false, 1},
		{a, "live", false, 1},
		{renamed, "live", false, 1},
		{b, "live", false, 4},
		{b, "next", true, 4},
		{a, "next", true, 6},
		{a, "live", false, 7},
	} {
		w, err := Create(filepath.Join(dir, night.file), Options{})
		must(t, err)
		if w.now = func() time.Time { return day(i + 1) }; night.updates {
			w.SetParent(last)
		}
		_, err = w.Commit(t.Context(), night.graph.in, night.graph.idx)
		must(t, err)
		if last = open(t, filepath.Join(dir, night.file)).Info(); last.ContentChangedAt != day(night.changed) {
			t.Errorf("on day %d the content last changed at %v, want day %d", i+1, last.ContentChangedAt, night.changed)
		}
	}
	if old := open(t, "testdata/format1/exact.cks").Info(); old.ContentDigest != "" || !old.ContentChangedAt.IsZero() {
		t.Errorf("a file without a digest has %+v", old)
	}
}
