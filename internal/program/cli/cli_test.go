package cli

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/cks-graph/cks/index"
	"github.com/cks-graph/cks/index/graphfile"
)

func TestNumbersAreDecimal(t *testing.T) {
	var n int
	var x float64
	whole, decimal := Int(&n, 1, 100), Float(&x, 0, 100)
	if err := errors.Join(whole.Set("010"), decimal.Set("2.5e1")); err != nil || n != 10 || x != 25 {
		t.Errorf("got %d, %g, %v; want 10 and 25", n, x, err)
	}
	for _, text := range []string{"", "0x10", "1_0", "0b1", " 1", "101", "-1", "NaN", "Inf", "0x1p2", "1e999", "ten"} {
		if whole.Set(text) == nil || decimal.Set(text) == nil {
			t.Errorf("%q was accepted", text)
		}
	}
}

func TestChoice(t *testing.T) {
	level := index.Exact
	flag := Choice(&level, index.Exact, index.Bounds)
	if err := flag.Set("Bounds"); err != nil || level != index.Bounds {
		t.Errorf("got %q, %v", level, err)
	}
	if err := flag.Set("full"); err == nil || !strings.Contains(err.Error(), "exact, bounds") {
		t.Errorf("got %v, want the choices", err)
	}
}

func TestInputFlags(t *testing.T) {
	var options graphfile.Options
	flags := NewFlagSet("test")
	own := InputFlags(flags, &options)
	if err := flags.Parse([]string{"--columns", `"Smith, J", peer`, "--header=no"}); err != nil {
		t.Fatal(err)
	}
	if !slices.Equal(options.Columns, []string{"Smith, J", "peer"}) || options.Header != graphfile.HeaderNo || !own.Changed("header") {
		t.Errorf("got %+v", options)
	}
	for _, columns := range []string{"", "a", "a,", "a,b,c"} {
		if flags.Set("columns", columns) == nil {
			t.Errorf("--columns %q was accepted", columns)
		}
	}
	for _, format := range graphfile.Formats() {
		if !strings.Contains(InputHelp, " "+string(format)) {
			t.Errorf("the help lacks the format %s", format)
		}
	}
}

func TestProgress(t *testing.T) {
	show := func(p *Progress) {
		p.Read(10, 0)
		p.Build(index.PhaseSupports, 0, 0)
		p.Write(0, 4)
		p.Write(4, 4)
		p.Close()
		p.Update("late", 1, 2)
	}
	var plain, quiet, bars bytes.Buffer
	show(NewProgress(&plain, false))
	show(NewProgress(&quiet, true))
	show(&Progress{out: &bars, terminal: true})
	if want := "reading...\ncounting triangles...\nwriting...\n"; plain.String() != want || quiet.Len() > 0 {
		t.Errorf("got %q, and %q when quiet; want %q", &plain, &quiet, want)
	}
	if got := bars.String(); !strings.Contains(got, "100%") || !strings.HasSuffix(got, "\r\x1b[K") || strings.Contains(got, "\n") {
		t.Errorf("a terminal got %q, want a full bar that is then erased", got)
	}
}

func TestReportIsOneLine(t *testing.T) {
	var out bytes.Buffer
	Report(&out, "cks", errors.New("a\nb\x1b[2J"))
	Report(&out, "cks", fmt.Errorf("writing: %w", context.Canceled))
	if got := out.String(); strings.Count(got, "\n") != 2 || strings.Contains(got, "\x1b") || !strings.HasSuffix(got, "cks: interrupted\n") {
		t.Errorf("got %q", got)
	}
}
