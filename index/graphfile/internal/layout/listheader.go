package layout

import (
	"bytes"
	"slices"
	"strings"

	"github.com/cks-graph/cks/index/graphfile/internal/report"
	"github.com/cks-graph/cks/index/graphfile/internal/scan"
	"github.com/cks-graph/cks/index/graphfile/internal/table"
)

// TakeListHeader takes the header off a sample of lists, and returns the columns' names, or nil.
func (t *Sample) TakeListHeader(opts Options) []string {
	if opts.Header == HeaderNo || len(t.Rows) == 0 {
		return nil
	}
	if first := t.Rows[0].Fields; len(t.Rows) == 1 && t.Sep != ' ' && isLoneHeader(first) {
		return t.Take().Fields
	}
	for i := 0; i < min(len(t.Rows)-1, table.TopRows) && opts.Header == HeaderAuto && t.namesNoNode(i); i++ {
		if t.headsLists(i, opts) {
			for range i {
				t.Titles = append(t.Titles, t.Take().Line)
			}
			return t.Take().Fields
		}
		if len(t.Rows[i].Fields) > 1 && t.Sep != ' ' {
			break
		}
	}
	if opts.Header == HeaderYes || t.hasListHeader() {
		return t.Take().Fields
	}
	return nil
}

// headsLists judges a row whose first ids are in no other row.
func (t *Sample) headsLists(i int, opts Options) bool {
	own, below := t.Rows[i], t.Rows[i+1:]
	if len(own.Fields) < 2 || scan.IsNumeric(own.Fields[0]) || table.Most(50, below, looksLike(own)) {
		return false
	}
	_, numbered := numberedColumns(own.Fields)
	_, rank := namedPair(own.Fields)
	bracketed := func(r table.Row) bool { return table.IsBracketed([]byte(r.Field(len(own.Fields) - 1))) }
	return numbered || rank >= likelyPair || NamesColumns(own.Fields, opts.Columns) || !bracketed(own) && table.Most(90, below, bracketed) ||
		i == 0 && t.Sep != ' ' && usualNames(own.Fields) > 0 || usualNames(own.Fields) == len(own.Fields)
}

// DoubtListHeader fails for a first row that has not been taken for a header, if
// it is as wide as any and none of its words comes again, though the other rows' do.
func (t *Sample) DoubtListHeader(l Lists) error {
	if len(t.Rows) < 4 || !t.Complete || t.Sep == ' ' {
		return nil
	}
	first, below := t.Rows[0], t.Rows[1:]
	if len(first.Fields) < table.Widest(below) || len(first.Fields) <= 2 && l.Mark == 0 || knownShare(below, table.Values(below, 0), 1, l.Mark) == 0 ||
		slices.ContainsFunc(first.Fields, func(field string) bool {
			return scan.IsNumeric(field) || l.Mark != 0 && strings.IndexByte(field, l.Mark) >= 0 && l.Mark != ' ' || bytes.Contains(t.Text[first.End:], []byte(field))
		}) {
		return nil
	}
	return report.At(first.Line, "%s are in no other row, so this may be a header or a list; give --header yes or --header no", report.QuoteAll(first.Fields))
}

// hasListHeader reports whether words stand above lists of numbers.
func (t *Sample) hasListHeader() bool {
	return len(t.Rows) > 1 && table.AllFields(t.Rows[0], func(field string) bool { return !scan.IsNumeric(field) }) &&
		table.Most(100, t.Rows[1:], func(r table.Row) bool { return scan.IsNumeric(r.Field(0)) }) && t.namesNoNode(0)
}

// HasColons reports whether a colon follows the node in every row, as in "a: b, c".
func (t *Sample) HasColons() bool {
	return table.Most(100, t.Rows, func(r table.Row) bool { return strings.HasSuffix(r.Field(0), ":") }) ||
		t.Sep != ' ' && t.Sep != '\t' && len(table.Values(t.Rows, 0)) == len(t.Rows) &&
			table.Most(100, t.Rows, func(r table.Row) bool {
				return strings.Contains(r.Field(0)+" ", ": ") && !strings.Contains(r.Field(1), ": ")
			}) && slices.ContainsFunc(t.Rows, func(r table.Row) bool { return len(r.Fields) != len(t.Rows[0].Fields) })
}
