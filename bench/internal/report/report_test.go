package report_test

import (
	"encoding/xml"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/cks-graph/cks/bench/internal/report"
)

func TestCSV(t *testing.T) {
	type inner struct {
		Share float64 `csv:"share"`
	}
	type record struct {
		Name string `csv:"name"`
		inner
		Given  bool `csv:"given"`
		Count  int  `csv:"count"`
		Hidden int
	}
	got := report.CSV([]record{{"a,b", inner{-1.0 / 3}, true, 12345678, 1}, {"=1+1", inner{math.NaN()}, false, 0, 1}})
	if want := "name,share,given,count\n\"a,b\",-0.333333,true,12345678\n'=1+1,,false,0\n"; string(got) != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestPivot(t *testing.T) {
	got := report.Pivot([]report.Cell{
		{Row: []string{"walk"}, Column: "g", Text: "1"},
		{Row: []string{"method"}, Column: "method", Text: "2"},
		{Row: []string{"walk"}, Column: "method", Text: "3"},
	}, "method")
	if want := (report.Table{{"method", "g", "method"}, {"walk", "1", "3"}, {"method", "-", "2"}}); !reflect.DeepEqual(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestRough(t *testing.T) {
	for x, want := range map[float64]string{0: "0", 0.01234: "0.012", 1.26: "1.3", 12.6: "13", 12345.6: "12346", math.NaN(): "-"} {
		if got := report.Rough(x); got != want {
			t.Errorf("Rough(%v) = %q, want %q", x, got, want)
		}
	}
}

func TestTextStaysText(t *testing.T) {
	const name = "<b>a|b</b>\x1b[0m\n*&"
	dir := t.TempDir()
	r, err := report.Create(dir, "Title")
	if err != nil {
		t.Fatal(err)
	}
	r.Table(report.Table{{"graph"}, {name}})
	f := report.Figure{Columns: 2, RowHeight: 150}
	for _, kind := range []report.Kind{report.Lines, report.Bars, report.Dots, report.Boxes} {
		for _, scale := range []report.Scale{report.FromZero, report.Share, report.Log} {
			for _, y := range []float64{0, 0.5, math.NaN()} {
				f.Add(report.Panel{Title: name, Kind: kind, Scale: scale}, report.Mark{Series: name, Label: name, Y: y, Low: y, Q1: y, Q3: y, High: y})
			}
		}
	}
	r.Plot("all", "Every kind", f)
	r.Plot("none", "Nothing", report.Figure{})
	page, err := r.Close()
	want := "# Title\n\n| graph |\n|---|\n" + `| \<b>a\|b\</b>\\x1b\[0m\\n\*\& |` + "\n\n![Every kind](plots/all.svg)\n"
	if err != nil || page != want {
		t.Errorf("page %q, %v; want %q", page, err, want)
	}

	svg, err := os.ReadFile(filepath.Join(dir, "plots", "all.svg"))
	if err != nil {
		t.Fatal(err)
	}
	var parsed struct {
		Texts []string `xml:"g>text"`
	}
	if err := xml.Unmarshal(svg, &parsed); err != nil || !slices.Contains(parsed.Texts, `<b>a|b</b>\x1b[0m\n*&`) {
		t.Errorf("the plot's texts are %q, %v", parsed.Texts, err)
	}
	if strings.Contains(string(svg), "NaN") || strings.Contains(string(svg), "Inf") {
		t.Error("the plot has a coordinate that is not a number")
	}
}
