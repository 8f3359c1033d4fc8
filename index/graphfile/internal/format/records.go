package format

import (
	"errors"
	"fmt"
	"slices"

	"github.com/cks-graph/cks/index/graphfile/internal/layout"
	"github.com/cks-graph/cks/index/graphfile/internal/report"
	"github.com/cks-graph/cks/index/graphfile/internal/sink"
	"github.com/cks-graph/cks/index/graphfile/internal/source"
	"github.com/cks-graph/cks/index/graphfile/internal/table"
)

// records is the reading of a table that is not text.
type records struct {
	reading
	table table.Reader
	names []string
	rows  []table.Row
}

// readRecords reads a table that is not text: its edges, or its names if it is
// a table of nodes beside others.
func readRecords(in *source.Stream, out *sink.Sink, opts *Options, t table.Reader) (err error) {
	r := records{reading: reading{in, out, opts}, table: t, names: t.Columns()}
	if r.rows, err = t.Sample(); err != nil {
		return err
	}
	if opts.IsNode != nil {
		return r.readNodes(layout.GivenNodeTable(r.names, r.rows, opts.IsNode))
	}
	if nodes, ok := r.nodeTable(r.names, r.rows); ok {
		return r.readNodes(nodes)
	}
	switch width := r.width(); {
	case in.Role == source.Spare:
		return source.ErrPassedOver
	case width < 2:
		return fmt.Errorf("an edge needs two columns of plain values, and the table has %d", width)
	case opts.Format != nil && opts.Format.Name == string(layout.AdjacencyList):
		return r.readLists()
	}
	return r.readEdges()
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
	roles, err := r.chooseRoles(r.names, r.rows)
	if err != nil {
		return err
	}
	nodes := layout.NodeColumns{ID: layout.NoColumn, Name: layout.NoColumn}
	if roles.Nodes != nil {
		nodes = *roles.Nodes
	}
	columns := []int{roles.Ends[0], roles.Ends[1], roles.Weight, roles.op, nodes.ID, nodes.Name}
	for _, t := range roles.keep {
		columns = append(columns, t.Column)
	}
	return r.each(columns, func(fields [][]byte) error {
		if roles.labels(r.out, fields) {
			return nil
		}
		return roles.edge(r.out, fields, cell(fields, roles.Weight))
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
