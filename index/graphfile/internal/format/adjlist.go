package format

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/cks-graph/cks/index/graphfile/internal/layout"
	"github.com/cks-graph/cks/index/graphfile/internal/report"
	"github.com/cks-graph/cks/index/graphfile/internal/scan"
	"github.com/cks-graph/cks/index/graphfile/internal/sink"
	"github.com/cks-graph/cks/index/graphfile/internal/source"
	"github.com/cks-graph/cks/index/graphfile/internal/table"
)

// lister turns a node and its neighbours into edges.
type lister struct {
	layout.Lists
	out  *sink.Sink
	side sink.Side
	// padded says that the table has a header, so that a missing value such as NA fills a short list.
	padded bool
	items  [][]byte
}

func (f reading) chooseLists(names []string, rows []table.Row) (*lister, error) {
	lists, err := layout.ChooseLists(names, rows, f.opts.Options)
	if err != nil {
		return nil, err
	}
	l := &lister{Lists: lists, out: f.out, padded: names != nil}
	if lists.Columns != nil {
		f.show(names, rows, cast{}.with(report.ID, lists.Node).with(report.Neighbours, lists.Columns...))
	}
	var sides []string
	if names != nil && lists.Columns != nil {
		sides = layout.ColumnNames([2]int{lists.Node, lists.Columns[0]}, names)
		f.in.Note("nodes in column %s and neighbours in %s from %s", report.Quote(sides[0]), report.Counted(len(lists.Columns), "column"), report.Quote(sides[1]))
	}
	l.side, err = f.projectSide(sides...)
	return l, err
}

func (l *lister) add(id []byte, cells [][]byte) (err error) {
	if l.side != sink.Second {
		err = l.out.Node(id, nil)
	}
	if l.Mark != 0 {
		l.items = l.items[:0]
		for _, cell := range cells {
			l.items = table.ListItems(l.items, cell, l.Mark)
		}
		cells = l.items
	}
	for _, neighbor := range cells {
		if len(neighbor) > 0 && err == nil && (!l.padded || !scan.IsNull(string(neighbor))) {
			err = l.out.Edge(id, neighbor)
		}
	}
	return err
}

// readAdjacencyList reads lines that each hold a node and then its neighbours,
// in fields of their own or in one. A colon may follow the node.
func (f textTable) readAdjacencyList(t *layout.Sample) error {
	names := t.TakeListHeader(f.opts.Options)
	if names != nil {
		f.in.Header = layout.HeaderYes
		f.in.Skip(t.End)
	}
	l, err := f.chooseLists(names, t.Rows)
	if err == nil && names == nil && f.opts.Header == layout.HeaderAuto {
		err = t.DoubtListHeader(l.Lists)
	}
	if err != nil {
		return err
	}
	// Lists of numbers may mix their marks, as in "1: [2, 3]".
	const marks = ",;:[]"
	numbers := l.Node == 0 && len(names) <= 2 && len(f.opts.Columns) == 0 && table.Most(100, t.Rows, func(r table.Row) bool {
		return table.AllFields(r, func(field string) bool { return strings.Trim(field, "0123456789 "+marks) == "" })
	}) && (t.Sep == ' ' || bytes.IndexByte(t.Text[t.End:], '"') < 0)
	colons := t.HasColons()
	splitter := table.Splitter{Dialect: t.Dialect}
	if numbers {
		splitter.Sep, l.Lists = ' ', layout.Lists{}
	} else if names == nil && len(f.opts.Columns) == 0 && (l.Mark == 0 || colons && l.Node != 0) {
		l.Lists = layout.Lists{}
	}
	var line []byte
	var cells [][]byte
	return f.out.EachLine(report.MaxList, func(text []byte) error {
		line = append(append(line[:0], text...), '\n')
		if names != nil {
			line = f.restOfRow(&splitter, line)
		}
		if numbers {
			blankOut(line, marks)
		} else if at := bytes.Index(line, []byte(": ")); colons && at >= 0 && t.Sep != ' ' {
			line[at+1] = t.Sep
		}
		if _, err := splitter.Split(line); err != nil || len(splitter.Fields) == 0 {
			return err
		}
		id := cell(splitter.Fields, l.Node)
		if colons {
			id = bytes.TrimSuffix(id, []byte{':'})
		}
		if l.Columns == nil {
			return l.add(id, splitter.Fields[min(l.Node+1, len(splitter.Fields)):])
		}
		cells = cells[:0]
		for _, c := range l.Columns {
			cells = append(cells, cell(splitter.Fields, c))
		}
		if width := max(len(names), table.Widest(t.Rows[:min(1, len(t.Rows))])); len(splitter.Fields) > width && len(f.opts.Columns) == 0 {
			if l.Columns[len(l.Columns)-1] != width-1 {
				return fmt.Errorf("the row has %d fields, not %d", len(splitter.Fields), width)
			}
			cells = append(cells, splitter.Fields[width:]...) // the list runs on
		}
		return l.add(id, cells)
	})
}

// restOfRow appends the lines that a quoted cell runs on to, as a form's answers may.
func (f textTable) restOfRow(s *table.Splitter, line []byte) []byte {
	if bytes.IndexByte(line, '"') < 0 {
		return line
	}
	if _, err := s.Split(line); err == nil || !s.Open {
		return line
	}
	ahead := f.in.Peek(source.SampleSize)
	more := source.EndLine(slices.Concat(line, ahead))
	length, err := s.Split(more)
	if err != nil || len(ahead) == source.SampleSize && length == len(more) {
		return line
	}
	f.in.Skip(length - len(line))
	return more[:length]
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
