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

// IncidenceLayout is [Sample.MatrixLayout] for a matrix whose rows and columns
// are different things.
func (t *Sample) IncidenceLayout() Matrix {
	if len(t.Rows) == 0 {
		return Matrix{}
	}
	isLabel := func(field string) bool { _, err := scan.IsZero([]byte(field)); return err != nil }
	first, below := t.Rows[0].Fields, t.Rows[1:]
	corner := len(first) > 1 && first[0] == ""
	if !corner && !slices.ContainsFunc(first[min(1, len(first)):], isLabel) && (len(first) < 3 || !IsPositions(bytesOf(first))) {
		labelled := table.Most(100, t.Rows, func(r table.Row) bool { return isLabel(r.Field(0)) })
		if labelled {
			return Matrix{Size: table.Widest(t.Rows) - 1, RowLabels: true}
		}
		return Matrix{Size: len(first)}
	}
	switch ids := table.Values(below, 0); {
	case table.Widest(below) == len(first)+1:
		return Matrix{Size: len(first), Header: first, RowLabels: true}
	case corner || len(ids) == len(below) && (len(ids) > 2 || table.Most(100, below, func(r table.Row) bool { return isLabel(r.Field(0)) })):
		return Matrix{Size: len(first) - 1, Header: first[1:], RowLabels: true}
	}
	return Matrix{Size: len(first), Header: first}
}

// IsIncidence reports whether the sample is a matrix of two kinds of thing: rows
// with a label each, or none, and cells that are mostly 0 and 1.
func (t *Sample) IsIncidence() bool {
	m := t.IncidenceLayout()
	cells, ok := m.sampleCells(t.Rows)
	if !ok || m.Size < 3 || len(cells) < 3 || m.RowLabels && len(table.Values(t.Rows[1:], 0)) < len(t.Rows)-1 {
		return false
	}
	if _, rank := namedPair(m.Header); rank == certainPair {
		return false
	}
	// An edge list has ids in its second column.
	for c := range min(m.Size, 2) {
		zeros, ones := 0, 0
		for _, row := range cells {
			if c >= len(row) || row[c] == 0 {
				zeros++
			} else if row[c] == 1 {
				ones++
			}
		}
		if zeros+ones < len(cells) && (3*zeros < len(cells) || !m.RowLabels) {
			return false
		}
	}
	return true
}

// MatrixLayout says how the sample names its nodes if it is an adjacency matrix.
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

// MatrixLabels reports whether a table with named columns is an adjacency matrix, as pandas
// makes of a graph. It returns the column of the rows' labels, or NoColumn.
func MatrixLabels(names []string, rows []table.Row, index []int) (labels int, ok bool) {
	const least = 3
	labels = slices.IndexFunc(names, func(name string) bool { return name == "index" })
	if len(index) == 1 {
		labels = index[0]
	} else if len(names) == len(rows)+1 && labels < 0 || len(rows) > 0 && !isNumber(rows, 0) {
		labels = 0
	}
	var columns []int
	for c := range names {
		if c != labels {
			columns = append(columns, c)
		}
	}
	if _, rank := namedPair(names); len(columns) < least || len(rows) != len(columns) && (len(rows) < least || len(rows) > len(columns) || len(columns) < table.MaxNamed) {
		return labels, false
	} else if labels == NoColumn && rank >= likelyPair && len(columns) < table.MaxNamed/4 {
		return labels, false
	}
	loopless, symmetric, labelled := true, true, labels != NoColumn
	for i, r := range rows[:min(len(rows), table.MaxNamed-1)] {
		labelled = labelled && slices.Contains(names, r.Field(labels))
		for j, c := range columns[:min(len(rows), table.MaxNamed-1)] {
			zero, err := scan.IsZero([]byte(r.Field(c)))
			if err != nil {
				return labels, false
			}
			loopless, symmetric = loopless && (zero || i != j), symmetric && r.Field(c) == rows[j].Field(columns[i])
		}
	}
	return labels, labelled || (labels == NoColumn || labels >= table.MaxNamed) && (symmetric || loopless && len(columns) > least)
}
