package layout

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/cks-graph/cks/index/graphfile/internal/report"
	"github.com/cks-graph/cks/index/graphfile/internal/scan"
	"github.com/cks-graph/cks/index/graphfile/internal/source"
	"github.com/cks-graph/cks/index/graphfile/internal/table"
)

// givenColumns resolves Options.Columns.
func givenColumns(given, header []string) (columns [2]int, err error) {
	for i, name := range given {
		if columns[i], err = GivenColumn("--columns", name, header); err != nil {
			return columns, err
		}
	}
	if columns[0] == columns[1] {
		return columns, errors.New("--columns names the same column twice")
	}
	return columns, nil
}

// GivenColumn resolves a flag's column. A name wins over a number.
func GivenColumn(flag, name string, header []string) (int, error) {
	name = strings.TrimSpace(name)
	column := slices.Index(header, name)
	if column < 0 {
		column = slices.IndexFunc(header, func(h string) bool { return strings.EqualFold(h, name) })
	}
	number, isNumber := scan.Count(name)
	if key := Key(name); column < 0 && !isNumber && key != "" { // "user_id" for "User ID"
		column = slices.IndexFunc(header, func(h string) bool { return Key(h) == key })
	}
	switch {
	case column >= 0:
		return column, nil
	case isNumber && (number == 0 || number > report.MaxRow):
		return 0, fmt.Errorf("%s counts from 1, and there is no column %d", flag, number)
	case isNumber:
		return int(number - 1), nil
	case header == nil:
		return 0, fmt.Errorf("%s names %s, but no header has that name; give numbers, or --header yes", flag, report.Quote(name))
	}
	return 0, fmt.Errorf("%s names %s, but the columns are %s", flag, report.Quote(name), report.QuoteAll(header))
}

// FlagValue spells a column for advice: by its name where a shell takes that as
// it is, or else by its number.
func FlagValue(column int, header []string) string {
	name := nameAt(header, column)
	if name == "" || len(name) > 40 || name[0] == '-' || slices.Index(header, name) != column ||
		strings.ContainsFunc(name, func(r rune) bool {
			return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("_-.:", r)
		}) {
		return strconv.Itoa(column + 1)
	}
	return name
}

// EndsFlag returns the flag that gives two columns as the endpoints.
func EndsFlag(ends [2]int, header []string) string {
	return "--columns " + FlagValue(ends[0], header) + "," + FlagValue(ends[1], header)
}

// guessColumns returns the columns that are named as endpoints are, or else the first two that may be.
func guessColumns(names []string, rows []table.Row, candidates []int) [2]int {
	first := [2]int(candidates)
	switch named, rank := namedPair(names); {
	case rank == certainPair, rank != noPair && named == first:
		return named
	case rank != noPair:
		own, other := readingOf(rows, named), readingOf(rows, first)
		switch {
		case isSpan(names, rows, named) && other.isPlausible() && areAlike(rows, first):
		case own.agreesByChance() && (rank == possiblePair && !own.isPlausible() || hasWord(names[named[0]], traitWords)):
		case own.overlap > other.overlap && (rank == likelyPair || other.overlap < 0.3 || own.merit() > other.merit()),
			own.overlap == other.overlap && rank == likelyPair, named[0] == first[1] && isKeyName(names[first[0]]) && isCounter(rows, first[0]):
			return named
		}
	}
	return first
}

// withoutSpans renames pairs of columns such as "from" and "to" that hold dates or years.
func withoutSpans(names []string, rows []table.Row) []string {
	for len(names) >= 4 {
		pair, rank := namedPair(names)
		if rank == noPair || !isSpanName(names[pair[0]]) {
			break
		}
		rest := slices.Clone(names)
		rest[pair[0]], rest[pair[1]] = "time", "time"
		// Ids may look like years, but then the other columns do not look like endpoints.
		others := guessColumns(rest, rows, candidateColumns(rest, rows, NoColumn))
		if !isDate(rows, pair[0]) && (!isYear(rows, pair[0]) || slices.Contains(pair[:], others[0]) || slices.Contains(pair[:], others[1]) ||
			!areAlike(rows, others) || readingOf(rows, others).loops > max(1, len(rows)/8)) {
			break
		}
		names = rest
	}
	return names
}

// isSpan reports whether two columns are named as the ends of a span are, and hold numbers in that order.
func isSpan(names []string, rows []table.Row, columns [2]int) bool {
	return isSpanName(nameAt(names, columns[0])) && table.Most(100, rows, func(r table.Row) bool {
		start, err := strconv.ParseFloat(r.Field(columns[0]), 64)
		end, _ := strconv.ParseFloat(r.Field(columns[1]), 64)
		return err == nil && (start <= end || scan.IsNull(r.Field(columns[1])))
	})
}

func isSpanName(name string) bool { return hasWord(name, " start from ") }

// isKeyName is true of the name of a column that numbers the rows.
func isKeyName(name string) bool {
	return scan.IsAmong(Key(name), " id edgeid eid key index row rowid no 1 ")
}

// candidateColumns returns the columns that may hold endpoints, two at least.
// It leaves out empty ones, arrows, weights and the like, and the row numbers of pandas and R.
func candidateColumns(header []string, rows []table.Row, skip int) (columns []int) {
	width := min(max(len(header), table.Widest(rows)), table.MaxNamed)
	for c := range width {
		isFiller := func(r table.Row) bool { return r.Field(c) == "" || isArrow(r.Field(c)) }
		unnamed := c < len(header) && IsUnnamed(header[c])
		if c != skip && !table.Most(100, rows, isFiller) && !isMeasure(nameAt(header, c)) && (!unnamed || len(columns) > 0 || width-c <= 2) {
			columns = append(columns, c)
		}
	}
	if len(columns) < 2 {
		return []int{0, 1}
	}
	return columns
}

// isMeasure is true of the name of a column that describes an edge.
func isMeasure(name string) bool {
	name = strings.ToLower(name)
	return name != "value" && !strings.Contains(name, " ") && scan.IsAmong(name, otherWords)
}

// isGrid is true of rows that hold one label each and a square of numbers, with
// zeros enough for a diagonal.
func isGrid(rows []table.Row) bool {
	const wide = 16
	zeros, size := 0, table.Widest(rows)-1
	for _, r := range rows {
		labels := 0
		for _, field := range r.Fields {
			if zero, err := scan.IsZero([]byte(field)); err != nil {
				labels++
			} else if zero {
				zeros++
			}
		}
		if labels != 1 {
			return false
		}
	}
	return size >= 3 && (size == len(rows) && zeros >= size || size >= wide && 2*zeros > size*len(rows))
}

func isArrow(field string) bool { return scan.IsAmong(field, " -> --> -- - <-> => → ") }

// isNodeHeader is true of the nodes' table that Gephi and Neo4j keep beside the edges'.
func isNodeHeader(header []string, rows []table.Row, columns [2]int) bool {
	if len(header) <= columns[1] {
		return false
	}
	id, name := header[columns[0]], strings.ToLower(header[columns[1]])
	return strings.Contains(id, ":ID") ||
		isNodeKey(id) && scan.IsAmong(name, " age gender sex ") && len(rows) > 2 && len(table.Values(rows, columns[0])) == len(rows) ||
		strings.EqualFold(id, "id") && scan.IsAmong(name, " label name title ") && len(table.Values(rows, columns[0])) == len(rows) &&
			!slices.ContainsFunc(header[columns[1]+1:], func(h string) bool { return scan.IsAmong(strings.ToLower(h), " parent manager friend ") })
}

// IsUnnamed is true of the header of row numbers, as pandas and R write it.
func IsUnnamed(name string) bool { return name == "" || strings.HasPrefix(name, "Unnamed: ") }

// ColumnName names a column for the summary.
func ColumnName(c int, header []string) string {
	if name := nameAt(header, c); name != "" {
		return name[:min(len(name), source.HeadSize)]
	}
	return strconv.Itoa(c + 1)
}

// ColumnNames is [ColumnName] for two.
func ColumnNames(columns [2]int, header []string) []string {
	if nameAt(header, columns[0]) == nameAt(header, columns[1]) {
		header = nil
	}
	return []string{ColumnName(columns[0], header), ColumnName(columns[1], header)}
}

// Describe names a column within a sentence.
func Describe(c int, header []string) string {
	if name := nameAt(header, c); name != "" {
		return "the column " + report.Quote(name)
	}
	return fmt.Sprintf("column %d", c+1)
}

// withIndex puts the index of pandas first among the candidates if it holds endpoints, as after
// groupby or set_index, and otherwise last.
func withIndex(candidates []int, rows []table.Row, index []int) []int {
	data := slices.DeleteFunc(slices.Clone(candidates), func(c int) bool { return slices.Contains(index, c) })
	first := slices.Concat(index, data)
	switch {
	case len(data) < 2:
		return first
	case len(index) == 1 && isUnique(rows, index[0]): // the rows' labels
		return data
	case len(index) > 0 && float64(len(index))*overlap(rows, first[0], first[1]) > overlap(rows, data[0], data[1]), len(index) > 1 && readingOf(rows, [2]int(data)).agreesByChance():
		return first
	}
	return slices.Concat(data, index)
}
