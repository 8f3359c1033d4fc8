package format

import (
	"fmt"
	"slices"

	"github.com/cks-graph/cks/index/graphfile/internal/layout"
	"github.com/cks-graph/cks/index/graphfile/internal/report"
	"github.com/cks-graph/cks/index/graphfile/internal/table"
)

// readTransposed reads a row of sources, a row of targets and perhaps a row of
// weights, as PyTorch Geometric keeps its edges. Each row may have a label, and
// pandas' header may be above them.
func (f textTable) readTransposed(t *layout.Sample) error {
	if _, err := f.projectSide(); err != nil {
		return err
	}
	rows, lines, err := f.longRows(t.Dialect)
	if err != nil || len(rows) == 0 {
		return err
	}
	f.in.Header = layout.HeaderNo
	labelled := false
	if f.opts.Header == layout.HeaderYes || f.opts.Header == layout.HeaderAuto && len(rows) > 2 && layout.IsPositions(rows[0]) {
		f.in.Header, labelled, rows, lines = layout.HeaderYes, len(rows[0][0]) == 0, rows[1:], lines[1:]
	}
	if len(rows) < 2 || len(rows) > 3 {
		return fmt.Errorf("--format columns takes a row of sources, a row of targets and perhaps one of weights, and there %s", [...]string{"are none", "is one", 4: "are more"}[len(rows)])
	}
	for i, row := range rows {
		if len(row) != len(rows[0]) {
			return report.At(lines[i], "the row has %s and the first has %d; the file may be truncated", report.Counted(len(row), "field"), len(rows[0]))
		}
	}
	start := 0
	if labelled || len(rows[0]) > 1 && layout.AreRowLabels(string(rows[0][0]), string(rows[1][0]), string(rows[0][1])) {
		start = 1
		f.in.Note("the rows' labels passed over")
	}
	if f.out.Line = lines[0]; len(rows) == 3 {
		f.out.Nameless = start == 0 || layout.Key(string(rows[2][0])) != "weight"
	}
	for i := start; i < len(rows[0]); i++ {
		var weight []byte
		if len(rows) == 3 {
			weight = rows[2][i]
		}
		if err := f.out.Weighted(rows[0][i], rows[1][i], weight); err != nil {
			if err = f.out.Reject(fmt.Errorf("field %d: %w", i+1, err)); err != nil {
				return err
			}
		}
	}
	return nil
}

// longRows returns the fields and the line of each row. It stops at more rows
// than the format can have.
func (f textTable) longRows(d table.Dialect) (rows [][][]byte, lines []int64, err error) {
	const most = 4
	err = f.in.EachLine(report.MaxList, func(text []byte) error {
		s := table.Splitter{Dialect: d}
		switch _, err := s.Split(slices.Concat(text, []byte{'\n'})); {
		case err != nil:
			return &report.LineError{Line: f.in.Line, Cause: err}
		case len(s.Fields) > 0 && len(rows) == most:
			return report.At(f.in.Line, "--format columns takes a row of sources, a row of targets and perhaps one of weights, and there are more")
		case len(s.Fields) > 0:
			rows, lines = append(rows, s.Fields), append(lines, f.in.Line)
		}
		return nil
	})
	return rows, lines, err
}
