package format

import (
	"fmt"
	"maps"
	"slices"

	"github.com/cks-graph/cks/index/graphfile/internal/layout"
	"github.com/cks-graph/cks/index/graphfile/internal/report"
	"github.com/cks-graph/cks/index/graphfile/internal/table"
	"github.com/cks-graph/cks/internal/base/condition"
)

// bindKeep finds the columns that --keep tests, given a table's names, which may
// be nil, and a sample of its rows.
func (f reading) bindKeep(names []string, rows []table.Row) ([]condition.Test, error) {
	if len(f.opts.Keep) == 0 {
		return nil, nil
	}
	tests, err := condition.Bind(f.opts.Keep, func(name string) (int, error) {
		column, err := layout.GivenColumn("--keep", name, names)
		if width := max(len(names), table.Widest(rows)); err == nil && len(rows) > 0 && column >= width {
			err = fmt.Errorf("--keep names column %d, but the rows have %s", column+1, report.Counted(width, "field"))
		}
		return column, err
	})
	var seen []string
	for _, t := range tests {
		seen = append(seen, fmt.Sprintf("column %s %s", report.Quote(layout.ColumnName(t.Column, names)), someValues(rows, t.Column)))
	}
	f.out.KeepBy(seen)
	return tests, err
}

func someValues(rows []table.Row, column int) string {
	values := slices.SortedFunc(maps.Keys(table.Values(rows, column)), func(a, b string) int {
		return condition.Compare(condition.Read(a), condition.Read(b))
	})
	if len(values) == 0 {
		return "is empty in the first rows"
	}
	return "has in its first rows " + report.QuoteAll(values)
}
