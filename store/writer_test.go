package store

import (
	"bytes"
	"context"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/cks-graph/cks/index"
	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/store/internal/blockfile"
)

func wantFiles(t *testing.T, dir string, want ...string) {
	t.Helper()
	entries, err := os.ReadDir(dir)
	must(t, err)
	var got []string
	for _, entry := range entries {
		got = append(got, entry.Name())
	}
	if !slices.Equal(got, want) {
		t.Errorf("the folder holds %q, want %q", got, want)
	}
}

// reproducible returns the bytes of a file whose build id and time are fixed.
func reproducible(t *testing.T, b built, threads int) []byte {
	t.Helper()
	path := filepath.Join(t.TempDir(), "graph.cks")
	w, err := Create(path, Options{Threads: threads})
	must(t, err)
	w.id, w.now = blockfile.ID{1, 2, 3}, func() time.Time { return time.Unix(0, 0) }
	_, err = w.Commit(t.Context(), b.in, b.idx)
	must(t, err)
	data, err := os.ReadFile(path)
	must(t, err)
	return data
}

func TestSameFileAtAnyThreadCount(t *testing.T) {
	in := numbered(groups(1, rounds(20_000)))
	var first []byte
	for _, threads := range []int{1, 2, 7} {
		idx, err := index.Build(t.Context(), in.Graph, index.Options{Threads: threads})
		must(t, err)
		if data := reproducible(t, built{in, idx}, threads); first == nil {
			first = data
		} else if !bytes.Equal(data, first) {
			t.Errorf("the file from %d threads differs from the file from 1", threads)
		}
	}
}

func TestFileSizeIsBounded(t *testing.T) {
	const n = 30_000
	shape := func(nodes int, edgesOf func(u uint32) []graph.Edge) *graph.Graph {
		var edges []graph.Edge
		for u := range uint32(nodes) {
			edges = append(edges, edgesOf(u)...)
		}
		return graph.FromEdges(nodes, edges)
	}
	for name, g := range map[string]*graph.Graph{
		"groups":    groups(1, n/10),
		"star":      shape(n, func(u uint32) []graph.Edge { return []graph.Edge{{U: u}} }),
		"two hubs":  shape(n, func(u uint32) []graph.Edge { return []graph.Edge{{U: u}, {U: u, V: 1}} }),
		"triangles": shape(n, func(u uint32) []graph.Edge { return []graph.Edge{{U: u, V: u - u%3 + (u+1)%3}} }),
		"strip":     shape(n, func(u uint32) []graph.Edge { return []graph.Edge{{U: u, V: (u + 1) % n}, {U: u, V: (u + 2) % n}} }),
		"clique": shape(250, func(u uint32) (edges []graph.Edge) {
			for v := range u {
				edges = append(edges, graph.Edge{U: u, V: v})
			}
			return edges
		}),
	} {
		info := open(t, build(t, numbered(g), index.Exact).write(t)).Info()
		if limit := int64(16*info.Edges + 64*info.Nodes); info.Size > limit {
			t.Errorf("%s: %d bytes, want at most %d", name, info.Size, limit)
		}
	}
}

func TestSecondWriterIsRefused(t *testing.T) {
	path := build(t, numbered(groups(1, 50)), index.Exact).write(t)
	first, err := Create(path, Options{})
	must(t, err)
	_, err = Create(path, Options{Force: true})
	wantError(t, err, ErrBusy, path)
	must(t, open(t, path).Verify(t.Context()))
	first.Abort()

	second, err := Create(path, Options{})
	must(t, err)
	first.Abort() // must not touch the second's files
	wantFiles(t, filepath.Dir(path), ".graph.cks.lock", ".graph.cks.tmp", "graph.cks")
	second.Abort()
	wantFiles(t, filepath.Dir(path), "graph.cks")
}

func TestCancelledCommitKeepsTheOldIndex(t *testing.T) {
	b := build(t, numbered(groups(1, 3000)), index.Exact)
	path := b.write(t)
	before := open(t, path).Info().BuildID
	for _, share := range []int64{0, 50, 100} {
		ctx, cancel := context.WithCancel(t.Context())
		w, err := Create(path, Options{Progress: func(done, total int64) {
			if 100*done >= share*total {
				cancel()
			}
		}})
		must(t, err)
		_, err = w.Commit(ctx, b.in, b.idx)
		wantError(t, err, context.Canceled, "")
		wantFiles(t, filepath.Dir(path), "graph.cks")
		equal(t, "build id", 0, open(t, path).Info().BuildID, before)
	}
}

func TestWhatMayBeReplaced(t *testing.T) {
	b := build(t, numbered(groups(1, 50)), index.Exact)
	dir := t.TempDir()
	path := filepath.Join(dir, "graph.cks")
	for _, content := range [][]byte{nil, reproducible(t, b, 1)[:5000]} { // an empty file, a damaged index
		must(t, os.WriteFile(path, content, 0o600))
		b.writeTo(t, path)
	}

	w, err := Create(path, Options{})
	must(t, err)
	must(t, os.WriteFile(path, []byte("notes"), 0o600))
	_, err = w.Commit(t.Context(), b.in, b.idx)
	wantError(t, err, ErrNotIndex, "--force")
	_, err = Create(path, Options{})
	wantError(t, err, ErrNotIndex, "--force")
	_, err = Create(dir, Options{Force: true})
	wantError(t, err, ErrNotIndex, "folder")
	_, err = Create(filepath.Join(dir, "missing", "graph.cks"), Options{})
	wantError(t, err, fs.ErrNotExist, "cannot write in its folder")
	if kept, _ := os.ReadFile(path); string(kept) != "notes" {
		t.Errorf("the file now holds %q", kept)
	}
	wantFiles(t, dir, "graph.cks")
}

func TestLongestFileName(t *testing.T) {
	dir, name := t.TempDir(), strings.Repeat("n", 255)
	build(t, numbered(groups(1, 50)), index.Bounds).writeTo(t, filepath.Join(dir, name))
	wantFiles(t, dir, name)
}

func TestCheckShrink(t *testing.T) {
	star := make([]graph.Edge, 200)
	for i := range star {
		star[i].U = uint32(i + 1)
	}
	w, err := Create(build(t, numbered(graph.FromEdges(201, star)), index.Exact).write(t), Options{})
	must(t, err)
	defer w.Abort()
	must(t, w.CheckShrink(500, 0))
	must(t, w.CheckShrink(200, 0))
	must(t, w.CheckShrink(186, 7))
	wantError(t, w.CheckShrink(185, 7), ErrShrunk, "from 200 edges to 185, a loss of 7.5%")
	wantError(t, w.CheckShrink(199, 0), ErrShrunk, "")
}
