package format

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cks-graph/cks/index/graphfile/internal/audit"
	"github.com/cks-graph/cks/index/graphfile/internal/layout"
	"github.com/cks-graph/cks/index/graphfile/internal/report"
	"github.com/cks-graph/cks/index/graphfile/internal/sink"
	"github.com/cks-graph/cks/index/graphfile/internal/source"
	"github.com/cks-graph/cks/index/graphfile/internal/table"
	"github.com/cks-graph/cks/internal/base/condition"
)

// reading is what a [Reader] is given.
type reading struct {
	in   *source.Stream
	out  *sink.Sink
	opts *Options
}

// Ops is shown the tables of edges, any of which may be a log of changes.
type Ops interface {
	// Column returns the column that says what to do with each edge, or -1. The
	// header is nil if there is none, and rows is a sample of the rest.
	Column(header []string, rows [][]string) int
	// Row is given every row of a table that has such a column, in order and on
	// one thread, before the edge is collected. Its error ends the reading.
	Row(u, v, op, weight []byte) error
}

// roles is what the columns of a table of edges hold, be it text or not.
type roles struct {
	layout.Choice
	// op is the column for ops, which is nil if there is none.
	op  int
	ops Ops
	// keep holds the tests of a row.
	keep []condition.Test
	// audited is the table as it is audited, once it has been read.
	audited *audit.Table
}

// chooseRoles chooses the columns, and tells the account and the sink of them.
func (f reading) chooseRoles(names []string, rows []table.Row, unit string) (r roles, err error) {
	f.show(names, rows, nil)
	if r.op = layout.NoColumn; f.opts.Ops != nil {
		if column := f.opts.Ops.Column(names, table.FieldsOf(rows)); column >= 0 {
			r.op, r.ops = column, f.opts.Ops
		}
	}
	if r.Choice, err = f.choose(names, rows, r.op); err != nil {
		return r, err
	}
	if slices.Contains(r.Ends[:], r.op) {
		r.op, r.ops = layout.NoColumn, nil
	}
	if r.keep, err = f.bindKeep(names, rows); err != nil {
		return r, err
	}
	if f.opts.Project != "" {
		f.out.Project(sink.First)
		f.in.Note("projected on column %s", report.Quote(layout.ColumnName(r.Ends[0], names)))
	}
	r.audited = f.account(names, rows, &r, unit)
	if r.Nodes != nil && slices.ContainsFunc(rows, func(row table.Row) bool { return row.Field(r.Ends[0]) == "" }) {
		f.in.Note("rows of nodes read for their names")
	}
	return r, nil
}

// chosen is the choice for a table with a full sample.
type chosen struct {
	layout.Choice
	names     []string
	width, op int
}

// choose weighs the evidence once for all the numbered parts of a large table.
func (f reading) choose(names []string, rows []table.Row, op int) (layout.Choice, error) {
	width := table.Widest(rows)
	if c := f.opts.chosen; c != nil && f.in.Role == source.Alone && f.in.Within != "" && c.width == width && c.op == op && slices.Equal(c.names, names) {
		return c.Choice, nil
	}
	choice, err := layout.Choose(names, rows, op, f.opts.Options)
	if f.opts.chosen = nil; err == nil && 2*len(rows) > table.SampleRows && f.in.Role == source.Alone && f.in.Within != "" {
		f.opts.chosen = &chosen{choice, names, width, op}
	}
	return choice, err
}

// labels takes a row that describes a node, and reports whether it is one.
func (r *roles) labels(out *sink.Sink, fields [][]byte) bool {
	if r.Nodes == nil || len(cell(fields, r.Ends[0]))+len(cell(fields, r.Ends[1])) > 0 || len(cell(fields, r.Nodes.ID)) == 0 {
		return false
	}
	out.Label(fields[r.Nodes.ID], cell(fields, r.Nodes.Name))
	return true
}

// edge takes one row, whose weight may be in no column.
func (r *roles) edge(out *sink.Sink, fields [][]byte, weight []byte) (err error) {
	if r.keep != nil {
		if keeps, err := out.Keeps(r.keep, func(i int) []byte { return cell(fields, r.keep[i].Column) }); !keeps {
			return err
		}
	}
	u, v := cell(fields, r.Ends[0]), cell(fields, r.Ends[1])
	if r.ops != nil {
		if u, err = out.Clean(u, 0); err != nil {
			return err
		}
		if v, err = out.Clean(v, 1); err != nil {
			return err
		}
		if err := r.ops.Row(u, v, cell(fields, r.op), weight); err != nil {
			return &report.LineError{Line: out.Line, Cause: err}
		}
	}
	return out.Weighted(u, v, weight)
}

// projectSide serves --project where the edges have two ends and no columns,
// as in a matrix. names holds what a header calls the two, if anything.
func (f reading) projectSide(names ...string) (sink.Side, error) {
	var side sink.Side
	switch given := strings.ToLower(f.opts.Project); {
	case given == "":
		return 0, nil
	case given == "1" || given == "rows" || len(names) > 0 && strings.EqualFold(names[0], given):
		side = sink.First
	case given == "2" || given == "columns" || len(names) > 1 && strings.EqualFold(names[1], given):
		side = sink.Second
	default:
		return 0, fmt.Errorf("--project takes 1 here for what the rows stand for, or 2 for the other side, not %s", report.Quote(f.opts.Project))
	}
	f.out.Project(side)
	f.in.Note("projected on side %d", side)
	return side, nil
}

// projectAdvice follows the news that a file has two modes.
const projectAdvice = "give --project 1 to join the rows that share a column, or --project 2 for the reverse"
