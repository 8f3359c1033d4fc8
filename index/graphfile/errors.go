package graphfile

import (
	"errors"
	"fmt"
	"io/fs"
	"strconv"
	"strings"
	"unicode/utf8"
)

// Limits on input, far above real use. They make a wrong or damaged file fail
// quickly, in little memory.
const (
	maxID      = 8 << 10   // bytes in an id or a name
	maxRow     = 4 << 20   // bytes in a row of a table, or in one GML string or XML tag
	maxList    = 256 << 20 // bytes in a line that lists a node's neighbours
	maxNesting = 100       // levels of GML lists or XML elements
	maxWraps   = 4         // levels of compression and archives
)

var errLongID = fmt.Errorf("an id is longer than the limit of %d bytes", maxID)

// lineError is a fault at a known place. Lines count from 1.
type lineError struct {
	line  int64
	cause error
}

func (e *lineError) Error() string { return fmt.Sprintf("line %d: %v", e.line, e.cause) }
func (e *lineError) Unwrap() error { return e.cause }

func errorAt(line int64, format string, args ...any) error {
	return &lineError{line, fmt.Errorf(format, args...)}
}

func errLongLine(line int64, limit int) *lineError {
	return &lineError{line, fmt.Errorf("the line is longer than the limit of %d MiB", limit>>20)}
}

// errShort reports fewer things than a file declares.
func errShort(line, declared, found int64, things string) error {
	return errorAt(line, "%d %s were declared and %d found; the file may be truncated", declared, things, found)
}

// inFile puts the file's name before an error.
func inFile(name string, err error) error {
	if pathErr, ok := err.(*fs.PathError); ok { //nolint:errorlint // only a bare PathError repeats the name
		err = pathErr.Err
	}
	return fmt.Errorf("%s: %w", displayName(name), err)
}

func displayName(name string) string {
	if name == "-" {
		return "standard input"
	}
	return printable(name)
}

// printable returns s, in quotes if it holds anything that a terminal would not
// show as it is.
func printable(s string) string {
	if s == "" || !utf8.ValidString(s) || strings.ContainsFunc(s, func(r rune) bool { return !strconv.IsPrint(r) }) {
		return strconv.Quote(s)
	}
	return s
}

// foreign makes a library's error safe to print, since it may hold the file's bytes.
func foreign(err error) error {
	message := err.Error()
	return errors.New(printable(message[:min(len(message), 200)]))
}

// quote returns the start of a user's text in quotes, with escapes.
func quote[T string | []byte](text T) string {
	const longest = 60
	if len(text) <= longest {
		return strconv.Quote(string(text))
	}
	end := longest
	for end > longest-utf8.UTFMax && !utf8.RuneStart(text[end]) {
		end--
	}
	return strconv.Quote(string(text[:end])) + "..."
}

// quoteAll quotes the first few of texts.
func quoteAll(texts []string) string {
	const most = 8
	var parts []string
	for _, text := range texts[:min(len(texts), most)] {
		parts = append(parts, quote(text))
	}
	if len(texts) > most {
		parts = append(parts, fmt.Sprintf("and %d more", len(texts)-most))
	}
	return strings.Join(parts, ", ")
}

// counted returns "1 line" or "2 lines".
func counted[N int | int64](n N, thing string) string {
	if n == 1 {
		return "1 " + thing
	}
	return fmt.Sprintf("%d %ss", n, thing)
}
