package main

import (
	"bufio"
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"iter"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

// maxLine is the longest line of a query file: room for a million nodes.
const maxLine = 16 << 20

// line is a line of a query file, with its number from 1.
type line struct {
	text   string
	number int
}

// readLines yields the lines of a query file that are not empty. It never
// waits for input beyond the end of a line, so that a program at the other end
// of a pipe can ask and then wait for the answer.
func readLines(name string, r io.Reader) iter.Seq2[line, error] {
	return func(yield func(line, error) bool) {
		scanner := bufio.NewScanner(decodeUTF16(r))
		scanner.Buffer(make([]byte, 64<<10), maxLine)
		scanner.Split(scanAnyLines())
		number := 1
		for ; scanner.Scan() && scanner.Err() == nil; number++ { // a failed read may have cut the line short
			text := strings.TrimPrefix(scanner.Text(), "\ufeff")
			if strings.ContainsRune(text, 0) {
				yield(line{}, fmt.Errorf("%s:%d: binary data: a query file is uncompressed text, one query a line", name, number))
				return
			}
			if text != "" && !yield(line{text, number}, nil) {
				return
			}
		}
		if err := scanner.Err(); errors.Is(err, bufio.ErrTooLong) {
			yield(line{}, fmt.Errorf("%s:%d: the line is longer than %d MiB", name, number, maxLine>>20))
		} else if err != nil {
			yield(line{}, fmt.Errorf("%s:%d: %w", name, number, err))
		}
	}
}

// decodeUTF16 converts r to UTF-8 if it starts as UTF-16 does: with a byte
// order mark, or with an ASCII character beside a zero byte.
func decodeUTF16(r io.Reader) io.Reader {
	buffered := bufio.NewReader(r)
	head, err := buffered.Peek(2)
	switch {
	case err != nil:
		return io.MultiReader(bytes.NewReader(head), failedReader{err})
	case string(head) == "\xff\xfe", head[0] != 0 && head[1] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM).NewDecoder().Reader(buffered)
	case string(head) == "\xfe\xff", head[0] == 0 && head[1] != 0:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewDecoder().Reader(buffered)
	}
	return buffered
}

// failedReader repeats an error, which a terminal would not do for its EOF.
type failedReader struct{ err error }

func (r failedReader) Read([]byte) (int, error) { return 0, r.err }

// scanAnyLines splits at LF, CRLF and bare CR, without looking ahead of a CR.
func scanAnyLines() bufio.SplitFunc {
	afterCR := false
	return func(data []byte, atEOF bool) (advance int, token []byte, err error) {
		start := 0
		if afterCR && len(data) > 0 && data[0] == '\n' {
			start = 1
		}
		if i := bytes.IndexAny(data[start:], "\r\n"); i >= 0 {
			afterCR = data[start+i] == '\r'
			return start + i + 1, data[start : start+i], nil
		}
		if atEOF && len(data) > start {
			return len(data), data[start:], nil
		}
		return 0, nil, nil
	}
}

// splitLine returns the nodes on a line of a query file, which may be none.
// Tabs separate nodes. Without a tab, text that is not itself a node is split
// at commas, with CSV's quoting, and what is still not a node at spaces.
func splitLine(text string, isNode func(string) bool) []string {
	if !utf8.ValidString(text) && !isNode(text) {
		text, _ = charmap.Windows1252.NewDecoder().String(text) // it decodes any bytes
	}
	if !strings.ContainsAny(text, "\t, \"") {
		return []string{text}
	}
	var nodes []string
	if strings.Contains(text, "\t") {
		for field := range strings.SplitSeq(text, "\t") {
			if field = tidy(field, isNode); field != "" {
				nodes = append(nodes, field)
			}
		}
		return nodes
	}
	if whole := tidy(text, isNode); isNode(whole) {
		return []string{whole}
	}
	for _, field := range commaFields(text) {
		if field = tidy(field, isNode); isNode(field) || strings.Contains(text, `"`+field+`"`) && field != "" {
			nodes = append(nodes, field)
		} else {
			nodes = append(nodes, strings.Fields(field)...)
		}
	}
	return nodes
}

// tidy trims the spaces around a field, unless they are part of a node.
func tidy(field string, isNode func(string) bool) string {
	if trimmed := strings.Trim(field, " "); trimmed != field && !isNode(field) {
		return trimmed
	}
	return field
}

func commaFields(text string) []string {
	if strings.Contains(text, `"`) {
		r := csv.NewReader(strings.NewReader(text))
		r.TrimLeadingSpace = true
		if fields, err := r.Read(); err == nil {
			return fields
		}
	}
	return strings.Split(text, ",")
}
