package store

import (
	"math/rand/v2"
	"os"
	"testing"

	"github.com/cks-graph/cks/index"
	"github.com/cks-graph/cks/store/internal/blockfile"
	"github.com/cks-graph/cks/store/internal/column"
)

// WriteSample writes an index with names for the tests outside the
// package, and returns its path.
func WriteSample(t *testing.T, nodes int, level index.Level) string {
	in := numbered(groups(4, nodes))
	rng := rand.New(rand.NewPCG(4, 4))
	for range nodes {
		in.Names = append(in.Names, randomText(rng))
	}
	return build(t, in, level).write(t)
}

// WriteLifted writes an index again as if a billion edges came before its lists, so that their
// positions cross 2^31, and returns its path. The directories of the columns of entries then
// start that much earlier, in padding that is never read.
func WriteLifted(t *testing.T, path string) string {
	const runLength, entrySize = 128, 16
	old, record, err := blockfile.Open(path)
	must(t, err)
	defer old.Close()
	m, err := decodeManifest(record)
	must(t, err)
	lift := uint64(1<<31-m.Info.Edges) &^ (runLength - 1)
	file, err := os.Create(path + ".lifted")
	must(t, err)
	defer file.Close()
	w, err := blockfile.NewWriter(file, blockfile.ID{1}, 1<<29)
	must(t, err)
	for zeros := make([]byte, 1<<20); w.Len() < lift/runLength*entrySize; {
		must(t, w.Append(zeros))
	}
	for _, p := range m.parts() {
		for _, spec := range p.columns {
			c := m.find(spec.name)
			ints := column.Ints{File: old, Extent: c.Extent}
			values := column.Append([]uint64{}, &ints, 0, c.Len)
			for i := 0; i < len(values) && spec.name == "entry_start"; i++ {
				values[i] += lift
			}
			extents, err := column.Write(t.Context(), w, []column.Source{column.Of(values)}, 1, func(int64) {})
			must(t, err)
			if c.Extent = extents[0]; spec.length == perEntry {
				c.Start, c.Len = c.Start-lift/runLength*entrySize, c.Len+lift
			}
		}
	}
	m.Info.Edges += int(lift / 2)
	record, err = m.encode()
	must(t, err)
	must(t, w.Finish(t.Context(), record))
	return file.Name()
}

// WriteNumbered writes an exact index with no text in it, and returns its path.
func WriteNumbered(t *testing.T, nodes int) string {
	return build(t, numbered(groups(4, nodes)), index.Exact).write(t)
}
