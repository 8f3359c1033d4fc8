package format

import (
	"bytes"
	"errors"
	"fmt"

	"github.com/cks-graph/cks/index/graphfile/internal/layout"
	"github.com/cks-graph/cks/index/graphfile/internal/report"
)

// readCells reads rows of cells that have no names for their columns, as a sheet
// has. They may hold all that a text table may, such as a title or a matrix, so
// they go to its reader as text. more appends a line, or returns io.EOF.
func (f reading) readCells(opts Options, more func(dst []byte) ([]byte, error)) error {
	in, out, stored := f.in, f.out, f.in.Buffer
	in.Buffer = in.Derive(&generated{more: more}).Buffer // which the sink reads too
	defer func() { in.Buffer = stored }()
	read, name := Table.Read, in.Format
	if isShape(opts.Format) {
		read = opts.Format.Read
	}
	opts.Separator, opts.cells, opts.Index = '\t', true, nil
	err := read(in, out, &opts)
	if isShape(&Format{Name: in.Format}) {
		if in.Shape = in.Format; in.Shape != string(layout.EdgeList) {
			in.Note("read as %s", in.Shape)
		}
	}
	in.Format, in.Separator = name, ""
	if bad := new(report.LineError); errors.As(err, &bad) && in.Failure() == nil {
		return fmt.Errorf("row %d: %w", bad.Line, bad.Cause)
	}
	return err
}

// textMarks holds the first letters of comments, a fence and "sep=".
const textMarks = "#%/`s"

// appendRow appends a line of tab-separated cells. It quotes those that start
// with one of marks, and any that could not be read back otherwise.
func appendRow(dst []byte, cells [][]byte, marks string) []byte {
	for i, cell := range cells {
		if i > 0 {
			dst = append(dst, '\t')
		}
		if len(cell) > 0 && (bytes.ContainsAny(cell, "\t\r\n\"") || bytes.ContainsAny(cell[:1], marks)) {
			dst = append(append(append(dst, '"'), bytes.ReplaceAll(cell, []byte(`"`), []byte(`""`))...), '"')
		} else {
			dst = append(dst, cell...)
		}
	}
	return append(dst, '\n')
}

// generated is a reader of what a function appends.
type generated struct {
	more       func(dst []byte) ([]byte, error)
	text, left []byte
	err        error
}

func (g *generated) Read(p []byte) (int, error) {
	for len(g.left) == 0 {
		if g.err != nil {
			return 0, g.err
		}
		g.text, g.err = g.more(g.text[:0])
		g.left = g.text
	}
	n := copy(p, g.left)
	g.left = g.left[n:]
	return n, nil
}
