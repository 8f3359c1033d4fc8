package layout

import (
	"slices"
	"strconv"

	"github.com/cks-graph/cks/index/graphfile/internal/scan"
	"github.com/cks-graph/cks/index/graphfile/internal/table"
)

// Matrix is how a dense adjacency matrix names its nodes.
type Matrix struct {
	Size int
	// Header holds the id of each column, or is nil.
	Header []string
	// RowLabels says that each row starts with its id.
	RowLabels bool
}

func (t *Sample) MatrixLayout() Matrix {
	if len(t.Rows) == 0 {
		return Matrix{}
	}
	first, below := t.Rows[0].Fields, t.Rows[1:]
	// The corner above the rows' labels is empty, has a name, or is left out.
	for corner := min(1, len(first)); corner >= 0; corner-- {
		header := first[corner:]
		columns := map[string]bool{}
		for _, id := range header {
			columns[id] = true
		}
		if len(columns) == len(header) && len(below) <= len(header) && len(table.Values(below, 0)) == len(below) &&
			(len(below) == len(header) || !t.Complete || !scan.IsNumeric(t.Rows[0].Field(0))) &&
			(corner == 0 && table.Widest(below) == len(header)+1 || corner == 1 && !scan.IsNumeric(first[0])) &&
			table.Most(100, below, func(r table.Row) bool { return columns[r.Field(0)] }) {
			return Matrix{Size: len(header), Header: header, RowLabels: true}
		}
	}
	m := Matrix{Size: len(first)}
	isPosition := len(first) > 2 && (len(below) == len(first) || !t.Complete)
	for i, name := range first {
		isPosition = isPosition && name == strconv.Itoa(i)
	}
	if isPosition || slices.ContainsFunc(first, func(name string) bool { _, err := scan.IsZero([]byte(name)); return err != nil }) {
		m.Header = first
	}
	return m
}
