package format

import (
	"errors"
	"fmt"

	"github.com/cks-graph/cks/index/graphfile/internal/layout"
	"github.com/cks-graph/cks/index/graphfile/internal/report"
	"github.com/cks-graph/cks/index/graphfile/internal/sink"
	"github.com/cks-graph/cks/index/graphfile/internal/source"
	"github.com/cks-graph/cks/index/graphfile/internal/table"
)

// readRecords reads the edges of a table that is not text.
func readRecords(in *source.Stream, out *sink.Sink, opts *Options, t table.Reader) error {
	names := t.Columns()
	rows, err := t.Sample()
	if err != nil {
		return err
	}
	width := max(len(names), table.Widest(rows))
	if width < 2 {
		return fmt.Errorf("an edge needs two columns of plain values, and the table has %d", width)
	}
	columns, err := layout.Endpoints(names, rows, opts.Options)
	if err != nil {
		return err
	}
	if last := max(columns[0], columns[1]); last >= width {
		return fmt.Errorf("--columns asks for column %d, but the columns are %s", last+1, report.QuoteAll(names))
	}
	in.Columns = layout.ColumnNames(columns, names)
	return t.Each(columns[:], func(row int64, cells [][]byte) error {
		out.Line = row
		if err := out.Reject(out.Edge(cells[0], cells[1])); err != nil {
			return fmt.Errorf("row %d: %w", row, errors.Unwrap(err))
		}
		return nil
	})
}
