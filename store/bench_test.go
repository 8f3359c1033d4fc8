package store

import (
	"path/filepath"
	"testing"

	"github.com/cks-graph/cks/index"
	"github.com/cks-graph/cks/index/graphfile"
	"github.com/cks-graph/cks/index/indextest"
)

func shared(b *testing.B, name string) built {
	in, err := graphfile.Read(b.Context(), []string{indextest.Shared(b, "graphs", name)}, graphfile.Options{})
	must(b, err)
	return build(b, in, index.Exact)
}

func BenchmarkWrite(b *testing.B) {
	for _, name := range []string{"dblp.tsv.gz", "biogrid.txt.gz"} {
		graph, path := shared(b, name), filepath.Join(b.TempDir(), "graph.cks")
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				graph.writeTo(b, path)
			}
			b.ReportMetric(float64(b.Elapsed())/float64(b.N*graph.idx.Stats.Edges), "ns/edge")
		})
	}
}

func BenchmarkRead(b *testing.B) {
	path := shared(b, "dblp.tsv.gz").write(b)
	r := open(b, path)
	b.Run("Open", func(b *testing.B) {
		for b.Loop() {
			r, err := Open(path)
			must(b, err)
			r.Close()
		}
	})
	b.Run("Verify", func(b *testing.B) {
		for b.Loop() {
			must(b, r.Verify(b.Context()))
		}
	})
	var buffer []uint32
	view := func(name string, read func(v *View, node uint32)) {
		b.Run(name, func(b *testing.B) {
			for node := uint32(0); b.Loop(); node = (node + 104_729) % uint32(r.info.Nodes) {
				if err := r.View(func(v *View) error { read(v, node); return nil }); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
	view("EmptyView", func(*View, uint32) {})
	view("Features", func(v *View, node uint32) { v.Features(node) })
	view("List", func(v *View, node uint32) {
		buffer = v.AppendSupports(v.AppendNeighbors(buffer[:0], node, All), node, All)
	})
	view("KeyMembers", func(v *View, node uint32) {
		node, _ = v.Find(v.ID(node))
		tree := v.EdgeTree()
		home, _ := tree.Homes(node)
		buffer = tree.AppendKeyMembers(buffer[:0], tree.Home(home))
		v.IDsAt(buffer)
	})
}
