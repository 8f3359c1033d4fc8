// Package jsonscan reads JSON as a stream, in memory that does not grow with the
// text. Numbers stay text, so that 64-bit ids are intact. Beyond RFC 8259 it
// takes the NaN and Infinity that Python writes, comments after // or #, and
// several values in a row.
package jsonscan

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"io"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/cks-graph/cks/index/graphfile/internal/report"
)

// Kind is the kind of a value.
type Kind byte

// The kinds. None stands for the end of the text, and for an error.
const (
	None Kind = iota
	Scalar
	Array
	Object
)

// Place is where a value starts.
type Place struct{ Offset, Line int64 }

// ErrTruncated is the cause of an error at the end of the text.
var ErrTruncated = errors.New("the file is truncated: its JSON ends too early")

// Scanner passes over JSON. After its first error it finds nothing more.
type Scanner struct {
	// Key is the name of the member that [Scanner.Next] has reached.
	Key []byte

	ctx  context.Context
	r    io.Reader
	data []byte // data[pos:] has not been consumed
	pos  int
	// at has the offset of data[0], and the line of data[pos].
	at Place
	// closers holds the bracket that ends each open array and object.
	closers []byte
	// first says that the innermost of those has had no item yet.
	first   bool
	scratch []byte
	// ended is what stopped r, and err what stopped the scanner.
	ended, err error
}

// New returns a scanner of r, whose first byte is at the given place.
func New(ctx context.Context, r io.Reader, at Place) *Scanner {
	const bufferSize = 32 << 10
	return &Scanner{ctx: ctx, r: r, at: at, data: make([]byte, 0, bufferSize)}
}

// Err returns the first error. One of syntax names its line.
func (s *Scanner) Err() error { return s.err }

// Place returns where the next value starts.
func (s *Scanner) Place() Place {
	s.skipBlanks()
	return Place{s.at.Offset + int64(s.pos), s.at.Line}
}

// has reports whether n bytes are left, and buffers them.
func (s *Scanner) has(n int) bool {
	return len(s.data)-s.pos >= n || s.fill(n)
}

func (s *Scanner) fill(n int) bool {
	s.at.Offset += int64(s.pos)
	s.data, s.pos = append(s.data[:0], s.data[s.pos:]...), 0
	for len(s.data) < n && s.ended == nil {
		if s.ended = s.ctx.Err(); s.ended == nil {
			var got int
			got, s.ended = s.r.Read(s.data[len(s.data):cap(s.data)])
			s.data = s.data[:len(s.data)+got]
		}
	}
	if len(s.data) < n && !errors.Is(s.ended, io.EOF) {
		s.stop(s.ended)
	}
	return len(s.data) >= n
}

func (s *Scanner) stop(err error) {
	s.err, s.ended = cmp.Or(s.err, err), io.EOF
	s.data, s.pos = s.data[:0], 0
}

// expected stops at text that is not what must come.
func (s *Scanner) expected(what string) {
	if !s.has(1) {
		s.stop(&report.LineError{Line: s.at.Line, Cause: ErrTruncated})
		return
	}
	found, _, _ := bytes.Cut(s.data[s.pos:min(len(s.data), s.pos+20)], []byte{'\n'})
	s.stop(report.At(s.at.Line, "the JSON is malformed: %s must come here, not %s", what, report.Quote(found)))
}

// skipBlanks returns the next other byte without consuming it, or 0 at the end.
func (s *Scanner) skipBlanks() byte {
	for inComment := false; s.has(1); s.pos++ {
		switch c := s.data[s.pos]; {
		case c > '/' && !inComment:
			return c
		case c == '\n':
			s.at.Line++
			inComment = false
		case c == ' ' || c == '\t' || c == '\r' || inComment:
		case c == '#' || c == '/' && s.has(2) && s.data[s.pos+1] == '/':
			inComment = true
		default:
			return c
		}
	}
	return 0
}

// Peek returns the kind of the next value.
func (s *Scanner) Peek() Kind {
	switch c := s.skipBlanks(); {
	case c == '[':
		return Array
	case c == '{':
		return Object
	case s.has(1):
		return Scalar
	}
	return None
}

// Enter opens the array or object that [Scanner.Peek] has found.
func (s *Scanner) Enter() {
	switch kind := s.Peek(); {
	case kind != Array && kind != Object:
		s.expected("an array or an object")
	case len(s.closers) == report.MaxNesting:
		s.stop(report.At(s.at.Line, "arrays and objects are nested deeper than the limit of %d", report.MaxNesting))
	default:
		s.closers, s.first = append(s.closers, s.data[s.pos]+(']'-'[')), true
		s.pos++
	}
}

// Next moves to the next value of the innermost open array or object, which the
// caller must then consume. At its end it closes that and returns false. With
// none open, it reports whether another value follows.
func (s *Scanner) Next() bool {
	c := s.skipBlanks()
	if len(s.closers) == 0 || s.err != nil {
		return s.has(1)
	}
	closer, first := s.closers[len(s.closers)-1], s.first
	s.first = false
	switch {
	case c == closer:
		s.pos++
		s.closers = s.closers[:len(s.closers)-1]
		return false
	case first:
	case c == ',':
		s.pos++
	default:
		s.expected("a comma or " + string(closer))
	}
	if closer == '}' {
		s.readKey()
	}
	return s.err == nil
}

func (s *Scanner) readKey() {
	if s.skipBlanks() != '"' {
		s.expected("a name in double quotes")
		return
	}
	if s.Key = s.appendString(s.Key[:0]); s.skipBlanks() != ':' {
		s.expected("a colon")
		return
	}
	s.pos++
}

// Skip consumes a value, and returns the number of its items or members.
func (s *Scanner) Skip() (items int64) {
	if kind := s.Peek(); kind != Array && kind != Object {
		s.scratch = s.AppendScalar(s.scratch[:0])
		return 0
	}
	for s.Enter(); s.Next(); items++ {
		s.Skip()
	}
	return items
}

// AppendScalar consumes a string, a number or a literal, and appends its text.
// That is nothing for null and NaN, and 12 for 12.0. A text past the limit on
// ids is cut, though to more than that limit.
func (s *Scanner) AppendScalar(dst []byte) []byte {
	const longest = 1024
	if s.skipBlanks() == '"' {
		return s.appendString(dst)
	}
	s.has(longest)
	word := s.data[s.pos:min(len(s.data), s.pos+longest)]
	for i, c := range word {
		if c <= ' ' || c == ',' || c == ']' || c == '}' {
			word = word[:i]
			break
		}
	}
	if whole, ok := cutNumber(word); ok && len(word) < longest {
		s.pos += len(word)
		return append(dst, whole...)
	}
	switch string(word) {
	case "true", "false", "Infinity", "-Infinity":
		dst = append(dst, word...)
	case "null", "NaN":
	default:
		if s.pos+len(word) == len(s.data) && len(s.closers) > 0 {
			s.pos += len(word) // the start of a value, perhaps
		}
		s.expected("a value")
		return dst
	}
	s.pos += len(word)
	return dst
}

// cutNumber checks a number, and returns it without a fraction of zeros.
func cutNumber(word []byte) (_ []byte, ok bool) {
	at := 0
	take := func(set string) bool {
		if at < len(word) && strings.IndexByte(set, word[at]) >= 0 {
			at++
			return true
		}
		return false
	}
	digits := func() bool {
		start := at
		for at < len(word) && word[at]-'0' <= 9 {
			at++
		}
		return at > start
	}
	take("-")
	ok = digits()
	whole := at
	if take(".") {
		ok = digits() && ok
		if ok && len(bytes.TrimLeft(word[whole+1:], "0")) == 0 {
			return word[:whole], true
		}
	}
	if take("eE") {
		take("+-")
		ok = digits() && ok
	}
	return word, ok && at == len(word)
}

func (s *Scanner) appendString(dst []byte) []byte {
	limit := len(dst) + report.MaxID + utf8.UTFMax
	for s.pos++; s.has(1); {
		rest, n := s.data[s.pos:], 0
		for n < len(rest) && rest[n] != '"' && rest[n] != '\\' && rest[n] != '\n' {
			n++
		}
		dst, s.pos = append(dst, rest[:min(n, max(0, limit-len(dst)))]...), s.pos+n
		switch {
		case n == len(rest):
		case rest[n] == '"':
			s.pos++
			return dst
		case rest[n] == '\n':
			s.stop(report.At(s.at.Line, "the JSON is malformed: a string is not closed"))
		default:
			if r := s.readEscape(); len(dst) < limit {
				dst = appendCodePoint(dst, r)
			}
		}
	}
	s.expected("a quote")
	return dst
}

// appendCodePoint keeps half a surrogate pair as its escape, so that different
// ids stay different.
func appendCodePoint(dst []byte, r rune) []byte {
	if utf16.IsSurrogate(r) {
		return strconv.AppendInt(append(dst, `\u`...), int64(r), 16)
	}
	return utf8.AppendRune(dst, r)
}

func (s *Scanner) readEscape() rune {
	const length = len(`\u0000`)
	if s.has(2) {
		if i := strings.IndexByte(`"\/bfnrt`, s.data[s.pos+1]); i >= 0 {
			s.pos += 2
			return rune("\"\\/\b\f\n\r\t"[i])
		}
	}
	peek := func() (rune, bool) {
		if !s.has(length) || s.data[s.pos] != '\\' || s.data[s.pos+1] != 'u' {
			return 0, false
		}
		n, err := strconv.ParseUint(string(s.data[s.pos+2:s.pos+length]), 16, 16)
		return rune(n), err == nil
	}
	r, ok := peek()
	if !ok {
		if !s.has(length) {
			s.pos = len(s.data)
		}
		s.expected("an escape")
		return 0
	}
	s.pos += length
	if low, ok := peek(); ok && utf16.DecodeRune(r, low) != utf8.RuneError {
		s.pos += length
		return utf16.DecodeRune(r, low)
	}
	return r
}
