package graphfile

import (
	"bytes"
	"errors"
	"slices"
	"strings"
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
func (f *file) readMatrixMarket() error {
	h, err := f.readMTXHeader()
	switch {
	case err != nil:
		return err
	case h.size == nil:
		return errorAt(f.text.line+1, "the line of rows, columns and entries is missing; if only edges follow, give --format edgelist")
	case h.size[0] != h.size[1]:
		return errorAt(h.line, "the matrix has %d rows and %d columns, so it is no graph's adjacency matrix, which is square", h.size[0], h.size[1])
	}
	nodes, err := declareNodes(h.line, h.size[0])
	if err != nil {
		return err
	}
	if nodes == 0 {
		return errorAt(h.line, "there are no edges: the matrix has no rows")
	}
	if h.says("array") {
		return f.withSink(func(s *sink) error { return readMTXArray(s, h, nodes) })
	}
	entries, err := f.readRows(&layout{dialect: dialect{' ', commentMarks}, columns: [2]int{0, 1}, nodes: nodes})
	if err == nil {
		err = f.checkCount(h.line, h.size[2], entries, "entries")
	}
	if err == nil {
		f.addDeclared(h.line, nodes, entries)
	}
	return err
}

// readMTXHeader consumes the lines before the entries. Network Repository puts
// the size in a comment.
func (f *file) readMTXHeader() (h mtxHeader, err error) {
	for {
		head := f.text.peek(headSize)
		line, _, _ := bytes.Cut(head, []byte{'\n'})
		line = bytes.TrimSpace(line)
		numbers := parseCounts(blankFields(nil, bytes.TrimLeft(line, commentMarks)))
		isSize := len(numbers) == 3 || len(numbers) == 2 && h.says("array")
		switch {
		case len(head) == 0:
			return h, f.text.failure()
		case h.banner == nil && isBanner(line):
			h.banner = strings.Fields(strings.ToLower(string(line)))
		case len(line) == 0 || line[0] == '%' || line[0] == '#':
			if isSize && numbers[0] == numbers[1] {
				h.size, h.line = numbers, f.text.line+1
			}
		case isSize && (h.size == nil || numbers[0] == numbers[1] && numbers[0] > 1):
			f.text.nextLine(maxRow)
			h.size, h.line = numbers, f.text.line
			return h, nil
		default:
			if h.size != nil {
				f.note("size taken from the comment on line %d", h.line)
			}
			return h, nil
		}
		if _, ok := f.text.nextLine(maxRow); !ok {
			return h, f.text.failure()
		}
	}
}

// readMTXArray reads a dense matrix, column by column. A symmetric one holds
// only the cells from the diagonal down, a skew one those below it.
func readMTXArray(s *sink, h mtxHeader, nodes numbering) error {
	n := int64(nodes)
	declared, top := n*n, func(int64) int64 { return 1 }
	switch {
	case h.says("skew-symmetric"):
		declared, top = n*(n-1)/2, func(column int64) int64 { return column + 1 }
	case h.says("symmetric") || h.says("hermitian"):
		declared, top = n*(n+1)/2, func(column int64) int64 { return column }
	}
	var fields [][]byte
	found, row, column := int64(0), top(1)-1, int64(1)
	err := s.eachLine(maxRow, func(line []byte) error {
		if fields = blankFields(fields, line); len(fields) == 0 || fields[0][0] == '%' {
			return nil
		}
		if found++; found > declared {
			return errorAt(s.line, "%d entries were declared, and this is one more", declared)
		}
		if row++; row > n {
			column++
			row = top(column)
		}
		if len(fields) > 2 || len(fields) == 2 && !h.says("complex") {
			return errors.New("an array has one value a line")
		}
		for _, field := range fields {
			if zero, err := isZero(field); !zero {
				if err == nil {
					s.Pair(uint32(row), uint32(column))
				}
				return err
			}
		}
		return nil
	})
	if err == nil {
		err = s.file.checkCount(h.line, declared, found, "entries")
	}
	if err == nil {
		s.file.addDeclared(h.line, nodes, found)
	}
	return err
}
