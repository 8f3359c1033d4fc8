package graphfile_test

import (
	"strings"
	"testing"

	"github.com/cks-graph/cks/index/graphfile"
)

func TestMinWeight(t *testing.T) {
	least := func(weight float64) graphfile.Options { return graphfile.Options{MinWeight: &weight} }
	type tie struct {
		Source, Target string
		Weight         float64
	}
	const signed = "from,to,type,weight\n1,2,x,1\n2,3,x,0.5\n1,3,x,0\n3,4,x,-2\n"
	runExamples(t, []example{
		{name: "untold", text: signed, want: kite, says: `line 4: an edge has the weight "0", and was kept (2 edges of weight 0 or less); to drop light edges, give --min-weight`},
		{name: "told", text: signed, opts: least(0.5), want: "1-2 2-3 4", says: "2 edges below --min-weight dropped"},
		{name: "zero", text: signed, opts: least(0), want: numbered + " 4"},
		{name: "on the fast path", text: strings.Repeat("1 2 0.0\n2 3 0.01\n1 3 -1\n", 30_000), want: numbered, says: "(60000 edges of weight 0"},
		{name: "each row on its own", text: "a b 1\na b 5\nb c 2\nb c 2\n", opts: least(3), want: "a-b c"},
		{name: "a first row like counts", text: "3 3 1\n1 2 5\n2 3 5\n1 3 1\n3 4 5\n", opts: least(2), want: "1-2 2-3 3-4"},
		{name: "decimal commas", text: "a;b;0,5\nb;c;1,5\n", opts: least(1), want: "a b-c"},
		{name: "networkx", text: "1 2 {'k': 9, 'weight': 0.2}\n2 3 {'weight': np.float64(2.0)}\n", opts: least(1), want: "1 2-3"},
		{name: "networkx untold", text: "1 2 {'weight': 0}\n2 3 {'weight': 2}\n", want: "1-2 2-3", says: "--min-weight"},
		{name: "Parquet", text: parquetOf(tie{"a", "b", 0}, tie{"b", "c", 2}), opts: least(1), want: "a b-c"},
		{name: "Parquet untold", text: parquetOf(tie{"a", "b", 0}, tie{"b", "c", 2}), want: "a-b b-c", says: "--min-weight"},
		{name: "a dense matrix", text: ",a,b,c\na,0,1,2\nb,1,0,3\nc,2,3,0\n", opts: least(2), want: "a-c b-c"},
		{name: "an explicit 0", text: banner + "3 3 3\n2 1 0\n3 1 2\n3 2 1\n", want: numbered, says: "--min-weight"},
		{name: "an explicit 0, told", text: banner + "3 3 3\n2 1 0\n3 1 2\n3 2 1\n", opts: least(0.1), want: "1-3 2-3"},
		{name: "complex entries", text: "%%MatrixMarket matrix coordinate complex general\n3 3 2\n2 1 0 0\n3 1 0 -2\n", opts: least(1), want: "1-3 2"},
		{name: "a row of weights", text: "1 2 3\n2 3 1\n5 5 0\n", opts: graphfile.Options{Format: graphfile.EdgeColumns, MinWeight: new(1.0)}, want: "1-2 2-3"},
		{name: "a missing weight", text: "from,to,weight\na,b,\nb,c,2\n", opts: least(1), want: "a-b b-c", says: "kept 1 edge with no weight"},
		{name: "a word", text: "from,to,weight\na,b,2\nb,c,high\n", opts: least(1), want: `!line 3: the weight "high" is not a number`},
		{name: "no column", text: triangle, opts: least(1), want: "!no column seems to hold weights"},
		{name: "a pattern", text: "%%MatrixMarket matrix coordinate pattern general\n2 2 1\n2 1\n", opts: least(1), want: "!no edge has a weight"},
		{name: "all light", text: signed, opts: least(9), want: "!no edges after --min-weight dropped 4"},
		{name: "a column alone", text: signed, opts: graphfile.Options{Weight: "weight"}, want: "1-2 1-3 2-3 3-4"},
		{name: "a sheet of no workbook", text: triangle, opts: graphfile.Options{Sheet: "a"}, want: "!no workbook"},
	})
}
