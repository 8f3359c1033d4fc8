package format

import (
	"bytes"
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/cks-graph/cks/index/graphfile/internal/report"
	"github.com/cks-graph/cks/index/graphfile/internal/scan"
	"github.com/cks-graph/cks/index/graphfile/internal/sink"
	"github.com/cks-graph/cks/index/graphfile/internal/source"
	"github.com/cks-graph/cks/index/graphfile/internal/table"
)

// isBanner is true of a Matrix Market banner, however sloppy.
func isBanner(line []byte) bool {
	const word = "matrixmarket"
	rest := bytes.TrimLeft(line, "%# \t")
	return len(rest) >= len(word) && bytes.EqualFold(rest[:len(word)], []byte(word)) &&
		(bytes.HasPrefix(line, []byte("%%")) || bytes.Contains(bytes.ToLower(rest[len(word):]), []byte("matrix")))
}

// mtxHeader is the start of a Matrix Market file.
type mtxHeader struct {
	banner []string // its words, in lower case
	// size is "rows columns entries", without the last for an array.
	size []int64
	line int64 // of size
}

func (h *mtxHeader) says(word string) bool { return slices.Contains(h.banner, word) }

// readMatrixMarket reads a square matrix as the graph of its entries.
func readMatrixMarket(in *source.Stream, out *sink.Sink, opts *Options) error {
	h, err := readMTXHeader(in)
	switch {
	case err != nil:
		return err
	case h.size == nil:
		return report.At(in.Line+1, "the line of rows, columns and entries is missing; if only edges follow, give --format edgelist")
	case h.size[0] != h.size[1] && opts.Project == "":
		return report.At(h.line, "the matrix has %d rows and %d columns, so it is no graph's adjacency matrix, which is square; %s", h.size[0], h.size[1], projectAdvice)
	case opts.Project != "" && h.isHalved():
		return report.At(h.line, "the matrix is symmetric, so its rows and columns are one kind of thing; leave out --project")
	}
	f := textTable{reading{in, out, opts}}
	l := newPlan(table.Dialect{Sep: ' ', Marks: table.CommentMarks})
	for i := range l.ranges {
		if l.ranges[i], err = sink.DeclareNodes(h.line, h.size[i]); err != nil {
			return err
		}
	}
	if min(l.ranges[0], l.ranges[1]) == 0 {
		return report.At(h.line, "there are no edges: the matrix has no rows")
	}
	side, err := f.projectSide()
	if err != nil {
		return err
	}
	var entries int64
	if h.says("array") {
		entries, err = readMTXArray(out, h)
	} else {
		l.Weight, l.complex = 2, h.says("complex")
		if entries, err = f.readRows(l); err == nil {
			err = out.CheckCount(h.line, h.size[2], entries, "entries")
		}
	}
	if err == nil {
		out.AddDeclared(h.line, l.ranges[max(0, side-1)], entries)
	}
	return err
}

// isHalved reports whether the file holds only one side of the diagonal.
func (h *mtxHeader) isHalved() bool {
	return h.says("symmetric") || h.says("skew-symmetric") || h.says("hermitian")
}

// parseEntry takes a row of a sparse matrix. An explicit 0 is an edge of that weight.
func (p *rowParser) parseEntry(fields [][]byte) error {
	if len(fields) < 2 {
		return errors.New("an edge needs two endpoints")
	}
	var ends [2]uint32
	for i, nodes := range p.plan.ranges {
		var err error
		if ends[i], err = nodes.Node(fields[i]); err != nil {
			return err
		}
	}
	weight := cell(fields, p.plan.Weight)
	if p.plan.complex {
		weight = magnitude(fields[2:])
	}
	return p.WeightedPair(ends[0], ends[1], weight)
}

// magnitude returns the absolute value of a complex number, and any other as it is.
func magnitude(parts [][]byte) []byte {
	re, ok := scan.Weight(cell(parts, 0))
	im, ok2 := scan.Weight(cell(parts, 1))
	if !ok || !ok2 {
		return cell(parts, 0)
	}
	return strconv.AppendFloat(nil, math.Hypot(re, im), 'g', -1, 64)
}

// readMTXHeader consumes the lines before the entries. Network Repository puts
// the size in a comment.
func readMTXHeader(in *source.Stream) (h mtxHeader, err error) {
	for {
		head := in.Peek(source.HeadSize)
		line, _, _ := bytes.Cut(head, []byte{'\n'})
		line = bytes.TrimSpace(line)
		numbers := scan.Counts(scan.Fields(nil, bytes.TrimLeft(line, table.CommentMarks)))
		isSize := len(numbers) == 3 || len(numbers) == 2 && h.says("array")
		switch {
		case len(head) == 0:
			return h, in.Failure()
		case h.banner == nil && isBanner(line):
			h.banner = strings.Fields(strings.ToLower(string(line)))
		case len(line) == 0 || line[0] == '%' || line[0] == '#':
			if isSize && numbers[0] == numbers[1] {
				h.size, h.line = numbers, in.Line+1
			}
		case isSize && (h.size == nil || numbers[0] == numbers[1] && numbers[0] > 1):
			in.NextLine(report.MaxRow)
			h.size, h.line = numbers, in.Line
			return h, nil
		default:
			if h.size != nil {
				in.Note("size taken from the comment on line %d", h.line)
			}
			return h, nil
		}
		if _, ok := in.NextLine(report.MaxRow); !ok {
			return h, in.Failure()
		}
	}
}

// readMTXArray reads a dense matrix, column by column. A symmetric one holds
// only the cells from the diagonal down, a skew one those below it.
func readMTXArray(s *sink.Sink, h mtxHeader) (entries int64, err error) {
	n := h.size[0]
	declared, top := n*h.size[1], func(int64) int64 { return 1 }
	switch {
	case h.says("skew-symmetric"):
		declared, top = n*(n-1)/2, func(column int64) int64 { return column + 1 }
	case h.says("symmetric") || h.says("hermitian"):
		declared, top = n*(n+1)/2, func(column int64) int64 { return column }
	}
	var fields [][]byte
	found, row, column := int64(0), top(1)-1, int64(1)
	err = s.EachLine(report.MaxRow, func(line []byte) error {
		if fields = scan.Fields(fields, line); len(fields) == 0 || fields[0][0] == '%' {
			return nil
		}
		if found++; found > declared {
			return report.At(s.Line, "%d entries were declared, and this is one more", declared)
		}
		if row++; row > n {
			column++
			row = top(column)
		}
		if len(fields) > 2 || len(fields) == 2 && !h.says("complex") {
			return errors.New("an array has one value a line")
		}
		for _, field := range fields {
			if zero, err := scan.IsZero(field); !zero {
				if err == nil {
					err = s.WeightedPair(uint32(row), uint32(column), magnitude(fields))
				}
				return err
			}
		}
		return nil
	})
	if err == nil {
		err = s.CheckCount(h.line, declared, found, "entries")
	}
	return found, err
}
