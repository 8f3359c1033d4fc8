// Package scan holds the small tests and cuts of text that all readers share.
package scan

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/cks-graph/cks/index/graphfile/internal/report"
)

// IsAmong reports whether word is in list, which has a space around each word.
func IsAmong(word, list string) bool { return word != "" && strings.Contains(list, " "+word+" ") }

// Pattern compiles a regular expression at its first use, which keeps that
// out of every program's start-up.
func Pattern(expr string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expr) })
}

// IsNumeric reports whether text starts as a number, a date or a time does.
func IsNumeric(text string) bool {
	text = strings.TrimLeft(text, "+-.")
	return text != "" && text[0]-'0' <= 9
}

// IsInteger reports whether text is digits, after an optional minus.
func IsInteger(text string) bool {
	text = strings.TrimPrefix(text, "-")
	return text != "" && !strings.ContainsFunc(text, func(r rune) bool { return r < '0' || r > '9' })
}

var (
	errorCells = []string{"#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!", "#NULL!"}
	// Nulls is how programs write a missing value.
	Nulls = append([]string{"", "NA", "N/A", "n/a", "NaN", "nan", "NULL", "null", "None", `\N`, "<NA>"}, errorCells...)
)

// IsNull reports whether text is one of [Nulls].
func IsNull(text string) bool { return slices.Contains(Nulls, text) }

// Count reads a count or a node's number: digits only, leading zeros allowed.
func Count[T string | []byte](text T) (n int64, ok bool) {
	const longest = 18
	for i := range len(text) {
		if text[i]-'0' > 9 {
			return 0, false
		}
		n = 10*n + int64(text[i]-'0')
	}
	return n, len(text) > 0 && len(text) <= longest
}

// Counts returns nil unless every field is a count.
func Counts[T string | []byte](fields []T) (counts []int64) {
	for _, field := range fields {
		n, ok := Count(field)
		if !ok {
			return nil
		}
		counts = append(counts, n)
	}
	return counts
}

// IsZero reports whether a cell of a matrix stands for no edge.
func IsZero(cell []byte) (zero bool, err error) {
	if len(cell) == 1 && cell[0]-'0' <= 9 {
		return cell[0] == '0', nil
	}
	if IsNull(string(cell)) || bytes.EqualFold(cell, []byte("false")) {
		return true, nil
	}
	value, err := strconv.ParseFloat(strings.Replace(string(cell), ",", ".", 1), 64)
	if err != nil && !bytes.EqualFold(cell, []byte("true")) {
		return false, fmt.Errorf("the cell %s is not a number", report.Quote(cell))
	}
	return err == nil && value == 0, nil
}

// IsBlank is true of the bytes that pad a field.
func IsBlank(c byte) bool { return c == ' ' || c == '\t' || c == '\r' }

// IsErrorCell is true of text that starts with a spreadsheet's failed formula.
func IsErrorCell(text []byte) bool {
	return slices.ContainsFunc(errorCells, func(cell string) bool { return bytes.HasPrefix(text, []byte(cell)) })
}

// Fields cuts a line at its blanks, into dst's memory.
func Fields(dst [][]byte, line []byte) [][]byte {
	dst = dst[:0]
	for field, rest := NextField(line); len(field) > 0; field, rest = NextField(rest) {
		dst = append(dst, field)
	}
	return dst
}

// NextField returns the first run of line that has no blank, and what follows.
func NextField(line []byte) (field, rest []byte) {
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
