package graphfile_test

import (
	"bytes"
	"fmt"
	"strings"
	"testing"

	"github.com/parquet-go/parquet-go"

	"github.com/cks-graph/cks/index/graphfile"
)

func changesOf(t *testing.T, text string, kind graphfile.ChangeKind, columns ...string) string {
	c, err := graphfile.ReadChanges(t.Context(), "-", kind, graphfile.Options{Stdin: strings.NewReader(text), Columns: columns})
	if err != nil {
		return err.Error()
	}
	var rows []string
	for _, row := range c.Rows {
		rows = append(rows, map[bool]string{false: "+", true: "-"}[row.Remove]+c.IDs.At(row.U)+":"+c.IDs.At(row.V))
	}
	return strings.Join(rows, " ")
}

// logs holds one log in many layouts.
func logs(t *testing.T) []string {
	type row struct {
		Op     string `parquet:"op"`
		Source int64  `parquet:"source"`
		Target int64  `parquet:"target"`
	}
	var file bytes.Buffer
	if err := parquet.Write(&file, []row{{"add", 1, 2}, {"remove", 2, 3}, {"add", 3, 2}}); err != nil {
		t.Fatal(err)
	}
	return []string{
		"op,source,target\nadd,1,2\nremove,2,3\nadd,3,2\n",
		"source,target,action\n1,2,INSERT\n2,3,Delete\n3,2,insert",
		"u\tchange_type\tv\n1\t+\t2\n2\t-\t3\n3\t+\t2\n",
		"ts;from;to;what\r\n2030-01-01;1;2;added\r\n2030-01-01;2;3;removed\r\n2030-01-02;3;2;added\r\n",
		"# today\n+ 1 2\n- 2 3\n\n+ 3 2\n",
		"type,from,to\n+,1,2\n-,2,3\n+,3,2\n",
		"1 2 +\n2 3 -\n3 2 +\n",
		"1,2,add\n2,3,remove\n3,2,add\n",
		"add 1 2\nremove 2 3\nadd 3 2\n",
		"op,a,b\nadd,1,2\nop,a,b\n\"remove\",2,3\nadd,3,2\n",
		file.String(),
	}
}

func TestChangeLogs(t *testing.T) {
	for _, log := range logs(t) {
		if got, want := changesOf(t, log, graphfile.ChangeLog), "+1:2 -2:3 +3:2"; got != want {
			t.Errorf("%.70q: got %s, want %s", log, got, want)
		}
		_, err := graphfile.Read(t.Context(), []string{"-"}, graphfile.Options{Stdin: strings.NewReader(log), SkipBadLines: true})
		if err == nil || !strings.Contains(err.Error(), "cks-index update") {
			t.Errorf("%.70q as a graph: got %v", log, err)
		}
		if got := changesOf(t, log, graphfile.Removals); !strings.Contains(got, "adds an edge") {
			t.Errorf("%.70q as removals: got %s", log, got)
		}
	}
}

func TestSignsAreOperationsInWhatIsSaidToBeALog(t *testing.T) {
	if got, want := changesOf(t, "from,to,kind\na,b,+\nb,c,-\n", graphfile.ChangeLog), "+a:b -b:c"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestLongLogKeepsItsOrder(t *testing.T) {
	const rows = 200_000
	var log, want strings.Builder
	log.WriteString("source,target,op\n")
	for i := range rows {
		fmt.Fprintf(&log, "%d,%d,add\n", i%1000, i%997)
		fmt.Fprintf(&want, "+%d:%d ", i%1000, i%997)
	}
	log.WriteString("1,2,remove\n")
	if changesOf(t, log.String(), graphfile.ChangeLog) != want.String()+"-1:2" {
		t.Error("the rows differ")
	}
	if got := changesOf(t, log.String(), graphfile.Additions); !strings.Contains(got, fmt.Sprintf("line %d: \"remove\"", rows+2)) {
		t.Errorf("as additions: got %.100s", got)
	}
}

func TestWhatIsNoChangeLog(t *testing.T) {
	for _, c := range []struct{ text, columns, want string }{
		{"op,source,target\nadd,a,b\nadd,b,c\n", "", "+a:b +b:c"},
		{"source,target,sign\na,b,+\nb,c,-\n", "", "+a:b +b:c"},
		{"source,target,action\na,b,like\nb,c,reply\nb,c,-\n", "", "+a:b +b:c"},
		{"op,from,to\nI,a,b\nD,b,c\n", "", "line 3: \"D\" removes"},
		{"type,from,to\n+,a,b\n-,b,c\n", "from,to", "+a:b +b:c"},
		{"a b +\nb c -\n", "", "choose its endpoints with --columns"},
		{"a b +\nb c -\n", "1,2", "+a:b +b:c"},
		{"+ a b\n- b c\n", "2,3", "cks-index update"},
		{"source,target,action\na,b,create\na,b,create\nb,c,delete\n", "", "line 4: \"delete\" removes"},
		{"source,target,action\na,b,create\na,b,create\nb,c,delete\n", "1,2", "+a:b +b:c"},
		{"source,target,op\na,b,add\nb,c,remove\n", "1,2", "cks-index update"},
		{"source,target,op\na,b,add\nb,c,upsert\n", "", "line 3: the operation \"upsert\" is unknown"},
		{"user,action,day\na,add,1\nb,remove,2\n", "user,action", "+a:add +b:remove"},
	} {
		columns := strings.FieldsFunc(c.columns, func(r rune) bool { return r == ',' })
		if got := changesOf(t, c.text, graphfile.Additions, columns...); !strings.Contains(got, c.want) {
			t.Errorf("%q, columns %v: got %s, want %s", c.text, columns, got, c.want)
		}
	}
}
