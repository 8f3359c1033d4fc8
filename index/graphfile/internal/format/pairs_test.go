package format

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"strconv"
	"strings"
	"testing"

	"github.com/cks-graph/cks/index/graphfile/internal/collect"
	"github.com/cks-graph/cks/index/graphfile/internal/report"
	"github.com/cks-graph/cks/index/graphfile/internal/sink"
	"github.com/cks-graph/cks/index/graphfile/internal/source"
	"github.com/cks-graph/cks/index/graphfile/internal/table"
)

// parseBothWays holds the fast path to the plain one.
func parseBothWays(t *testing.T, text string, variant uint8, nameless bool) {
	l := newPlan(table.Dialect{Sep: " \t,;"[variant%4], Marks: table.CommentMarks})
	l.Weight, l.attributes = []int{-1, 2, 3, -1}[variant/32%4], variant/32 == 3
	switch variant / 4 % 4 {
	case 1:
		l.ranges, l.Sep = [2]sink.Numbering{500, 900}, ' '
	case 2:
		l.header, l.width = []string{"1", "2"}, 2
	case 3:
		l.width = 3
	}
	var outcomes [2][]any
	for i := range outcomes {
		found := sink.Graph{Edges: collect.New(t.Context(), 1), SkipBadLines: variant&16 == 0}
		all := found.Open(&source.Stream{Account: &report.Account{}})
		all.Nameless = nameless
		p := &rowParser{Sink: all.Fork(), plan: l, splitter: l.splitter(), plainOnly: i == 0}
		bad := p.parseBlock(source.EndLine([]byte(text)), 1)
		all.Join(p.Sink)
		result, err := found.Edges.Finish()
		weights := fmt.Sprint(result.Weights) // in which NaN equals NaN
		result.Weights = nil
		outcomes[i] = []any{fmt.Sprint(bad, err), weights, p.rows, p.Skipped, p.Commented, p.Joined, p.Headers, p.Weightless, result}
	}
	if !reflect.DeepEqual(outcomes[0], outcomes[1]) {
		t.Fatalf("variant %d of %q:\nplain %v\nfast  %v", variant, text, outcomes[0], outcomes[1])
	}
}

func randomRows(rng *rand.Rand, sep string) string {
	odd := []string{
		"0", "00", "007", "-4", "+4", "1.0", "x", "1x", "\"5\"", "\"", "#", "{}", " ", "\t", ",", ";", "\r", "\n", "\x00", "\xb5", ":", "/",
		"0.0", "0.05", "-0.5", "0,5", "0e1", "-", ".", "0..", "{'weight': 0}", "{'weight': 2}", "99999999", "100000000", "2147483647", "2147483648", "4294967297", "9999999999", "18446744073709551617",
	}
	var text strings.Builder
	for range rng.IntN(60) {
		for field := range 2 + rng.IntN(3) {
			if field > 0 {
				text.WriteString(sep)
			}
			if field > 1 && rng.IntN(2) == 0 {
				text.WriteString(odd[rng.IntN(len(odd))])
			} else if rng.IntN(12) > 0 {
				text.WriteString(strconv.Itoa(rng.IntN(2 << rng.IntN(32))))
			}
			if rng.IntN(12) == 0 {
				text.WriteString(odd[rng.IntN(len(odd))])
			}
		}
		text.WriteString([]string{"\n", "\n", "\r\n"}[rng.IntN(3)])
	}
	return text.String()
}

func TestFastPathEqualsPlainPath(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for i := range 6144 {
		parseBothWays(t, randomRows(rng, " \t,;"[i%4:][:1]), uint8(i), i/256%2 == 0)
	}
}

func FuzzFastPath(f *testing.F) {
	rng := rand.New(rand.NewPCG(2, 2))
	for i := range 16 {
		f.Add(randomRows(rng, " \t,;"[i%4:][:1]), uint8(i), i/8 == 0)
	}
	f.Fuzz(parseBothWays)
}
