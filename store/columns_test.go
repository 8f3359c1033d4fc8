package store

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/cks-graph/cks/index"
	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/graphfile"
	"github.com/cks-graph/cks/store/internal/blockfile"
	"github.com/cks-graph/cks/store/internal/column"
)

// TestTinyFile spells out the index of the triangle a-b-c with the tail c-d.
// New columns may join it. If the others must change, so must the format's version.
func TestTinyFile(t *testing.T) {
	const want = `
  3 entry_start           [0 3 5 7 8]
 21 neighbor              [1 2 3 0 2 0 1 0]
 38 support               [1 1 0 1 1 1 1 0]
 55 support_sum           [2 2 2 0]
 87 skew                  [3207922931 0 0 0]
104 bound                 [3 3 3 2]
121 tight_bound           [3 3 3 2]
138 peak                  [0 1 2 3]
155 cluster.member_start  [0 4]
172 cluster.member        [0 1 2 3]
190 cluster.of_start      [0 1 2 3 4]
206 cluster.of            [1 1 1 1]
223 trussness             [3 3 2 3 3 3 3 2]
240 forest.parent         [0 1 0 0 1 0 1 0]
256 forest.drop           [0 0 0 0 0 0 0 0]
273 edge.up               [0 1]
290 edge.descendants      [1 0]
307 edge.k                [2 3]
323 edge.key_k            [3 3]
340 edge.size             [4 3]
358 edge.member_start     [0 1 4]
375 edge.member           [3 0 1 2]
391 edge.leaf             [1]
407 edge.key_start        [0 0]
423 edge.key_leaves       [1 1]
441 edge.home_start       [0 1 2 3 4]
458 edge.home             [1 1 1 0]
474 triangle.up           [0]
490 triangle.descendants  [0]
506 triangle.k            [3]
522 triangle.key_k        [3]
538 triangle.size         [3]
555 triangle.member_start [0 3]
572 triangle.member       [0 1 2]
588 triangle.leaf         [0]
604 triangle.key_start    [0]
620 triangle.key_leaves   [1]
638 triangle.home_start   [0 1 2 3 3]
654 triangle.home         [0 0 0]
671 core.up               [0 1]
688 core.descendants      [1 0]
705 core.k                [1 2]
721 core.key_k            [2 2]
738 core.size             [4 3]
756 core.member_start     [0 1 4]
773 core.member           [3 0 1 2]
789 core.leaf             [1]
805 core.key_start        [0 0]
821 core.key_leaves       [1 1]
839 core.home_start       [0 1 2 3 4]
856 core.home             [1 1 1 0]
873 order                 [2 0 1 3]
890 node                  [1 2 0 3]
908 id.start              [0 1 2 3 4]
924 id.text               abcd
929 id.sorted             [0 1 2 3]
947 name.start            [0 2 2 4 6]
963 name.text             boCyAl
970 name.sorted           [3 0 2]
the stream starts 30 75 08 00 00 00 00 00 00 00 00 04 00 00 00 00 00 00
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

	manual, err := os.ReadFile("../docs/internals/file-format.md")
	must(t, err)
	got := "\n"
	for _, c := range m.Columns {
		if name := c.Name[strings.LastIndex(c.Name, ".")+1:]; !strings.Contains(string(manual), name+"`") {
			t.Errorf("docs/internals/file-format.md lacks the column %s", c.Name)
		}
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
