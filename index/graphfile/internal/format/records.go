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

// each is table.Reader.Each for columns that may be layout.NoColumn, whose
// cells are empty. visit's errors are bad lines, unless they name a line already.
func (r records) each(columns []int, visit func(cells [][]byte) error) error {
	var present, places []int
	for i, c := range columns {
		if c >= r.width() {
			return fmt.Errorf("--columns asks for column %d, but the columns are %s", c+1, report.QuoteAll(r.names))
		} else if c != layout.NoColumn {
			present, places = append(present, c), append(places, i)
		}
	}
	cells := make([][]byte, len(columns))
	return r.table.Each(present, func(row int64, found [][]byte) error {
		for i, place := range places {
			cells[place] = found[i]
		}
		r.out.Line = row
		err := visit(cells)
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
	if t, ok := r.table.(table.Bounded); ok && roles.Weight != layout.NoColumn && !r.out.Filters() && t.Positive(roles.Weight) {
		roles.Weight = layout.NoColumn // there is nothing to warn of
	}
	nodes := layout.NodeColumns{ID: layout.NoColumn, Name: layout.NoColumn}
	if roles.Nodes != nil {
		nodes = *roles.Nodes
	}
	return r.each([]int{roles.Ends[0], roles.Ends[1], roles.Weight, roles.op, nodes.ID, nodes.Name}, func(cells [][]byte) error {
		if len(cells[4]) > 0 && len(cells[0]) == 0 && len(cells[1]) == 0 {
			r.out.Label(cells[4], cells[5])
			return nil
		}
		return roles.edge(r.out, cells[0], cells[1], cells[2], cells[3])
	})
}

func (r records) readNodes(nodes layout.NodeColumns) error {
	defer r.endNodeTable(r.names, nodes)
	if nodes.Name == layout.NoColumn {
		return nil
	}
	return r.each([]int{nodes.ID, nodes.Name}, func(cells [][]byte) error {
		r.out.Label(cells[0], cells[1])
		return nil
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
	return r.each(columns, func(cells [][]byte) error { return l.add(cells[0], cells[1:]) })
}
