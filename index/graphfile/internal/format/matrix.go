package format

import (
	"errors"
	"fmt"
	"strconv"

	"github.com/cks-graph/cks/index/graphfile/internal/layout"
	"github.com/cks-graph/cks/index/graphfile/internal/report"
	"github.com/cks-graph/cks/index/graphfile/internal/scan"
	"github.com/cks-graph/cks/index/graphfile/internal/sink"
	"github.com/cks-graph/cks/index/graphfile/internal/table"
)

// readMatrix reads a dense matrix, in which a cell other than 0 is an edge.
// Nodes without labels are numbered from 0.
func (f textTable) readMatrix(t *layout.Sample) error {
	s, m := f.out, t.MatrixLayout()
	if f.opts.Project != "" {
		m = t.IncidenceLayout()
	}
	if m.Header == nil && f.opts.cells && f.opts.Header == layout.HeaderYes && len(t.Rows) > 0 { // names that are numbers
		m.Header = t.Rows[0].Fields
	}
	if last := len(m.Header) - 1; last > 0 && layout.IsTotal(m.Header[last]) {
		err := fmt.Errorf("the last column, %s, seems to hold totals; remove it and its row, or give --format matrix if it is a node", report.Quote(m.Header[last]))
		if f.opts.Format == nil {
			return err
		}
		f.in.Warn("%v", err)
	}
	var corner []string
	if m.RowLabels && m.Header != nil && len(t.Rows[0].Fields) > m.Size {
		corner = t.Rows[0].Fields[:1]
	}
	side, err := f.projectSide(corner...)
	if err != nil {
		return err
	}
	var ids [][]byte
	for c := range m.Size {
		if m.Header != nil {
			ids = append(ids, []byte(m.Header[c]))
		} else {
			ids = append(ids, strconv.AppendInt(nil, int64(c), 10))
		}
	}
	if f.in.Header = layout.HeaderNo; m.Header == nil {
		f.in.Note("nodes numbered from 0")
	} else {
		f.in.Header = layout.HeaderYes
		t.Take()
		f.in.Skip(t.End)
	}
	splitter, rows := table.Splitter{Dialect: t.Dialect}, 0
	var line []byte
	for _, id := range ids {
		if side == sink.Second && err == nil {
			err = s.Node(id, nil)
		}
	}
	if err != nil {
		return err
	}
	err = s.EachLine(report.MaxList, func(text []byte) error {
		line = append(append(line[:0], text...), '\n')
		if _, err := splitter.Split(line); err != nil || len(splitter.Fields) == 0 {
			return err
		}
		if rows++; rows > m.Size && side == 0 {
			return report.At(s.Line, "the matrix has %d columns and more rows; an adjacency matrix is square, and for two kinds of thing %s", m.Size, projectAdvice)
		}
		if m.RowLabels {
			return matrixRow(s, side, splitter.Fields[0], splitter.Fields[1:], ids)
		}
		if side == 0 {
			return matrixRow(s, side, ids[rows-1], splitter.Fields, ids)
		}
		return matrixRow(s, side, strconv.AppendInt(nil, int64(rows-1), 10), splitter.Fields, ids)
	})
	if err == nil && rows < m.Size && side == 0 {
		return fmt.Errorf("the matrix has %d columns and %s; an adjacency matrix is square, so the file may be truncated; for two kinds of thing %s",
			m.Size, report.Counted(rows, "row"), projectAdvice)
	}
	return err
}

func matrixRow(s *sink.Sink, side sink.Side, id []byte, cells, ids [][]byte) error {
	if len(cells) > len(ids) {
		return errors.New("the row has more cells than the matrix has columns")
	}
	for _, cell := range cells {
		if _, err := scan.IsZero(cell); err != nil {
			return err
		}
	}
	var err error
	if side != sink.Second {
		err = s.Node(id, nil)
	}
	for c, cell := range cells {
		if zero, _ := scan.IsZero(cell); !zero && err == nil {
			err = s.Weighted(id, ids[c], cell)
		}
	}
	return err
}
