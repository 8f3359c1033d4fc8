package graphfile_test

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/parquet-go/parquet-go"
	parquetformat "github.com/parquet-go/parquet-go/format"

	"github.com/cks-graph/cks/index/graphfile"
)

func (s society) nodes() (ids []string) {
	for _, e := range s.edges {
		ids = append(ids, e[0])
	}
	slices.Sort(ids)
	return slices.Compact(ids)
}

func (s society) joins(u, v string) bool {
	return slices.Contains(s.edges, [2]string{u, v}) || slices.Contains(s.edges, [2]string{v, u})
}

// dyads writes a row for every pair, which ends in no or yes.
func (s society) dyads(header, no, yes string) string {
	text, ids := header, s.nodes()
	for i, u := range ids {
		for _, v := range ids[:i] {
			text += fmt.Sprintf("%s,%s,%d,%s\n", u, v, 20+s.rng.IntN(40), map[bool]string{false: no, true: yes}[s.joins(u, v)])
		}
	}
	return strings.ReplaceAll(text, ",", s.sep)
}

// outcome reads text, and returns the graph and all that was said of it.
func outcome(t *testing.T, text, flags string) (graph, said string, refused bool) {
	in, err := readString(t, text, flagged(t, flags))
	if err != nil {
		return "", err.Error(), true
	}
	return describe(in), strings.Join(in.Warnings, "\n"), false
}

func TestUnexplainedEvidenceNamesItsFlag(t *testing.T) {
	const edges = "source,target,weight\n"
	for _, c := range []struct {
		name, flags string
		refused     bool
		write       func(s society) string
	}{
		{"0 and 1", "--min-weight 1 --weight seen", false, func(s society) string { return s.dyads("from,to,gap,seen\n", "0", "1") }},
		{"yes and no", "--min-weight 1 --weight met", false, func(s society) string { return s.dyads("from,to,gap,met\n", "No", "Yes") }},
		{"counts", "--min-weight 1 --weight calls", false, func(s society) string { return s.dyads("from,to,gap,calls\n", "0", "7") }},
		{"a mark or nothing", `--keep mark!=""`, false, func(s society) string { return s.dyads("from,to,gap,mark\n", "", "x") }},
		{"a few pairs without a tie", "--min-weight 1 --weight is_friend", false, func(s society) string {
			return s.rows("from,to,is_friend\n", "U,V,true") + strings.Join([]string{s.edges[0][0], s.edges[0][0], "false\n"}, s.sep)
		}},
		{"totals", "--keep source!=Total", true, func(s society) string { return s.rows(edges, "U,V,1") + s.row("Total", "x", len(s.edges)) }},
		{"totals in any language", "--keep source!=Yhteensä", true, func(s society) string { return s.rows(edges, "U,V,2") + s.row("Yhteensä", "x", 2*len(s.edges)) }},
		{"totals first", "--keep target!=All", true, func(s society) string { return s.rows(edges+"Sum,All,0\n", "U,V,1") }},
		{"totals below the sample", "--keep source!=TOTAL:", true, func(s society) string {
			return s.rows(edges, "U,V,1") + strings.Repeat(s.rows("", "U,V,1"), 50) + s.row("TOTAL:", "x", 51*len(s.edges))
		}},
	} {
		t.Run(c.name, func(t *testing.T) {
			for seed := range uint64(12) {
				s := newSociety(seed)
				want, _, _ := outcome(t, s.rows("", "U,V"), "--header no")
				text := c.write(s)
				if _, said, refused := outcome(t, text, ""); refused != c.refused || !strings.Contains(strings.ReplaceAll(said, "'", ""), c.flags) {
					t.Fatalf("seed %d: it says %q and refuses: %v; want %s", seed, said, refused, c.flags)
				}
				if got, said, _ := outcome(t, text, c.flags); got != want || said != "" {
					t.Fatalf("seed %d: %s gives another graph, or says %q", seed, c.flags, said)
				}
			}
		})
	}
}

func (s society) row(u, v string, weight int) string {
	return strings.Join([]string{u, v, strconv.Itoa(weight)}, s.sep) + "\n"
}

func TestPlainTablesRaiseNoDoubt(t *testing.T) {
	for seed := range uint64(30) {
		s := newSociety(seed)
		for _, text := range []string{
			s.rows("from,to,weight,year\n", "U,V,L,2001") + s.row(s.edges[0][0], s.edges[0][0]+"99", 1),
			s.rows("from,to,mutual\n", "U,V,1") + s.rows("", "V,U,0"),
			s.rows("", "U,V,T") + s.row(s.edges[0][0]+"777", s.edges[0][1]+"777", 60000),
		} {
			if _, said, _ := outcome(t, text, ""); said != "" {
				t.Fatalf("seed %d: it says %q of %.80q", seed, said, text)
			}
		}
	}
	runExamples(t, []example{
		{name: "a firm called Total", text: "from,to\nShell,BP\nBP,Eni\nEni,Shell\nShell,Exxon\nTotal,BP\n", want: "BP-Eni BP-Shell BP-Total Eni-Shell Exxon-Shell"},
		{name: "totals, as told", text: "from,to\na,b\nSum,All\n", opts: columns("from", "to"), want: "All-Sum a-b", says: "line 3: \"Sum\" and \"All\" seem to be a row of totals"},
		{name: "a matrix with margins", text: ",a,b,c,All\na,0,1,1,2\nb,1,0,1,2\nc,1,1,0,2\nAll,2,2,2,6\n", want: `!"All", seems to hold totals`},
	})
}

func TestTablesAreJudgedTogether(t *testing.T) {
	type part struct {
		Friend string `parquet:"friend"`
		Visits int    `parquet:"visits"`
	}
	for seed := range uint64(8) {
		s := newSociety(seed)
		want, _, _ := outcome(t, s.rows("", "U,V"), "--header no")
		parts, folder := t.TempDir(), t.TempDir()
		for _, u := range s.nodes() {
			var rows []part
			for _, e := range slices.DeleteFunc(slices.Clone(s.edges), func(e [2]string) bool { return e[0] != u }) {
				rows = append(rows, part{e[1], 100 + s.rng.IntN(50)})
			}
			writeFile(t, parts, "user="+u+"/part-0.parquet", parquetOf(rows...))
		}
		example{want: "!--columns friend,user"}.check(t, parts)
		example{opts: columns("friend", "user"), want: want}.check(t, parts)

		writeFile(t, folder, "mails.csv", s.rows("from,to\n", "U,V"))
		staff := writeFile(t, folder, "staff.csv", s.lists("badge,floor\n", func(node string, _ []string) string { return node + s.sep + strconv.Itoa(s.rng.IntN(3)) }))
		example{want: `!staff.csv: it has each value of the column "badge" once`}.check(t, folder)
		example{opts: graphfile.Options{NodesFile: staff}, want: want}.check(t, folder)
	}
}

func TestListsAndMatricesInRecords(t *testing.T) {
	type lists struct {
		Pals []string `parquet:"pals,list"`
		Who  string   `parquet:"who"`
		Age  int      `parquet:"age"`
	}
	type matrixRow struct {
		A     float64 `parquet:"a"`
		B     float64 `parquet:"b"`
		C     float64 `parquet:"c"`
		Label string  `parquet:"__index_level_0__"`
	}
	pals := parquetOf(lists{[]string{"b", `c', "\`}, "a", 30}, lists{nil, "d", 31}, lists{[]string{"a"}, "b", 32})
	runExamples(t, []example{
		{name: "lists", text: pals, want: "!--format adjlist"},
		{name: "lists, as told", text: pals, opts: format(graphfile.AdjacencyList), want: `a-b a-c', "\ d`},
		{name: "a list for an endpoint", text: pals, opts: columns("who", "pals"), want: `!the column "pals" holds lists`},
		{name: "a matrix", text: parquetOf(matrixRow{1, 0, 2, "b"}, matrixRow{0, 1, 0, "a"}, matrixRow{0, 2, 0, "c"}), want: "a-b b-c", says: "read as matrix"},
		{name: "split", text: `{"columns":["a","b","c"],"index":["b","a","c"],"data":[[1,0,1],[0,1,0],[0,1,0]]}`, want: "a-b b-c"},
		{name: "records", text: `[{"7":0,"8":1,"9":null},{"7":1,"8":0,"9":null},{"7":null,"8":null,"9":null}]`, want: "7-8 9"},
		{name: "three weighted edges", text: `[{"a":1,"b":2,"c":5},{"a":2,"b":3,"c":5},{"a":3,"b":1,"c":5}]`, want: numbered},
	})
}

func TestHalfPrecision(t *testing.T) {
	var file strings.Builder
	half := parquet.Leaf(halfType{parquet.FixedLenByteArrayType(2)})
	w := parquet.NewWriter(&file, parquet.NewSchema("t", parquet.Group{"source": half, "target": half, "weight": half}))
	var row parquet.Row
	for c, bits := range []string{"\x00\x3c", "\x00\x68", "\x00\xb4"} {
		row = append(row, parquet.FixedLenByteArrayValue([]byte(bits)).Level(0, 0, c))
	}
	if _, err := w.WriteRows([]parquet.Row{row}); err != nil || w.Close() != nil {
		t.Fatal(err)
	}
	if in, err := readString(t, file.String(), graphfile.Options{}); err != nil || describe(in) != "1-2048" || in.Weights.Of(0, 1) != -0.25 {
		t.Errorf("got %q and %v, want 1-2048 with the weight -0.25", describe(in)+fmt.Sprint(in.Warnings), err)
	}
}

type halfType struct{ parquet.Type }

func (halfType) LogicalType() *parquetformat.LogicalType {
	return &parquetformat.LogicalType{Value: &parquetformat.Float16Type{}}
}

func TestIDsThatAreNotWhatTheySeem(t *testing.T) {
	const twice, rounded = "one node spelled twice", "seem to have been rounded"
	type single struct{ Source, Target float32 }
	type whole struct{ Source, Target int64 }
	for _, c := range []struct{ text, says string }{
		{"from,to\nAnn Lee,x\nAnn\u00a0Lee,y\n", twice},
		{"from,to\nAnn\u2009Lee,x\nAnn  Lee,y\n", twice},
		{"from,to\nO’Neil,x\nO'Neil,y\n", twice},
		{"from,to\nann.,x\nann,y\n", twice},
		{"from,to\nＡＢ,x\nAb,y\n", twice},
		{"from;to\n1.209;7\n1209;8\n", twice},
		{"from;to\n1 209 000;7\n1,209,000.00;8\n", twice},
		{"from;to\n1.000;7\n1;8\n", twice},
		{"from,to\n1.2.3,1.23\n123,12.3\nAnn Lee,AnnLee\n", ""},
		{"from,to\n1.23457E+17,1.23458E+17\n5,1.3E+17\n", rounded},
		{"from,to\n1234567890123456800,1234567890123457000\n5,1234567890123457300\n", rounded},
		{"from,to\n1234567890123456800,1234567890123457000\n5,1234567890123457301\n", ""},
		{parquetOf(single{20000001, 20000003}), rounded},
		{parquetOf(whole{20000001, 20000002}), ""},
		{"from,to\n1@x.org,2@x.org\n3@x.org,4@x.org\n5@x.org,list@x.org\n", ""},
	} {
		if _, said, refused := outcome(t, c.text, ""); refused || !strings.Contains(said, c.says) || c.says == "" && said != "" {
			t.Errorf("%.80q: it says %q, want %q", c.text, said, c.says)
		}
	}
}
