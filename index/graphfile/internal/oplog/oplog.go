// Package oplog recognises a change log: a table with a column that says, for
// each row, whether its edge is added or removed.
package oplog

import (
	"bytes"
	"slices"
	"strings"
	"unicode"
)

// Op is what a row does to its edge.
type Op uint8

// The operations.
const (
	Unknown Op = iota
	Add
	Remove
)

// Words lists the usual spellings, for messages.
const Words = "add, insert, +, remove, delete or -"

// Parse reads an operation in any letter case.
func Parse(word []byte) Op {
	var lower [len("inserted")]byte
	if word = bytes.TrimSpace(word); len(word) > len(lower) {
		return Unknown
	}
	for i, c := range word {
		if 'A' <= c && c <= 'Z' {
			c += 'a' - 'A'
		}
		lower[i] = c
	}
	switch string(lower[:len(word)]) {
	case "+", "add", "added", "insert", "inserted":
		return Add
	case "-", "remove", "removed", "delete", "deleted", "del":
		return Remove
	}
	return Unknown
}

// Evidence says why a column is taken to hold operations.
type Evidence uint8

// The kinds of evidence, from the weakest.
const (
	// None says that no column does.
	None Evidence = iota
	// Faint is a later column of + and - under some other name, such as "sign".
	// It counts only in a file that is said to be a log.
	Faint
	// NameOnly is a column with a name such as "action" that mostly holds other
	// words, as a table of likes and comments does.
	NameOnly
	// Signs is a column of + and - that comes first or has no name. It may hold
	// the signs of a signed graph.
	Signs
	// Spelled is a column that mostly holds words such as "add" and "remove".
	Spelled
	// Named is a column with a name such as "op" that holds operations.
	Named
)

// Column returns the column that is likeliest to hold operations, or -1. The
// header is nil if there is none, and rows is a sample of the rest. A table
// needs two more columns, for the endpoints.
func Column(header []string, rows [][]string) (column int, evidence Evidence) {
	width := len(header)
	for _, row := range rows {
		width = max(width, len(row))
	}
	column = -1
	if width < 3 {
		return column, None
	}
	for i := range width {
		name := ""
		if i < len(header) {
			name = header[i]
		}
		if e := weigh(name, rows, i); e > evidence {
			column, evidence = i, e
		}
	}
	return column, evidence
}

// weigh goes by the majority of the sample, so that one misspelt word is an
// error on its line and does not hide the column.
func weigh(name string, rows [][]string, column int) Evidence {
	var known, signs int
	for _, row := range rows {
		if column < len(row) && Parse([]byte(row[column])) != Unknown {
			known++
			if len(strings.TrimSpace(row[column])) == 1 {
				signs++
			}
		}
	}
	named := IsName(name)
	switch {
	case named && 2*known >= len(rows):
		return Named
	case named:
		return NameOnly
	case known == 0 || 2*known < len(rows):
		return None
	case 2*(known-signs) >= len(rows):
		return Spelled
	case column == 0 && !strings.EqualFold(name, "sign"), name == "" && 2*known > len(rows):
		return Signs
	}
	return Faint
}

// IsName reports whether a column's name is one that change logs give their operations.
func IsName(name string) bool {
	letters := strings.Map(func(r rune) rune {
		if !unicode.IsLetter(r) {
			return -1
		}
		return unicode.ToLower(r)
	}, name)
	return slices.Contains([]string{"op", "operation", "action", "change", "event"}, strings.TrimSuffix(letters, "type"))
}
