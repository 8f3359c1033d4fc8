package layout

import (
	"cmp"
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

// flagValue spells a column for advice: by its name where a shell takes that as
// it is, or else by its number.
func flagValue(column int, header []string) string {
	name := nameAt(header, column)
	if name == "" || len(name) > 40 || name[0] == '-' || slices.Index(header, name) != column ||
		strings.ContainsFunc(name, func(r rune) bool {
			return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("_-.:", r)
		}) {
		return strconv.Itoa(column + 1)
	}
	return name
}

// guessColumns chooses the endpoints' columns by the header, which may be nil,
// and by a sample of the rows.
// skip is a column that holds no endpoint, or -1.
func guessColumns(header []string, rows []table.Row, skip int) ([2]int, error) {
	header = withoutSpans(header, rows)
	named, rank := namedPair(header)
	if rank == certainPair {
		return named, nil
	}
	candidates := candidateColumns(header, rows, skip)
	first := [2]int{candidates[0], candidates[1]}
	if rank != noPair && (named == first || rank == likelyPair && sharesMore(rows, named, first) >= 0 || sharesMore(rows, named, first) > 0) {
		return named, nil
	}
	if rank != noPair && len(candidates) > 2 && named == [2]int{candidates[1], candidates[2]} && isKeyName(header[first[0]]) && isCounter(rows, first[0]) {
		return named, nil
	}
	if isMeasure(nameAt(header, first[0])) || isMeasure(nameAt(header, first[1])) {
		return first, fmt.Errorf("the columns %s do not seem to hold two endpoints; give --columns", report.QuoteAll(header))
	}
	if isGrid(rows) || header == nil && isGrid(pastFirst(rows)) {
		return first, errors.New("this looks like an adjacency matrix, but its first row and first column do not hold the same ids; correct that, or give --columns if the rows are edges")
	}
	if isNodeHeader(header, rows, first) {
		return first, ErrNodeTable(header)
	}
	rival, found := rivalColumns(rows, candidates)
	if len(header) > first[0] && len(candidates) > 2 && isKeyName(header[first[0]]) && len(table.Values(rows, first[0])) == len(rows) {
		if found && rival[0] == first[1] {
			return rival, nil
		}
		if !found && table.Overlap(table.Values(rows, first[0]), table.Values(rows, first[1])) == 0 && rank == noPair {
			rival, found = [2]int{candidates[1], candidates[2]}, true
		}
	}
	if better, ok := betterReading(rows, candidates); ok {
		rival, found = better, true
	}
	if !found {
		return first, nil
	}
	if isDate(rows, first[0]) && rival == [2]int(candidates[1:3]) && table.Overlap(table.Values(rows, rival[0]), table.Values(rows, rival[1])) > 0 {
		return rival, nil
	}
	return first, fmt.Errorf("the endpoints may be in columns %d and %d, or in %d and %d; give --columns %[1]d,%[2]d or --columns %[3]d,%[4]d",
		first[0]+1, first[1]+1, rival[0]+1, rival[1]+1)
}

func sharesMore(rows []table.Row, a, b [2]int) int {
	return cmp.Compare(table.Overlap(table.Values(rows, a[0]), table.Values(rows, a[1])), table.Overlap(table.Values(rows, b[0]), table.Values(rows, b[1])))
}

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

// rivalColumns returns two columns that look more like endpoints than the first
// two candidates do.
func rivalColumns(rows []table.Row, candidates []int) (rival [2]int, found bool) {
	const fewest, enough = 3, 0.05
	if len(candidates) < 3 || len(rows) < fewest {
		return rival, false
	}
	var sets []map[string]bool
	for _, c := range candidates[:min(len(candidates), 12)] {
		sets = append(sets, table.Values(rows, c))
	}
	usual := table.Overlap(sets[0], sets[1])
	if isCounter(rows, candidates[0]) && len(sets[1]) >= fewest && len(sets[2]) >= fewest {
		// Row numbers overlap with small ids by chance.
		integers := table.Most(100, rows, func(r table.Row) bool { return scan.IsInteger(r.Field(candidates[2])) })
		if table.Overlap(sets[1], sets[2]) > usual || integers && len(rows) >= table.TopRows && 8*len(sets[2]) >= len(rows) {
			return [2]int{candidates[1], candidates[2]}, true
		}
	}
	numeric := func(i int) bool {
		return table.Most(90, rows, func(r table.Row) bool { return scan.IsNumeric(r.Field(candidates[i])) })
	}
	if numeric(0) && numeric(1) && numeric(2) {
		// Weights overlap with small ids by chance too. Times before the ids are
		// larger than those, or there is much overlap.
		timed := table.Most(100, rows, func(r table.Row) bool { return len(r.Field(candidates[0])) > 1+len(r.Field(candidates[1])) })
		share, many := table.Overlap(sets[1], sets[2]), min(len(sets[1]), len(sets[2])) >= table.TopRows
		return [2]int{candidates[1], candidates[2]}, share > max(0.2, 5*usual) && (timed || many)
	}
	if usual > 0 {
		return rival, false
	}
	best := enough
	for j := 2; j < len(sets); j++ {
		for i := range j {
			if min(len(sets[i]), len(sets[j])) < min(fewest, len(rows)-1) || numeric(j) && j > i+1 {
				continue
			}
			if share := table.Overlap(sets[i], sets[j]); share > best {
				rival, found, best = [2]int{candidates[i], candidates[j]}, true, share
			}
		}
	}
	return rival, found
}

// isCounter reports whether a column counts up by one in every row.
func isCounter(rows []table.Row, column int) bool {
	for i := 1; i < len(rows); i++ {
		before, ok := scan.Count(rows[i-1].Field(column))
		if now, _ := scan.Count(rows[i].Field(column)); !ok || now != before+1 {
			return false
		}
	}
	return true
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
	return []string{ColumnName(columns[0], header), ColumnName(columns[1], header)}
}
