package format

import (
	"errors"
	"io"
	"slices"
	"strconv"

	"github.com/cks-graph/cks/index/graphfile/internal/jsonscan"
	"github.com/cks-graph/cks/index/graphfile/internal/layout"
	"github.com/cks-graph/cks/index/graphfile/internal/report"
	"github.com/cks-graph/cks/index/graphfile/internal/scan"
	"github.com/cks-graph/cks/index/graphfile/internal/table"
)

// jsonList is a run of JSON values. As a [table.Reader], its columns are the
// keys that its first records have.
type jsonList struct {
	read func(*jsonscan.Record) (bool, error)
	// sample holds the first records, of which next has passed on so many.
	sample []*jsonscan.Record
	passed int
	// complete says that read has no more.
	complete bool
	names    []string
	record   jsonscan.Record
}

// itemsOf returns the rest of the array that s is in, or else its lines.
func itemsOf(s *jsonscan.Scanner) *jsonList {
	return &jsonList{read: func(r *jsonscan.Record) (bool, error) {
		more := s.Next()
		if more {
			r.Read(s)
		}
		return more, s.Err()
	}}
}

// valuesOf returns the rest of the object that s is in. A member's name is its id.
func valuesOf(s *jsonscan.Scanner) *jsonList {
	var key []byte
	return &jsonList{read: func(r *jsonscan.Record) (bool, error) {
		more := s.Next()
		if key = append(key[:0], s.Key...); more {
			r.Read(s)
			r.Add("id", key)
		}
		return more, s.Err()
	}}
}

func onlyItem(s *jsonscan.Scanner) *jsonList {
	done := false
	return &jsonList{read: func(r *jsonscan.Record) (bool, error) {
		if done = !done; done {
			r.Read(s)
		}
		return done, s.Err()
	}}
}

// look reads the sample.
func (l *jsonList) look() error {
	for size := 0; len(l.sample) < table.SampleRows && (size < report.MaxRow || len(l.sample) < 3); size += l.record.Size() {
		more, err := l.read(&l.record)
		if l.complete = !more; err != nil || !more {
			return err
		}
		l.sample = append(l.sample, l.record.Clone())
		for _, f := range l.record.Fields {
			if len(f.Key) > 0 && (len(l.names) < table.MaxNamed || len(l.sample) == 1) && !slices.Contains(l.names, string(f.Key)) {
				l.names = append(l.names, string(f.Key))
			}
		}
	}
	return nil
}

// next returns the next record, which lasts until the one after, or io.EOF.
func (l *jsonList) next() (*jsonscan.Record, error) {
	if l.passed < len(l.sample) {
		l.passed++
		return l.sample[l.passed-1], nil
	}
	if !l.complete {
		more, err := l.read(&l.record)
		if l.complete = !more; err != nil || more {
			return &l.record, err
		}
	}
	return nil, io.EOF
}

func (l *jsonList) each(visit func(*jsonscan.Record) error) error {
	for {
		r, err := l.next()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		if err := visit(r); err != nil {
			return err
		}
	}
}

// cell saves the search for a key in a table as wide as a matrix.
func (l *jsonList) cell(r *jsonscan.Record, column int) []byte {
	if len(l.names) > table.MaxNamed && column < len(r.Fields) && string(r.Fields[column].Key) == l.names[column] {
		return r.Fields[column].Text
	}
	return r.Text(l.names[column])
}

// Columns implements [table.Reader].
func (l *jsonList) Columns() []string { return l.names }

// Sample implements [table.Reader].
func (l *jsonList) Sample() (rows []table.Row, _ error) {
	for i, r := range l.sample {
		row := table.Row{Line: int64(i + 1)}
		for c := range min(len(l.names), table.MaxNamed) {
			row.Fields = append(row.Fields, string(l.cell(r, c)))
		}
		rows = append(rows, row)
	}
	return rows, nil
}

// Each implements [table.Reader].
func (l *jsonList) Each(columns []int, visit func(row int64, cells [][]byte) error) error {
	row, cells := int64(0), make([][]byte, len(columns))
	return l.each(func(r *jsonscan.Record) error {
		for i, column := range columns {
			cells[i] = l.cell(r, column)
		}
		row++
		return visit(row, cells)
	})
}

// readList reads edges that are records or arrays.
func (j *jsonGraph) readList(l *jsonList) error {
	if err := l.look(); err != nil || len(l.sample) == 0 {
		return err
	}
	switch first := l.sample[0]; {
	case first.Kind == jsonscan.Scalar && !j.opts.OnlyIDs:
		return report.At(first.Line, "this JSON lists plain values, such as %s, and no edges", report.Quote(first.Fields[0].Text))
	case first.Kind == jsonscan.Scalar:
		return l.each(func(r *jsonscan.Record) error {
			j.out.Line = r.Line
			return j.out.Reject(j.out.Node(r.Text(""), nil))
		})
	case first.Kind == jsonscan.Object && j.opts.IsNode != nil:
		return j.readGivenNodes(l)
	case first.Kind == jsonscan.Array && slices.ContainsFunc(l.sample, isNestedRow):
		return j.readLinks(l, jsonEnds{}, nil)
	case first.Kind == jsonscan.Array:
		return j.readRows(l)
	case isJSONGraph(first):
		return report.At(first.Line, "this is a list of whole graphs; save one in a file of its own")
	case slices.ContainsFunc(l.sample, isElement):
		return j.readElements(l)
	}
	if ends, ok := j.listEnds(l); ok {
		return j.readLinks(l, ends, nil)
	}
	return j.readRecords(l)
}

func (j *jsonGraph) readRecords(l *jsonList) error {
	if index := slices.Index(l.names, pandasIndex); index >= 0 {
		j.opts.Index = []int{index}
		defer func() { j.opts.Index = nil }()
	}
	return records{reading: j.reading, table: l}.read()
}

func isNestedRow(r *jsonscan.Record) bool {
	return slices.ContainsFunc(r.Fields, func(f jsonscan.Field) bool { return f.IsList || len(f.Key) > 0 })
}

func isJSONGraph(r *jsonscan.Record) bool {
	nodes, edges := r.Find("nodes", "vertices"), r.Find("edges", "links")
	return nodes != nil && nodes.IsList && edges != nil && edges.IsList
}

// readRows reads arrays of plain values.
func (j *jsonGraph) readRows(l *jsonList) error {
	var rows []table.Row
	for _, r := range l.sample {
		rows = append(rows, table.Row{Fields: table.Texts(cellsOf(nil, r))})
	}
	opts, width := *j.opts, len(rows[0].Fields)
	if !isShape(opts.Format) && len(opts.Columns) == 0 {
		if listsByPosition(rows, l.complete) {
			return j.readByPosition(l)
		}
		if width = table.Widest(rows); width > 3 && !table.Most(100, rows, func(r table.Row) bool { return len(r.Fields) == width }) {
			return errors.New("the arrays have different lengths; if each is a node and then its neighbours give --format adjlist, or else --columns")
		}
	}
	if opts.Header == layout.HeaderAuto && !hasJSONHeader(rows) {
		opts.Header = layout.HeaderNo
	}
	var cells [][]byte
	return j.readCells(opts, func(dst []byte) ([]byte, error) {
		r, err := l.next()
		if err != nil {
			return dst, err
		}
		if cells = cellsOf(cells[:0], r); r.Kind != jsonscan.Array || slices.ContainsFunc(r.Fields[:min(2, len(cells))], func(f jsonscan.Field) bool { return f.IsList }) {
			return dst, report.At(r.Line, "this is not an array of plain values, as the first ones are")
		}
		return appendRow(dst, cells, textMarks), nil
	})
}

func cellsOf(dst [][]byte, r *jsonscan.Record) [][]byte {
	for _, f := range r.Fields {
		if len(f.Key) == 0 || string(f.Key) == "weight" {
			dst = append(dst, f.Text)
		}
	}
	return dst
}

// hasJSONHeader reports whether the first array may name columns: it has usual
// names, or a word above numbers. Other doubts about a first row suit only text.
func hasJSONHeader(rows []table.Row) bool {
	first := rows[0]
	for i, field := range first.Fields {
		if !scan.IsNumeric(field) && table.Most(100, rows[1:], func(r table.Row) bool { return scan.IsNumeric(r.Field(i)) }) {
			return true
		}
	}
	return layout.IsEdgeHeader(first.Fields)
}

// listsByPosition reports whether array i lists the neighbours of node i. Each
// edge is then there from both its ends.
func listsByPosition(rows []table.Row, complete bool) bool {
	listed, mutual := map[[2]int64]bool{}, 0
	for i, row := range rows {
		for _, field := range row.Fields {
			v, ok := scan.Count(field)
			if !ok || listed[[2]int64{int64(i), v}] || complete && v >= int64(len(rows)) {
				return false
			}
			listed[[2]int64{int64(i), v}] = true
		}
	}
	for e := range listed {
		if e[1] < int64(len(rows)) && e[0] != e[1] {
			if mutual++; !listed[[2]int64{e[1], e[0]}] {
				return false
			}
		}
	}
	return mutual > 0 && !table.Most(100, rows, func(r table.Row) bool { return len(r.Fields) == 2 })
}

func (j *jsonGraph) readByPosition(l *jsonList) error {
	j.in.Note("lists of neighbours by position")
	var node []byte
	position := int64(0)
	return l.each(func(r *jsonscan.Record) error {
		node, j.out.Line = strconv.AppendInt(node[:0], position, 10), r.Line
		position++
		bad := j.out.Node(node, nil)
		for i := 0; i < len(r.Fields) && bad == nil; i++ {
			bad = j.out.Edge(node, r.Fields[i].Text)
		}
		return j.out.Reject(bad)
	})
}
