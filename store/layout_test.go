package store

import (
	"fmt"
	"strings"
	"testing"

	"github.com/cks-graph/cks/index"
	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/graphfile"
	"github.com/cks-graph/cks/store/internal/blockfile"
	"github.com/cks-graph/cks/store/internal/column"
)

// TestTinyFile spells out the index of the triangle a-b-c with the tail c-d.
// If it must change, so must the format's version and docs/file-format.md.
func TestTinyFile(t *testing.T) {
	const want = `
  1 order                 [2 0 1 3]
 18 node                  [1 2 0 3]
 36 id.start              [0 1 2 3 4]
 52 id.text               abcd
 57 id.sorted             [0 1 2 3]
 75 name.start            [0 2 2 4 6]
 91 name.text             boCyAl
 98 name.sorted           [3 0 2]
117 entry_start           [0 3 5 7 8]
135 neighbor              [1 2 3 0 2 0 1 0]
152 support               [1 1 0 1 1 1 1 0]
169 support_sum           [2 2 2 0]
201 skew                  [3207922931 0 0 0]
218 bound                 [3 3 3 2]
235 tight_bound           [3 3 3 2]
252 peak                  [0 1 2 3]
269 trussness             [3 3 2 3 3 3 3 2]
286 forest.parent         [0 1 0 0 1 0 1 0]
302 forest.drop           [0 0 0 0 0 0 0 0]
319 edge.up               [0 1]
336 edge.descendants      [1 0]
353 edge.k                [2 3]
369 edge.key_k            [3 3]
386 edge.size             [4 3]
404 edge.member_start     [0 1 4]
421 edge.member           [3 0 1 2]
437 edge.leaf             [1]
453 edge.key_start        [0 0]
469 edge.key_leaves       [1 1]
487 edge.home_start       [0 1 2 3 4]
504 edge.home             [1 1 1 0]
520 triangle.up           [0]
536 triangle.descendants  [0]
552 triangle.k            [3]
568 triangle.key_k        [3]
584 triangle.size         [3]
601 triangle.member_start [0 3]
618 triangle.member       [0 1 2]
634 triangle.leaf         [0]
650 triangle.key_start    [0]
666 triangle.key_leaves   [1]
684 triangle.home_start   [0 1 2 3 3]
700 triangle.home         [0 0 0]
the stream starts d2 00 00 00 00 00 00 00 00 02 00 00 00 00 00 00 00 c9
`
	in := &graphfile.Input{Graph: graph.FromEdges(4, []graph.Edge{{U: 0, V: 1}, {U: 0, V: 2}, {U: 1, V: 2}, {U: 2, V: 3}})}
	in.IDs, _ = graph.SortIDs([]string{"a", "b", "c", "d"})
	in.Names = []string{"bo", "", "Cy", "Al"}
	b := build(t, in, index.Exact)
	// Either end of a link may be the root; fix the choice.
	b.idx.Forests.Parent, b.idx.Forests.Weight = []uint32{0, 0, 2, 0, 0, 0, 0, 0}, []uint16{0, 3, 0, 0, 3, 0, 3, 0}
	file, record, err := blockfile.Open(b.write(t))
	must(t, err)
	defer file.Close()
	m, err := decodeManifest(record)
	must(t, err)

	got := "\n"
	for _, c := range m.Columns {
		values := string(file.Append(nil, c.Start, c.Start+c.Len))
		if !strings.HasSuffix(c.Name, ".text") {
			values = fmt.Sprint(column.Append([]uint64{}, &column.Ints{File: file, Extent: c.Extent}, 0, c.Len))
		}
		got += fmt.Sprintf("%3d %-21s %s\n", c.Start, c.Name, values)
	}
	got += fmt.Sprintf("the stream starts % x\n", file.Append(nil, 0, 18))
	if got != want {
		t.Errorf("got%s\nwant%s", got, want)
	}
}
