package render_test

import (
	"encoding/csv"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/cks-graph/cks/query/render"
)

func TestAppendCell(t *testing.T) {
	for _, c := range []struct{ text, defused, raw string }{
		{"", "", ""},
		{"a1", "a1", "a1"},
		{"-5", "-5", "-5"},
		{"+4.5e-3", "+4.5e-3", "+4.5e-3"},
		{"a-b=c", "a-b=c", "a-b=c"},
		{"'t Hooft", "'t Hooft", "'t Hooft"},
		{"Smith, J", `"Smith, J"`, `"Smith, J"`},
		{`5" nail`, `"5"" nail"`, `"5"" nail"`},
		{"a\r\nb", "\"a\r\nb\"", "\"a\r\nb\""},
		{"=1+1", "'=1+1", "=1+1"},
		{"'=1+1", "''=1+1", "'=1+1"},
		{"-1+1", "'-1+1", "-1+1"},
		{"-1e", "'-1e", "-1e"},
		{"-Inf", "'-Inf", "-Inf"},
		{"-", "'-", "-"},
		{"@home", "'@home", "@home"},
		{"＝A1", "'＝A1", "＝A1"},
		{" =A1", "' =A1", `" =A1"`},
		{"\tx", "\"'\tx\"", "\"\tx\""},
		{"=SUM(1,2)", `"'=SUM(1,2)"`, `"=SUM(1,2)"`},
	} {
		if got := string(render.AppendCell(nil, c.text, false)); got != c.defused {
			t.Errorf("cell of %q = %s, want %s", c.text, got, c.defused)
		}
		if got := string(render.AppendCell(nil, c.text, true)); got != c.raw {
			t.Errorf("raw cell of %q = %s, want %s", c.text, got, c.raw)
		}
	}
}

func TestAppendListDefuses(t *testing.T) {
	if got, want := string(render.AppendList(nil, []string{"=A1", "b"}, false)), `"'=A1;b"`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestListsSurviveACSVReader(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		items := rapid.SliceOfN(awkwardText(), 1, 4).Draw(t, "items")
		line := render.AppendList([]byte("first,"), items, true)
		record, err := csv.NewReader(strings.NewReader(string(line))).Read()
		if err != nil || len(record) != 2 {
			t.Fatalf("%q reads as %q, %v", line, record, err)
		}
		list := csv.NewReader(strings.NewReader(record[1]))
		list.Comma = ';'
		if got, err := list.Read(); err != nil || !slices.Equal(got, items) {
			t.Fatalf("%q reads as %q, %v", record[1], got, err)
		}
	})
}
