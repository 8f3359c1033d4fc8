package graphfile

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// separators holds the separators that are guessed. Those that are rarer inside
// an id come first, and win ties.
var separators = [...]struct {
	sep  byte
	name string
}{{'\t', "tab"}, {1, "control-A"}, {';', "semicolon"}, {'|', "pipe"}, {',', "comma"}, {' ', "space"}}

func separatorName(sep byte) string {
	for _, s := range separators {
		if s.sep == sep {
			return s.name
		}
	}
	return printable(string(sep))
}

// parseSeparator returns 0 where the separator is left to be guessed.
func parseSeparator(name string) (byte, error) {
	for _, s := range separators {
		if strings.EqualFold(name, s.name) {
			return s.sep, nil
		}
	}
	switch {
	case name == "" || name == "auto":
		return 0, nil
	case name == `\t`:
		return '\t', nil
	case len(name) == 1 && name[0] < utf8.RuneSelf && !unicode.IsDigit(rune(name[0])) && !strings.ContainsAny(name, "\x00\r\n\"#%{"):
		return name[0], nil
	}
	return 0, fmt.Errorf("--separator must be tab, space, comma, semicolon, pipe or one punctuation mark, not %s", quote(name))
}

// guessSeparator returns the sample as the likeliest separator cuts it. Ids
// often hold spaces, so those separate only where nothing else does, or where
// the other mark is plainly inside a later field.
func guessSeparator(text []byte, parse func(sep byte) *table) *table {
	var best *table
	var bestScore []int
	for _, s := range separators[:len(separators)-1] {
		if bytes.IndexByte(text, s.sep) < 0 {
			continue
		}
		t := parse(s.sep)
		if score := t.fitness(); score != nil && (best == nil || slices.Compare(score, bestScore) > 0) {
			best, bestScore = t, score
		}
	}
	if best != nil && bytes.IndexByte(text, ' ') < 0 && !best.isAligned() {
		return best
	}
	blanks := parse(' ')
	if best == nil || best.isAligned() || blanks.outdoes(best) {
		return blanks
	}
	return best
}

// fitness rates a separator by whether it cuts the rows at all, yields a known
// header, yields columns that share ids, and cuts nearly all rows. It is nil
// for one that does not fit.
func (t *table) fitness() []int {
	isCut := func(r row) bool { return len(r.fields) > 1 }
	named := slices.ContainsFunc(t.rows[:min(len(t.rows), topRows)], func(r row) bool {
		_, rank := namedPair(r.fields)
		return rank == certainPair
	})
	if !named && !most(50, t.rows, isCut) {
		return nil
	}
	shared := most(90, t.rows, startsWithIntegers) || t.sharesIDs()
	score := make([]int, 3)
	for i, good := range [...]bool{named, shared, most(90, t.rows, isCut)} {
		if good {
			score[i] = 1
		}
	}
	return score
}

func startsWithIntegers(r row) bool { return isInteger(r.field(0)) && isInteger(r.field(1)) }

// isAligned reports whether tabs pad the columns, several in a row.
func (t *table) isAligned() bool {
	filled := func(r row) int {
		return len(slices.DeleteFunc(slices.Clone(r.fields), func(field string) bool { return field == "" }))
	}
	return t.sep == '\t' && most(20, t.rows, func(r row) bool { return r.field(1) == "" && r.field(0) != "" && len(r.fields) > 2 }) &&
		most(100, t.rows, func(r row) bool {
			return filled(r) == filled(t.rows[0]) && !strings.Contains(strings.Join(r.fields, ""), " ")
		})
}

// outdoes reports whether t, which blanks have cut, reads better than other.
func (t *table) outdoes(other *table) bool {
	hasMark := func(field string) bool { return strings.IndexByte(field, other.sep) >= 0 }
	if other.sep == '\t' {
		// Lists of numbers mix tabs and spaces freely, and joined files may.
		isTorn := func(r row) bool {
			return len(r.fields) == 1 || isInteger(strings.ReplaceAll(r.field(0), " ", "")) && !isInteger(r.field(0))
		}
		return slices.ContainsFunc(other.rows, isTorn) && (most(90, pastFirst(t.rows), startsWithIntegers) ||
			most(100, t.rows, func(r row) bool { return len(r.fields) == len(t.rows[0].fields) }))
	}
	// "a b 0,5" has a decimal comma, unless it is "Boeing 7 4,5" and so on.
	decimals := other.sep == ',' && t.sharesIDs() && !other.sharesIDs()
	return most(60, t.rows, func(r row) bool {
		if len(r.fields) < 2 || hasMark(r.fields[0]) || hasMark(r.fields[1]) || strings.HasPrefix(r.field(2), string(other.sep)) {
			return false
		}
		return t.attributes || startsWithIntegers(r) || decimals && isInteger(strings.Replace(r.field(2), ",", "", 1))
	})
}

func (t *table) sharesIDs() bool { return overlap(values(t.rows, 0), values(t.rows, 1)) > 0 }

// pastFirst leaves out the row that may be a header, unless it is the only one.
func pastFirst(rows []row) []row {
	if len(rows) > 1 {
		return rows[1:]
	}
	return rows
}
