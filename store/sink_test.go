package store

import (
	"math/rand/v2"
	"path/filepath"
	"reflect"
	"testing"

	"github.com/cks-graph/cks/index"
	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/graphfile"
	"github.com/cks-graph/cks/index/indextest"
	"github.com/cks-graph/cks/internal/base/ceiling"
	"github.com/cks-graph/cks/store/internal/blockfile"
	"github.com/cks-graph/cks/store/internal/column"
)

// columnsOf returns the values of each column of a file.
func columnsOf(t *testing.T, path string) map[string][]uint64 {
	t.Helper()
	file, record, err := blockfile.Open(path)
	must(t, err)
	defer file.Close()
	m, err := decodeManifest(record)
	must(t, err)
	all := map[string][]uint64{}
	for _, c := range m.Columns {
		all[c.Name] = column.Append([]uint64{}, &column.Ints{File: file, Extent: c.Extent}, 0, c.Len)
	}
	return all
}

func TestPrepareWritesWhatCommitDoes(t *testing.T) {
	// Two hubs whose edge has a support past 16 bits, and whose lists cross from one run of forests to the next.
	hubs := []graph.Edge{{U: 0, V: 1}}
	for v := uint32(2); v < 140_003; v++ {
		hubs = append(hubs, graph.Edge{U: 0, V: v}, graph.Edge{U: 1, V: v})
	}
	graphs := []*graph.Graph{graph.FromEdges(140_003, hubs), graph.FromEdges(0, nil), groups(3, rounds(40_000))}
	for seed := range uint64(rounds(30)) {
		graphs = append(graphs, indextest.Random(rand.New(rand.NewPCG(seed, 7)), 100))
	}
	for i, g := range graphs {
		in, level := numbered(g), []index.Level{index.Exact, index.Exact, index.Exact, index.Bounds}[i%4]
		want := columnsOf(t, build(t, in, level).write(t))
		for _, limit := range []int64{ceiling.Least(g.Nodes(), g.Edges()), ceiling.Roomy(g.Nodes(), g.Edges())} {
			ctx, stop := ceiling.With(t.Context(), ceiling.Limit{Bytes: limit})
			path := filepath.Join(t.TempDir(), "graph.cks")
			w, err := Create(path, Options{})
			must(t, err)
			_, _, err = w.Prepare(ctx, in, index.Options{Level: level, Threads: 1 + i%3})
			must(t, err)
			must(t, w.Swap(ctx))
			stop()
			if !reflect.DeepEqual(columnsOf(t, path), want) {
				t.Errorf("graph %d within %d bytes: the columns differ", i, limit)
			}
		}
	}
}

func TestWriterRefusesMisuse(t *testing.T) {
	b := build(t, numbered(groups(1, 50)), index.Exact)
	unsorted := make([]int64, 50)
	for name, c := range map[string]built{
		"no input":          {nil, b.idx},
		"no ids":            {&graphfile.Input{}, b.idx},
		"too few ids":       {&graphfile.Input{IDs: graph.NumberIDs(nil)}, b.idx},
		"ids that repeat":   {&graphfile.Input{IDs: graph.NumberIDs(unsorted)}, b.idx},
		"no index":          {b.in, nil},
		"an index of zeros": {b.in, &index.Index{}},
	} {
		dir := t.TempDir()
		w, err := Create(filepath.Join(dir, "graph.cks"), Options{})
		must(t, err)
		if _, err := w.Commit(t.Context(), c.in, c.idx); err == nil {
			t.Errorf("%s: no error", name)
		}
		wantFiles(t, dir)
	}
	var zero Writer
	if _, err := zero.Commit(t.Context(), b.in, b.idx); err == nil || zero.Swap(t.Context()) == nil {
		t.Error("a zero Writer gives no error")
	}
}
