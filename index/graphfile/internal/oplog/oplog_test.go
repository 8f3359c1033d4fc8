package oplog

import (
	"strings"
	"testing"
)

func TestParse(t *testing.T) {
	for want, words := range map[Op]string{
		Add:     "add,ADD, Insert ,+,inserted",
		Remove:  "remove,Delete,-,REMOVED,del",
		Unknown: ",adds,update,--,+1,insertions,ädd",
	} {
		for word := range strings.SplitSeq(words, ",") {
			if got := Parse([]byte(word)); got != want {
				t.Errorf("%q is operation %d, want %d", word, got, want)
			}
		}
	}
}

func TestColumn(t *testing.T) {
	for _, c := range []struct {
		header, rows string
		column       int
		evidence     Evidence
	}{
		{"op,a,b", "add,1,2 remove,2,3", 0, Named},
		{"a,b,_Change_Type", "1,2,+ 2,3,remvoe", 2, Named},
		{"a,b,action", "", 2, Named},
		{"a,b,action", "1,2,like 1,3,like 2,3,delete", 2, NameOnly},
		{"a,b,action,kind", "1,2,like,add 2,3,like,delete", 3, Spelled},
		{"", "1,2,add 2,3,remove 3,4,remvoe", 2, Spelled},
		{"", "+,1,2 -,2,3", 0, Signs},
		{"a,b,sign", "1,2,+ 2,3,-", 2, Faint},
		{"", "1,2,- 2,3,0.5", 2, Faint},
		{"", "add,remove remove,delete", -1, None},
		{"a,b,weight", "1,2,3", -1, None},
	} {
		var header []string
		if c.header != "" {
			header = strings.Split(c.header, ",")
		}
		var rows [][]string
		for row := range strings.FieldsSeq(c.rows) {
			rows = append(rows, strings.Split(row, ","))
		}
		if column, evidence := Column(header, rows); column != c.column || evidence != c.evidence {
			t.Errorf("%s / %s: got column %d by evidence %d, want %d by %d", c.header, c.rows, column, evidence, c.column, c.evidence)
		}
	}
}
