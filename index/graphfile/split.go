package graphfile

import (
	"bytes"
	"errors"
	"slices"
	"strings"
)

// maxLongFields is the most fields of one row that may span lines. It bounds
// the search for the end of a row whose quotes are broken.
const maxLongFields = 64

var (
	errOpenQuote  = errors.New("a double quote opens a field and does not close it")
	errAfterQuote = errors.New("text follows the quote that closes a field; write a quote inside a field twice")
)

// dialect is how a table's rows are written.
type dialect struct {
	// sep separates fields. A space stands for any run of spaces and tabs.
	sep byte
	// marks holds the characters that make a line a comment whatever follows
	// them. '#' and '%' always do so before a blank.
	marks string
}

const commentMarks = "#%"

// splitter cuts text into rows and fields, by RFC 4180 and the usual liberties:
// blanks around fields, and Spark's and R's backslash before a quote.
type splitter struct {
	dialect
	// needed is the number of leading fields that matter, or 0 for all. Where
	// tabs or blanks separate, a stray quote in a later field is plain text.
	needed int

	// The latest row. A comment or a row of empty fields has no fields, and
	// empty fields at a row's end are dropped.
	fields  [][]byte
	comment bool
	lines   int64
	// attributes says that the row ended in a Python dictionary, which was dropped.
	attributes bool
	// open says that the text ended inside quotes, so more could change the row.
	open      bool
	unescaped []byte
}

func isBlank(c byte) bool { return c == ' ' || c == '\t' || c == '\r' }

// pads reports whether c is a blank that does not count as a separator.
func (s *splitter) pads(c byte) bool { return c <= ' ' && isBlank(c) && (c != s.sep || c == ' ') }

// split reads the first row of text, which ends in a line feed, and returns the
// row's length. A row with an error is one line long.
func (s *splitter) split(text []byte) (length int, err error) {
	s.fields, s.unescaped = s.fields[:0], s.unescaped[:0]
	s.comment, s.attributes, s.open, s.lines = false, false, false, 1
	first := bytes.IndexByte(text, '\n')
	at, end, long := 0, first, 0
	if bytes.HasPrefix(text, []byte(bom)) { // as where files were joined
		at = len(bom)
	}
	for at <= end {
		for s.pads(text[at]) {
			at++
		}
		if c := text[at]; (c == '#' || c == '%' || c == '{' || c == 0x1a) && s.endsRow(text[at:end]) {
			break
		}
		length := 0
		if text[at] == '"' {
			if length, err = s.quoted(text[at:], end-at); err != nil {
				return first + 1, err
			}
		}
		if length == 0 {
			length = s.plain(text[at:end])
		}
		if at += length; at > end {
			if long++; long > maxLongFields {
				return first + 1, errAfterQuote
			}
			end = at + bytes.IndexByte(text[at:], '\n')
		}
		at++
	}
	if long > 0 {
		s.lines += countLines(text[:end])
	}
	for len(s.fields) > 0 && len(s.fields[len(s.fields)-1]) == 0 {
		s.fields = s.fields[:len(s.fields)-1]
	}
	return end + 1, nil
}

// endsRow reports whether rest, which starts a field, is no data.
func (s *splitter) endsRow(rest []byte) bool {
	mark, alone := rest[0], len(rest) == 1 || isBlank(rest[1])
	switch {
	case mark == 0x1a: // the end of a DOS file
		return alone
	case mark == '{':
		s.attributes = len(s.fields) > 0 && len(rest) > 1 && (rest[1] == '\'' || rest[1] == '}' && len(s.fields) > 1)
		return s.attributes
	case len(s.fields) == 0:
		s.comment = alone || strings.IndexByte(s.marks, mark) >= 0 && !isEscapedLetter(rest) && !isErrorCell(rest)
		return s.comment
	}
	return s.sep == ' ' && mark == '#' && len(s.fields) > 1
}

// isEscapedLetter is true of text that starts as "%C3%81" does, from a URL.
func isEscapedLetter(text []byte) bool {
	return len(text) >= 6 && text[0] == '%' && 'C' <= text[1] && text[1] <= 'F' && text[3] == '%'
}

// isErrorCell is true of text that starts with a spreadsheet's failed formula.
func isErrorCell(text []byte) bool {
	return slices.ContainsFunc(errorCells, func(cell string) bool { return bytes.HasPrefix(text, []byte(cell)) })
}

// plain takes a field without quoting from the rest of a line, and returns the
// distance to its separator.
func (s *splitter) plain(rest []byte) int {
	end := 0
	if s.sep == ' ' {
		for end < len(rest) && (rest[end] > ' ' || !isBlank(rest[end])) {
			end++
		}
	} else if end = bytes.IndexByte(rest, s.sep); end < 0 {
		end = len(rest)
	}
	field := rest[:end]
	for len(field) > 0 && isBlank(field[len(field)-1]) {
		field = field[:len(field)-1]
	}
	s.fields = append(s.fields, field)
	return end
}

// quoted takes a field that starts with a quote, on a line that ends at
// lineEnd. It returns the distance to the separator, or 0 if the quote is plain
// text, as in `"Weird Al" Yankovic`.
func (s *splitter) quoted(text []byte, lineEnd int) (int, error) {
	line := text[:lineEnd+1]
	closing := closingQuote(line, false)
	if n := s.take(line, closing, false); n > 0 {
		return n, nil
	}
	if n := s.take(line, closingQuote(line, true), true); n > 0 {
		return n, nil
	}
	if closing > 0 && bytes.IndexByte(line[:closing], s.sep) < 0 {
		return 0, nil
	}
	if closing == 0 && s.sep != ' ' {
		for _, backslashes := range [...]bool{false, true} {
			later := closingQuote(text, backslashes)
			if n := s.take(text, later, backslashes); n > 0 {
				return n, nil
			}
			s.open = s.open || later == 0
		}
	}
	switch {
	case s.needed > 0 && len(s.fields) >= s.needed && isBlank(s.sep):
		return 0, nil
	case closing == 0:
		return 0, errOpenQuote
	}
	return 0, errAfterQuote
}

// closingQuote returns the place of the quote that matches text[0], or 0.
func closingQuote(text []byte, backslashes bool) int {
	for at := 1; ; at++ {
		i := bytes.IndexByte(text[at:], '"')
		if i < 0 {
			return 0
		}
		switch at += i; {
		case backslashes && text[at-1] == '\\':
		case !backslashes && text[at+1] == '"':
			at++
		default:
			return at
		}
	}
}

// take accepts text[1:closing] as a field if a separator or the line's end
// follows, and returns the distance to that, or else 0.
func (s *splitter) take(text []byte, closing int, backslashes bool) int {
	if closing == 0 {
		return 0
	}
	end := closing + 1
	for s.sep != ' ' && s.pads(text[end]) {
		end++
	}
	if text[end] != s.sep && text[end] != '\n' && !isBlank(text[end]) {
		return 0
	}
	field := text[1:closing]
	if bytes.IndexByte(field, '"') >= 0 {
		escape, start := byte('"'), len(s.unescaped)
		if backslashes {
			escape = '\\'
		}
		for i := 0; i < len(field); i++ {
			if field[i] == escape && i+1 < len(field) && field[i+1] == '"' {
				i++
			}
			s.unescaped = append(s.unescaped, field[i])
		}
		field = s.unescaped[start:]
	}
	s.fields = append(s.fields, field)
	return end
}

// wholeRows returns the length of the rows in lines that more text cannot
// change. Only a row with a quote can span lines.
func (s *splitter) wholeRows(lines []byte) int {
	for at := 0; s.sep != ' '; {
		i := bytes.IndexByte(lines[at:], '"')
		if i < 0 {
			break
		}
		at += bytes.LastIndexByte(lines[at:at+i], '\n') + 1
		length, _ := s.split(lines[at:]) // the row's errors are reported when it is parsed
		if s.open && len(lines)-at <= maxRow {
			return at
		}
		at += length
	}
	return len(lines)
}

// blankFields cuts a line at its blanks, into dst's memory.
func blankFields(dst [][]byte, line []byte) [][]byte {
	dst = dst[:0]
	for field, rest := nextField(line); len(field) > 0; field, rest = nextField(rest) {
		dst = append(dst, field)
	}
	return dst
}

// nextField returns the first run of line that has no blank, and what follows.
func nextField(line []byte) (field, rest []byte) {
	start := 0
	for start < len(line) && line[start] <= ' ' {
		start++
	}
	end := start
	for end < len(line) && line[end] > ' ' {
		end++
	}
	return line[start:end], line[end:]
}
