package format

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"

	"github.com/cks-graph/cks/index/graphfile/internal/layout"
	"github.com/cks-graph/cks/index/graphfile/internal/report"
	"github.com/cks-graph/cks/index/graphfile/internal/source"
	"github.com/cks-graph/cks/index/graphfile/internal/table"
)

// records is the reading of a table that is not text.
type records struct {
	reading
	table table.Reader
	// lists counts the last columns, whose type says that they hold lists.
	lists int
	names []string
	rows  []table.Row
}

// read reads the table's edges, or its names if it is a table of nodes beside others.
func (r records) read() (err error) {
	r.names = r.table.Columns()
	if r.rows, err = r.table.Sample(); err != nil {
		return err
	}
	plain := r.withoutLists()
	if r.opts.IsNode != nil {
		return plain.readNodes(layout.GivenNodeTable(plain.names, plain.rows, r.opts.IsNode))
	}
	labels, isMatrix := layout.MatrixLabels(plain.names, plain.rows, r.opts.Index)
	if nodes, ok := r.nodeTable(plain.names, plain.rows); ok && !isMatrix {
		return plain.readNodes(nodes)
	}
	switch width := r.width(); {
	case r.in.Role == source.Spare:
		return source.ErrPassedOver
	case width < 2:
		return fmt.Errorf("an edge needs two columns of plain values, and the table has %d", width)
	case r.opts.isGiven(layout.AdjacencyList):
		return r.readLists()
	case r.opts.isGiven(layout.AdjacencyMatrix), isMatrix && !isShape(r.opts.Format) && len(r.opts.Columns) == 0:
		return plain.readMatrix(labels)
	}
	return r.readEdges()
}

func (r records) withoutLists() records {
	r.names, r.rows = r.names[:len(r.names)-r.lists], slices.Clone(r.rows)
	for i, row := range r.rows {
		r.rows[i].Fields = row.Fields[:min(len(row.Fields), len(r.names))]
	}
	return r
}

func (r records) width() int { return max(len(r.names), table.Widest(r.rows)) }

// each calls visit with each row's fields, of which only the given columns are
// filled. Its errors are bad lines, unless they name a line already.
func (r records) each(columns []int, visit func(fields [][]byte) error) error {
	var present []int
	for _, c := range columns {
		if c >= r.width() {
			return fmt.Errorf("--columns asks for column %d, but the columns are %s", c+1, report.QuoteAll(r.names))
		} else if c != layout.NoColumn && !slices.Contains(present, c) {
			present = append(present, c)
		}
	}
	fields := make([][]byte, r.width())
	return r.table.Each(present, func(row int64, found [][]byte) error {
		for i, c := range present {
			fields[c] = found[i]
		}
		r.out.Line = row
		err := visit(fields)
		if err == nil {
			return nil
		}
		if err = r.out.Fault(err); err != nil {
			return fmt.Errorf("row %d: %w", row, errors.Unwrap(err))
		}
		return nil
	})
}

func (r records) readEdges() error {
	roles, err := r.chooseRoles(r.names, r.rows, "row")
	if err != nil {
		return err
	} else if last := slices.Max(roles.Ends[:]); r.lists > 0 && last >= len(r.names)-r.lists {
		return fmt.Errorf("%s holds lists; give --format adjlist to read them as neighbours", layout.Describe(last, r.names))
	}
	nodes := layout.NodeColumns{ID: layout.NoColumn, Name: layout.NoColumn}
	if roles.Nodes != nil {
		nodes = *roles.Nodes
	}
	columns := []int{roles.Ends[0], roles.Ends[1], roles.Weight, roles.op, nodes.ID, nodes.Name}
	for _, t := range roles.keep {
		columns = append(columns, t.Column)
	}
	defer r.out.Audit(roles.audited)
	var last [][]byte
	err = r.each(columns, func(fields [][]byte) error {
		if last = fields; roles.labels(r.out, fields) {
			return nil
		}
		return roles.edge(r.out, fields, cell(fields, roles.Weight))
	})
	if t := roles.audited; err == nil {
		t.Complete, t.Last = r.out.Line == int64(len(r.rows)), []table.Row{{Fields: table.Texts(last), Line: r.out.Line}}
	}
	return err
}

// readMatrix hands the rows to the reader of text, with their labels first.
func (r records) readMatrix(labels int) error {
	var columns []int
	var header [][]byte
	if labels != layout.NoColumn {
		columns, header = []int{labels}, [][]byte{nil}
	}
	for c, name := range r.names {
		if c != labels {
			columns, header = append(columns, c), append(header, []byte(name))
		}
	}
	var failure error
	next, stop := iter.Pull(func(yield func([][]byte) bool) {
		if yield(header) {
			failure = r.table.Each(columns, func(_ int64, cells [][]byte) error {
				if !yield(cells) {
					return io.EOF
				}
				return nil
			})
		}
	})
	defer stop()
	opts := *r.opts
	opts.Format, opts.Header = shaped(layout.AdjacencyMatrix), layout.HeaderYes
	return r.readCells(opts, func(dst []byte) ([]byte, error) {
		cells, more := next()
		if !more {
			return dst, cmp.Or(failure, io.EOF)
		}
		for i, cell := range cells {
			if len(cell) == 0 && (i > 0 || labels == layout.NoColumn) {
				cells[i] = []byte{'0'} // or a row of nulls would be no row
			}
		}
		return appendRow(dst, cells, textMarks), nil
	})
}

func (r records) readNodes(nodes layout.NodeColumns) error {
	d := r.newDescriber(r.names, r.rows, nodes)
	defer d.end(r.names)
	if d.isUseless() {
		return nil
	}
	return r.each(append([]int{nodes.ID, nodes.Name}, d.columns...), func(fields [][]byte) error {
		r.out.Label(fields[nodes.ID], cell(fields, nodes.Name))
		return d.describe(fields)
	})
}

func (r records) readLists() error {
	r.in.Shape = string(layout.AdjacencyList)
	l, err := r.chooseLists(r.names, r.rows)
	if err != nil {
		return err
	}
	columns := append([]int{l.Node}, l.Columns...)
	for c := l.Node + 1; l.Columns == nil && c < r.width(); c++ {
		columns = append(columns, c)
	}
	lists := make([][]byte, len(columns)-1)
	return r.each(columns, func(fields [][]byte) error {
		for i, c := range columns[1:] {
			lists[i] = cell(fields, c)
		}
		return l.add(cell(fields, l.Node), lists)
	})
}
