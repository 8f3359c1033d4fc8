package table

import (
	"bytes"
	"errors"
	"strings"

	"github.com/cks-graph/cks/index/graphfile/internal/report"
	"github.com/cks-graph/cks/index/graphfile/internal/scan"
	"github.com/cks-graph/cks/index/graphfile/internal/source"
)

// maxLongFields is the most fields of one row that may span lines. It bounds
// the search for the end of a row whose quotes are broken.
const maxLongFields = 64

var (
	errOpenQuote  = errors.New("a double quote opens a field and does not close it")
	errAfterQuote = errors.New("text follows the quote that closes a field; write a quote inside a field twice")
)

// Dialect is how a table's rows are written.
type Dialect struct {
	// Sep separates fields. A space stands for any run of spaces and tabs.
	Sep byte
	// Marks holds the characters that make a line a comment whatever follows
	// them. '#' and '%' always do so before a blank.
	Marks string
}

// CommentMarks holds the characters that may start a comment.
const CommentMarks = "#%"

// Splitter cuts text into rows and fields, by RFC 4180 and the usual liberties:
// blanks around fields, and Spark's and R's backslash before a quote.
type Splitter struct {
	Dialect
	// Needed is the number of leading fields that matter, or 0 for all. Where
	// tabs or blanks separate, a stray quote in a later field is plain text.
	Needed int

	// The latest row. A comment or a row of empty fields has no fields, and
	// empty fields at a row's end are dropped.
	Fields  [][]byte
	Comment bool
	Lines   int64
	// Attributes says that the row ended in a Python dictionary, which was dropped.
	Attributes bool
	// Open says that the text ended inside quotes, so more could change the row.
	Open      bool
	unescaped []byte
}

// pads reports whether c is a blank that does not count as a separator.
func (s *Splitter) pads(c byte) bool { return c <= ' ' && scan.IsBlank(c) && (c != s.Sep || c == ' ') }

// Split reads the first row of text, which ends in a line feed, and returns the
// row's length. A row with an error is one line long.
func (s *Splitter) Split(text []byte) (length int, err error) {
	s.Fields, s.unescaped = s.Fields[:0], s.unescaped[:0]
	s.Comment, s.Attributes, s.Open, s.Lines = false, false, false, 1
	first := bytes.IndexByte(text, '\n')
	at, end, long := 0, first, 0
	if bytes.HasPrefix(text, []byte(source.Bom)) { // as where files were joined
		at = len(source.Bom)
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
		s.Lines += source.CountLines(text[:end])
	}
	for len(s.Fields) > 0 && len(s.Fields[len(s.Fields)-1]) == 0 {
		s.Fields = s.Fields[:len(s.Fields)-1]
	}
	return end + 1, nil
}

// endsRow reports whether rest, which starts a field, is no data.
func (s *Splitter) endsRow(rest []byte) bool {
	mark, alone := rest[0], len(rest) == 1 || scan.IsBlank(rest[1])
	switch {
	case mark == 0x1a: // the end of a DOS file
		return alone
	case mark == '{':
		s.Attributes = len(s.Fields) > 0 && len(rest) > 1 && (rest[1] == '\'' || rest[1] == '}' && len(s.Fields) > 1)
		return s.Attributes
	case len(s.Fields) == 0:
		s.Comment = alone || strings.IndexByte(s.Marks, mark) >= 0 && !isEscapedLetter(rest) && !scan.IsErrorCell(rest)
		return s.Comment
	}
	return s.Sep == ' ' && mark == '#' && len(s.Fields) > 1
}

// isEscapedLetter is true of text that starts as "%C3%81" does, from a URL.
func isEscapedLetter(text []byte) bool {
	return len(text) >= 6 && text[0] == '%' && 'C' <= text[1] && text[1] <= 'F' && text[3] == '%'
}

// plain takes a field without quoting from the rest of a line, and returns the
// distance to its separator.
func (s *Splitter) plain(rest []byte) int {
	end := 0
	if s.Sep == ' ' {
		for end < len(rest) && (rest[end] > ' ' || !scan.IsBlank(rest[end])) {
			end++
		}
	} else if end = bytes.IndexByte(rest, s.Sep); end < 0 {
		end = len(rest)
	}
	field := rest[:end]
	for len(field) > 0 && scan.IsBlank(field[len(field)-1]) {
		field = field[:len(field)-1]
	}
	s.Fields = append(s.Fields, field)
	return end
}

// quoted takes a field that starts with a quote, on a line that ends at
// lineEnd. It returns the distance to the separator, or 0 if the quote is plain
// text, as in `"Weird Al" Yankovic`.
func (s *Splitter) quoted(text []byte, lineEnd int) (int, error) {
	line := text[:lineEnd+1]
	closing := ClosingQuote(line, false)
	if n := s.take(line, closing, false); n > 0 {
		return n, nil
	}
	if n := s.take(line, ClosingQuote(line, true), true); n > 0 {
		return n, nil
	}
	if closing > 0 && bytes.IndexByte(line[:closing], s.Sep) < 0 {
		return 0, nil
	}
	if closing == 0 && s.Sep != ' ' {
		for _, backslashes := range [...]bool{false, true} {
			later := ClosingQuote(text, backslashes)
			if n := s.take(text, later, backslashes); n > 0 {
				return n, nil
			}
			s.Open = s.Open || later == 0
		}
	}
	switch {
	case s.Needed > 0 && len(s.Fields) >= s.Needed && scan.IsBlank(s.Sep):
		return 0, nil
	case closing == 0:
		return 0, errOpenQuote
	}
	return 0, errAfterQuote
}

// ClosingQuote returns the place of the quote that matches text[0], or 0.
func ClosingQuote(text []byte, backslashes bool) int {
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
func (s *Splitter) take(text []byte, closing int, backslashes bool) int {
	if closing == 0 {
		return 0
	}
	end := closing + 1
	for s.Sep != ' ' && s.pads(text[end]) {
		end++
	}
	if text[end] != s.Sep && text[end] != '\n' && !scan.IsBlank(text[end]) {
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
	s.Fields = append(s.Fields, field)
	return end
}

// WholeRows returns the length of the rows in lines that more text cannot
// change. Only a row with a quote can span lines.
func (s *Splitter) WholeRows(lines []byte) int {
	for at := 0; s.Sep != ' '; {
		i := bytes.IndexByte(lines[at:], '"')
		if i < 0 {
			break
		}
		at += bytes.LastIndexByte(lines[at:at+i], '\n') + 1
		length, _ := s.Split(lines[at:]) // the row's errors are reported when it is parsed
		if s.Open && len(lines)-at <= report.MaxRow {
			return at
		}
		at += length
	}
	return len(lines)
}
