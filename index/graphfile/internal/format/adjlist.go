package format

import (
	"bytes"
	"strings"

	"github.com/cks-graph/cks/index/graphfile/internal/layout"
	"github.com/cks-graph/cks/index/graphfile/internal/report"
	"github.com/cks-graph/cks/index/graphfile/internal/table"
)

// readAdjacencyList reads lines that each hold a node and then its neighbours.
// A colon may follow the node.
func (f textTable) readAdjacencyList(t *layout.Sample) error {
	s := f.out
	if f.opts.Header == layout.HeaderYes && len(t.Rows) > 0 || f.opts.Header == layout.HeaderAuto && t.HasListHeader() {
		f.in.Header = layout.HeaderYes
		t.Take()
		f.in.Skip(t.End)
	}
	// Lists of numbers may mix their marks, as in "1: [2, 3]".
	const marks = ",;:[]"
	numbers := table.Most(100, t.Rows, func(r table.Row) bool {
		return table.AllFields(r, func(field string) bool { return strings.Trim(field, "0123456789 "+marks) == "" })
	})
	colons := table.Most(100, t.Rows, func(r table.Row) bool { return strings.HasSuffix(r.Field(0), ":") })
	splitter := table.Splitter{Dialect: t.Dialect}
	if numbers {
		splitter.Sep = ' '
	}
	var line []byte
	return s.EachLine(report.MaxList, func(text []byte) error {
		line = append(append(line[:0], text...), '\n')
		if numbers {
			blankOut(line, marks)
		}
		if _, err := splitter.Split(line); err != nil || len(splitter.Fields) == 0 {
			return err
		}
		id := splitter.Fields[0]
		if colons {
			id = bytes.TrimSuffix(id, []byte{':'})
		}
		err := s.Node(id, nil)
		for _, neighbor := range splitter.Fields[1:] {
			if len(neighbor) > 0 && err == nil {
				err = s.Edge(id, neighbor)
			}
		}
		return err
	})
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
