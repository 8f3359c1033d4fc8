package report

import (
	"errors"
	"fmt"
	"io/fs"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Limits on input, far above real use. They make a wrong or damaged file fail
// quickly, in little memory.
const (
	MaxID      = 8 << 10   // bytes in an id or a name
	MaxRow     = 4 << 20   // bytes in a row of a table, or in one GML string or XML tag
	MaxList    = 256 << 20 // bytes in a line that lists a node's neighbours
	MaxNesting = 100       // levels of GML lists or XML elements
	MaxWraps   = 4         // levels of compression and archives
)

// ErrLongID reports an id past [MaxID].
var ErrLongID = fmt.Errorf("an id is longer than the limit of %d bytes", MaxID)

// LineError is a fault at a known place. Lines count from 1.
type LineError struct {
	Line  int64
	Cause error
}

func (e *LineError) Error() string { return fmt.Sprintf("line %d: %v", e.Line, e.Cause) }

func (e *LineError) Unwrap() error { return e.Cause }

// At returns an error on a line.
func At(line int64, format string, args ...any) error {
	return &LineError{Line: line, Cause: fmt.Errorf(format, args...)}
}

// ErrLongLine reports a line past its limit in bytes.
func ErrLongLine(line int64, limit int) *LineError {
	return &LineError{Line: line, Cause: fmt.Errorf("the line is longer than the limit of %d MiB", limit>>20)}
}

// ErrShort reports fewer things than a file declares.
func ErrShort(line, declared, found int64, things string) error {
	return At(line, "%d %s were declared and %d found; the file may be truncated", declared, things, found)
}

// InFile puts the file's name before an error.
func InFile(name string, err error) error {
	if pathErr, ok := err.(*fs.PathError); ok { //nolint:errorlint // only a bare PathError repeats the name
		err = pathErr.Err
	}
	return fmt.Errorf("%s: %w", DisplayName(name), err)
}

// DisplayName returns a path as messages give it.
func DisplayName(name string) string {
	if name == "-" {
		return "standard input"
	}
	return Printable(name)
}

// Printable returns s, in quotes if it holds anything that a terminal would not
// show as it is.
func Printable(s string) string {
	if s == "" || !utf8.ValidString(s) || strings.ContainsFunc(s, func(r rune) bool { return !strconv.IsPrint(r) }) {
		return strconv.Quote(s)
	}
	return s
}

// Foreign makes a library's error safe to print, since it may hold the file's bytes.
func Foreign(err error) error {
	message := err.Error()
	return errors.New(Printable(message[:min(len(message), 200)]))
}

// Quote returns the start of a user's text in quotes, with escapes.
func Quote[T string | []byte](text T) string {
	start := Start(text)
	if len(start) < len(text) {
		return strconv.Quote(start) + "..."
	}
	return strconv.Quote(start)
}

// Start returns as much of a user's text as a message shows.
func Start[T string | []byte](text T) string {
	const longest = 60
	end := min(len(text), longest)
	for end < len(text) && end > longest-utf8.UTFMax && !utf8.RuneStart(text[end]) {
		end--
	}
	return string(text[:end])
}

// Word returns text as one word of a shell's command line.
func Word(text string) string {
	if text != "" && !strings.ContainsFunc(text, func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("_-.,:=/+@", r)
	}) {
		return text
	}
	if Printable(text) != text {
		quoted := strconv.Quote(text)
		return "$'" + strings.ReplaceAll(quoted[1:len(quoted)-1], "'", `\'`) + "'"
	}
	return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
}

// QuoteAll quotes the first few of texts.
func QuoteAll(texts []string) string {
	const most = 8
	var parts []string
	for _, text := range texts[:min(len(texts), most)] {
		parts = append(parts, Quote(text))
	}
	if len(texts) > most {
		parts = append(parts, fmt.Sprintf("and %d more", len(texts)-most))
	}
	return strings.Join(parts, ", ")
}

// Counted returns "1 line" or "2 lines".
func Counted[N int | int64](n N, thing string) string {
	if n == 1 {
		return "1 " + thing
	}
	return fmt.Sprintf("%d %ss", n, thing)
}
