package graphfile_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/cks-graph/cks/index/graphfile"
)

const (
	ties   = "source,target\n1,2\n2,3\n3,1\n"
	people = "id,name,age\n1,Ann,3\n2,Bo,1\n9,Lone,2\n"
	named  = numbered + " 1=Ann 2=Bo"
)

func TestNodeTablesGiveNamesAndNoEdges(t *testing.T) {
	type person struct {
		ID   int64  `parquet:"id"`
		Name string `parquet:"name"`
	}
	for _, c := range []struct {
		example
		files []string
	}{
		{example{name: "any names", want: named}, []string{"friends.csv", ties, "folk.csv", people}},
		{example{name: "nodes first", want: named}, []string{"a.csv", people, "b.csv", ties}},
		{example{name: "beside a file of edges", want: named}, []string{"edges.csv", ties, "target.csv", people}},
		{example{name: "no header", want: numbered + " 1=Ann 2=Bo 3=Cy"}, []string{"g.txt", triangle, "who.txt", "1\tAnn\n2\tBo\n3\tCy\n"}},
		{example{name: "no names", want: numbered}, []string{"friends.csv", ties, "people.csv", "id,age\n1,2\n2,3\n3,4\n"}},
		{example{name: "Spark's folders", want: named}, []string{"e/part-0.csv", ties, "v/part-0.parquet", parquetOf(person{1, "Ann"}, person{2, "Bo"})}},
		{example{name: "given columns", want: named, opts: columns("2", "3")}, []string{"log.txt", "7 1 2\n8 2 3\n9 3 1\n", "people.csv", people}},
		{example{name: "two that disagree", want: numbered + " 2=Bo", says: `give "1" two names`}, []string{"a.csv", ties, "b.csv", people, "c.csv", "id,title\n1,Up\n"}},
		{example{name: "a broken row", want: named, says: "no name was taken from 1 row"}, []string{"a.csv", ties, "b.csv", people + "3,\"Cy\n"}},
		{example{name: "only nodes", want: "!only a table of nodes"}, []string{"a.csv", people, "b.csv", people}},
		{example{name: "each side's own", want: "1-2 1=Ann", opts: graphfile.Options{Project: "userId"}, says: "other side of --project"}, []string{
			"movies.csv", "movieId,title\n1,Up\n2,Heat\n", "ratings.csv", "userId,movieId\n1,1\n2,1\n", "users.csv", "userId,name\n1,Ann\n",
		}},
	} {
		t.Run(c.name, func(t *testing.T) {
			dir := t.TempDir()
			var paths []string
			for file := range slices.Chunk(c.files, 2) {
				paths = append(paths, writeFile(t, dir, file[0], file[1]))
			}
			c.check(t, dir)
			c.check(t, paths...)
			c.check(t, writeFile(t, t.TempDir(), "g.zip", zipped(c.files...)))
			c.check(t, writeFile(t, t.TempDir(), "g.tar", tarred(c.files...)))
		})
	}
}

func TestPartsShareTheirColumnsAndOtherFoldersDoNot(t *testing.T) {
	first, second := t.TempDir(), t.TempDir()
	writeFile(t, first, "part-0", strings.Repeat("1 2 7\n2 3 7\n", 500))
	writeFile(t, first, "part-1", "1 3 0\n")
	example{want: numbered, says: "--min-weight"}.check(t, first)
	writeFile(t, second, "part-0", "1700000000 1 2\n1700000001 2 3\n1700000002 3 1\n")
	example{want: "!--columns 2,3"}.check(t, first, second)
}

func TestNodesAndEdgesInOneFile(t *testing.T) {
	var many strings.Builder
	for id := range 30_000 {
		fmt.Fprintf(&many, "%d,person %[1]d,1\n", 10+id)
	}
	runExamples(t, []example{
		{name: "APOC", text: "_id,_labels,name,_start,_end,_type\n1,:P,Ann,,,\n2,:P,Bo,,,\n,,,1,2,K\n,,,2,3,K\n,,,3,1,K\n", want: named},
		{name: "a column of kinds", text: "type,id,label,source,target\nnode,1,Ann\nnode,2,Bo\nedge,1,,1,2\nedge,2,,2,3\nedge,3,,3,1\n", want: named},
		{name: "an edge that lost both ends", text: "id,source,target\n1,a,b\n2,,\n", want: "!line 3: an endpoint is empty"},
		{name: "nodes above", text: people + "\n" + ties, want: named},
		{name: "titles", text: "Nodes\n" + people + "\nEdges\n" + ties, want: named},
		{name: "nodes by name", text: "from,to\na,b\nb,c\nc,a\n\nname,age\na,3\nb,4\nc,5\n", want: abc},
		{name: "many nodes above", text: people + many.String() + ties, want: named},
		{name: "a fault below them", text: people + many.String() + ties + "4\n", want: "!line 30009"},
		{name: "many nodes alone", text: people + many.String(), want: "!--names"},
		{name: "nodes below", text: ties + "\n" + people, want: named},
		{name: "nodes far below", text: ties + strings.Repeat("1,2\n", 1000) + "id,name\n1,Ann\n", want: "!line 1005: \"id,name\" seems to head a table of nodes"},
	})
}

func TestNamesWithGapsAndFloats(t *testing.T) {
	for _, c := range []struct{ name, graph, names, want string }{
		{"an empty name", triangle, "id,name,city\n1,Ann,Rome\n2,,Oslo\n", numbered + " 1=Ann"},
		{"an empty name between tabs", triangle, "id\tname\tcity\n1\t\tRome\n2\t\tOslo\n3\tCy\t\n", numbered + " 3=Cy"},
		{"mostly empty names", triangle, "id,name\n1,\n2,\n3,Cy\n", numbered + " 3=Cy"},
		{"no header", triangle, "1,,Rome\n2,,Oslo\n3,Cy,Bern\n", numbered + " 3=Cy"},
		{"names below the sample", triangle, "id,name,city\n" + strings.Repeat("1,,Rome\n", 1100) + "2,Bo,Oslo\n", numbered + " 2=Bo"},
		{"no names at all", triangle, "id,name,city\n1,,Rome\n2,,Oslo\n", "!there are no names"},
		{"an empty label beside a name", triangle, "id,label,name\n1,,Ann\n", numbered + " 1=Ann"},
		{"floats", "1001 1002\n", "name,id\nAnn,1001.0\nBo,1002.00\n", "1001-1002 1001=Ann 1002=Bo"},
		{"floats in the graph", "1.0 2.0\n", "1,Ann\n", "1.0-2.0 1.0=Ann"},
		{"both spellings", "1 1.0\n", "1.0,Ann\n", "1-1.0 1.0=Ann"},
		{"a fraction", triangle, "id,name\n1.5,Ann\n", "!no id in the file is a node"},
	} {
		t.Run(c.name, func(t *testing.T) {
			dir := t.TempDir()
			example{want: c.want, opts: graphfile.Options{NamesFile: writeFile(t, dir, "names", c.names)}}.check(t, writeFile(t, dir, "g", c.graph))
		})
	}
}

func TestReadNodeIDs(t *testing.T) {
	type person struct{ Floor, ID int }
	isNode := func(id string) bool { return id == "1" || id == "2" || id == "4" }
	for name, text := range map[string]string{
		"a workbook": workbookOf("S", "floor,id\n4,1\n4,2.0\n4,9"),
		"one column": workbookOf("S", "Person\n1\n2\n9"),
		"Parquet":    parquetOf(person{4, 1}, person{4, 2}, person{4, 9}),
		"gzip":       gzipped("floor;id\n4;1\n4;2,0\n4;9\n"),
	} {
		ids, _, err := graphfile.ReadNodeIDs(t.Context(), "-", isNode, graphfile.Options{Stdin: strings.NewReader(text)})
		if got := strings.Join(ids, " "); err != nil || got != "1 2 9" {
			t.Errorf("%s: got %q and %v, want 1 2 9", name, got, err)
		}
	}
}
