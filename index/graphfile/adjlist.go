package graphfile

import (
	"bytes"
	"strings"
)

// readAdjacencyList reads lines that each hold a node and then its neighbours.
// A colon may follow the node.
func readAdjacencyList(s *sink, t *table) error {
	f := s.file
	if f.opts.Header == HeaderYes && len(t.rows) > 0 || f.opts.Header == HeaderAuto && t.hasListHeader() {
		f.source.Header = HeaderYes
		t.take()
		f.text.skip(t.end)
	}
	// Lists of numbers may mix their marks, as in "1: [2, 3]".
	const marks = ",;:[]"
	numbers := most(100, t.rows, func(r row) bool {
		return allFields(r, func(field string) bool { return strings.Trim(field, "0123456789 "+marks) == "" })
	})
	colons := most(100, t.rows, func(r row) bool { return strings.HasSuffix(r.field(0), ":") })
	splitter := splitter{dialect: t.dialect}
	if numbers {
		splitter.sep = ' '
	}
	var line []byte
	return s.eachLine(maxList, func(text []byte) error {
		line = append(append(line[:0], text...), '\n')
		if numbers {
			blankOut(line, marks)
		}
		if _, err := splitter.split(line); err != nil || len(splitter.fields) == 0 {
			return err
		}
		id := splitter.fields[0]
		if colons {
			id = bytes.TrimSuffix(id, []byte{':'})
		}
		err := s.node(id, nil)
		for _, neighbor := range splitter.fields[1:] {
			if len(neighbor) > 0 && err == nil {
				err = s.edge(id, neighbor)
			}
		}
		return err
	})
}

// hasListHeader reports whether words stand above lists of numbers.
func (t *table) hasListHeader() bool {
	return len(t.rows) > 1 && allFields(t.rows[0], func(field string) bool { return !isNumeric(field) }) &&
		most(100, t.rows[1:], func(r row) bool { return isNumeric(r.field(0)) }) && t.isStranger(0)
}

// blankOut replaces the marks in a line by spaces, unless the line has letters.
func blankOut(line []byte, marks string) {
	if bytes.ContainsFunc(line, func(r rune) bool { return r > ';' && r != '[' && r != ']' }) {
		return
	}
	for i, c := range line {
		if c-'0' > 9 && c != ' ' && strings.IndexByte(marks, c) >= 0 {
			line[i] = ' '
		}
	}
}
