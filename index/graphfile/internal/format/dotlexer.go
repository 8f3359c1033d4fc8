package format

import (
	"bytes"
	"cmp"

	"github.com/cks-graph/cks/index/graphfile/internal/report"
	"github.com/cks-graph/cks/index/graphfile/internal/source"
)

// dotToken is a punctuation mark of DOT, or one of the kinds below.
type dotToken byte

const (
	dotEnd dotToken = iota
	// dotWord is an id without quotes, or a keyword.
	dotWord
	dotString
	dotHTML
	dotEdge
)

// dotLexer cuts DOT into tokens. After an error it is at the end.
type dotLexer struct {
	in *source.Buffer
	// ahead is the rest of what has been peeked at in, which was this long.
	ahead  []byte
	peeked int
	// token is the current one. It has this text and starts on this line.
	token dotToken
	text  []byte
	line  int64
	// passed counts the line ends consumed.
	passed int64
	err    error
}

func (l *dotLexer) fail(format string, args ...any) {
	l.err, l.token = cmp.Or(l.err, l.in.Failure(), report.At(l.line, format, args...)), dotEnd
}

// peek returns the byte n places ahead, or 0.
func (l *dotLexer) peek(n int) byte {
	if len(l.ahead) <= n && !l.refill(n) {
		return 0
	}
	return l.ahead[n]
}

func (l *dotLexer) refill(n int) bool {
	l.in.Skip(l.peeked - len(l.ahead))
	l.ahead = l.in.Peek(source.ReadSize)
	l.peeked = len(l.ahead)
	return len(l.ahead) > n
}

// take consumes a byte, and reports whether there was one.
func (l *dotLexer) take() (byte, bool) {
	if len(l.ahead) == 0 && !l.refill(0) {
		return 0, false
	}
	c := l.ahead[0]
	if l.ahead = l.ahead[1:]; c == '\n' {
		l.passed++
	}
	return c, true
}

// keep consumes a byte into the text, of which it holds enough for an id to be
// found too long.
func (l *dotLexer) keep() (byte, bool) {
	c, ok := l.take()
	if ok && len(l.text) <= report.MaxID {
		l.text = append(l.text, c)
	}
	return c, ok
}

// skipBlanks passes over blanks and comments.
func (l *dotLexer) skipBlanks() {
	for {
		switch c := l.peek(0); {
		case c == ' ' || c >= '\t' && c <= '\r':
			l.take()
		case c == '#' || c == '/' && l.peek(1) == '/':
			for ok := true; ok && c != '\n'; {
				c, ok = l.take()
			}
		case c == '/' && l.peek(1) == '*':
			l.ahead = l.ahead[2:]
			for ok := true; ok && (c != '*' || l.peek(0) != '/'); {
				c, ok = l.take()
			}
			l.take()
		default:
			return
		}
	}
}

func isDOTLetter(c byte) bool { return (c|' ')-'a' < 26 || c == '_' || c >= 0x80 }

// next moves to the next token.
func (l *dotLexer) next() {
	if l.err != nil {
		return
	}
	l.skipBlanks()
	l.text, l.line = l.text[:0], l.passed+1
	c, ok := l.keep()
	switch l.token = dotWord; {
	case !ok:
		l.token, l.err = dotEnd, l.in.Failure()
	case c == '"':
		l.token, l.text = dotString, l.text[:0]
		l.readStrings()
	case c == '<':
		l.token, l.text = dotHTML, l.text[:0]
		l.readHTML()
	case c == '-' && (l.peek(0) == '-' || l.peek(0) == '>'):
		l.token = dotEdge
		l.keep()
	case isDOTLetter(c):
		for c = l.peek(0); isDOTLetter(c) || c-'0' <= 9; c = l.peek(0) {
			l.keep()
		}
		if c == '.' || c == '-' && l.peek(1)-'0' <= 9 {
			l.failUnquoted()
		}
	case c-'0' <= 9 || c == '.' || c == '-':
		for c = l.peek(0); c-'0' <= 9 || c == '.'; c = l.peek(0) {
			l.keep()
		}
		if isDOTLetter(c) || c == '-' && l.peek(1)-'0' <= 9 || bytes.Count(l.text, []byte{'.'}) > 1 || len(bytes.Trim(l.text, "-.")) == 0 {
			l.failUnquoted()
		}
	case c < ' ':
		l.fail("%s is no part of DOT", report.Quote(l.text))
	default:
		l.token = dotToken(c)
	}
}

// failUnquoted stops at a word such as 3rd or a-1, which Graphviz would split in two.
func (l *dotLexer) failUnquoted() {
	for c := l.peek(0); isDOTLetter(c) || c-'0' <= 9 || c == '.' || c == '-' && l.peek(1) != '-' && l.peek(1) != '>'; c = l.peek(0) {
		l.keep()
	}
	l.fail("%s is neither a word nor a number; put it in double quotes", report.Quote(l.text))
}

// readStrings reads the rest of a string, and of those joined to it by +.
func (l *dotLexer) readStrings() {
	for l.err == nil {
		switch c, next := l.peek(0), l.peek(1); {
		case c == '"':
			l.take()
			if l.skipBlanks(); l.peek(0) != '+' {
				return
			}
			l.take()
			l.skipBlanks()
			if c, _ := l.take(); c != '"' {
				l.fail("a string in double quotes must follow +")
			}
		case c == '\\' && (next == '\n' || next == '\r'):
			for ok := true; ok && c != '\n'; {
				c, ok = l.take()
			}
		case c == '\\' && next == '"':
			l.take()
			l.keep()
		case c == '\\' && next == '\\':
			l.keep()
			l.keep()
		default:
			if _, ok := l.keep(); !ok {
				l.fail("the file is truncated: a string is not closed")
			}
		}
	}
}

func (l *dotLexer) readHTML() {
	for depth := 1; depth > 1 || l.peek(0) != '>'; {
		switch c, ok := l.keep(); {
		case !ok:
			l.fail("the file is truncated: a < is not closed")
			return
		case c == '<':
			depth++
		case c == '>':
			depth--
		}
	}
	l.take()
}

// accept consumes the token if it is of a kind.
func (l *dotLexer) accept(token dotToken) bool {
	if l.token != token {
		return false
	}
	l.next()
	return true
}

// is reports whether the token is one of these keywords.
func (l *dotLexer) is(keywords ...string) bool {
	for _, keyword := range keywords {
		if l.token == dotWord && len(l.text) == len(keyword) && bytes.EqualFold(l.text, []byte(keyword)) {
			return true
		}
	}
	return false
}

func (l *dotLexer) isID() bool {
	return l.token == dotWord || l.token == dotString || l.token == dotHTML
}

// id consumes an id.
func (l *dotLexer) id() string {
	if !l.isID() {
		l.expected("an id")
	}
	id := string(l.text)
	l.next()
	return id
}

func (l *dotLexer) expected(what string) {
	if l.token == dotEnd {
		l.fail("the file is truncated: %s must come here", what)
	}
	l.fail("%s must come here, not %s", what, report.Quote(l.text))
}
