package graphfile

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
)

// matrixLayout is how a dense adjacency matrix names its nodes.
type matrixLayout struct {
	size int
	// header holds the id of each column, or is nil.
	header []string
	// rowLabels says that each row starts with its id.
	rowLabels bool
}

func (t *table) matrixLayout() matrixLayout {
	if len(t.rows) == 0 {
		return matrixLayout{}
	}
	first, below := t.rows[0].fields, t.rows[1:]
	// The corner above the rows' labels is empty, has a name, or is left out.
	for corner := min(1, len(first)); corner >= 0; corner-- {
		header := first[corner:]
		columns := map[string]bool{}
		for _, id := range header {
			columns[id] = true
		}
		if len(columns) == len(header) && len(below) <= len(header) && len(values(below, 0)) == len(below) &&
			(len(below) == len(header) || !t.complete || !isNumeric(t.rows[0].field(0))) &&
			(corner == 0 && widest(below) == len(header)+1 || corner == 1 && !isNumeric(first[0])) &&
			most(100, below, func(r row) bool { return columns[r.field(0)] }) {
			return matrixLayout{size: len(header), header: header, rowLabels: true}
		}
	}
	m := matrixLayout{size: len(first)}
	isPosition := len(first) > 2 && (len(below) == len(first) || !t.complete)
	for i, name := range first {
		isPosition = isPosition && name == strconv.Itoa(i)
	}
	if isPosition || slices.ContainsFunc(first, func(name string) bool { _, err := isZero([]byte(name)); return err != nil }) {
		m.header = first
	}
	return m
}

// readMatrix reads a dense matrix, in which a cell other than 0 is an edge.
// Nodes without labels are numbered from 0.
func readMatrix(s *sink, t *table) error {
	f, m := s.file, t.matrixLayout()
	var ids [][]byte
	for c := range m.size {
		if m.header != nil {
			ids = append(ids, []byte(m.header[c]))
		} else {
			ids = append(ids, strconv.AppendInt(nil, int64(c), 10))
		}
	}
	if f.source.Header = HeaderNo; m.header == nil {
		f.note("nodes numbered from 0")
	} else {
		f.source.Header = HeaderYes
		t.take()
		f.text.skip(t.end)
	}
	splitter, rows := splitter{dialect: t.dialect}, 0
	var line []byte
	err := s.eachLine(maxList, func(text []byte) error {
		line = append(append(line[:0], text...), '\n')
		if _, err := splitter.split(line); err != nil || len(splitter.fields) == 0 {
			return err
		}
		if rows++; rows > m.size {
			return errorAt(s.line, "the matrix has %d columns and more rows; an adjacency matrix is square", m.size)
		}
		if m.rowLabels {
			return s.matrixRow(splitter.fields[0], splitter.fields[1:], ids)
		}
		return s.matrixRow(ids[rows-1], splitter.fields, ids)
	})
	if err == nil && rows < m.size {
		return fmt.Errorf("the matrix has %d columns and %s; an adjacency matrix is square, so the file may be truncated", m.size, counted(rows, "row"))
	}
	return err
}

func (s *sink) matrixRow(id []byte, cells, ids [][]byte) error {
	if len(cells) > len(ids) {
		return errors.New("the row has more cells than the matrix has columns")
	}
	for _, cell := range cells {
		if _, err := isZero(cell); err != nil {
			return err
		}
	}
	err := s.node(id, nil)
	for c, cell := range cells {
		if zero, _ := isZero(cell); !zero && err == nil {
			err = s.edge(id, ids[c])
		}
	}
	return err
}
