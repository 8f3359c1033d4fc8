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

// Words in column names, each list with a space at both ends.
const (
	sourceWords = " source src from "
	targetWords = " target tgt trg dst dest destination to "
	firstWords  = sourceWords + "start origin orig head sender follower parent child caller citing subject left row out tail "
	secondWords = targetWords + "end sink tail receiver recipient followee followed following child parent callee cited object right col column in head "
	// nodeWords may go with those in the name of an endpoint's column.
	nodeWords = " id ids idx index key node nodes vertex n name label user page account entity protein gene person author actor character interactor "
	// otherWords are in the names of columns that hold no endpoint.
	otherWords = " weight value count type kind time timestamp date datetime year port lat lon lng latitude longitude score rating amount "
)

// Words cuts a column's name into words in lower case, at punctuation, at
// digits and at camel case. It drops the group in Neo4j's ":START_ID(Person)".
func Words(name string) (list []string) {
	if before, _, found := strings.Cut(name, "ID("); found {
		name = before + "ID"
	}
	var word []rune
	for _, r := range name + " " {
		inWord := unicode.IsLetter(r) || unicode.IsDigit(r)
		if n := len(word); n > 0 && (!inWord || unicode.IsDigit(r) != unicode.IsDigit(word[n-1]) || unicode.IsUpper(r) && unicode.IsLower(word[n-1])) {
			list, word = append(list, unglue(strings.ToLower(string(word)))...), word[:0]
		}
		if inWord {
			word = append(word, r)
		}
	}
	return list
}

// unglue cuts a word such as "fromnodeid".
func unglue(word string) []string {
	for _, suffix := range [...]string{"id", "node", "name"} {
		if stem, ok := strings.CutSuffix(word, suffix); ok && stem != "" {
			if list := unglue(stem); scan.IsAmong(list[0], firstWords+secondWords+nodeWords) {
				return append(list, suffix)
			}
		}
	}
	return []string{word}
}

// pairRank says how surely two names are those of the endpoints' columns.
type pairRank int

const (
	noPair pairRank = iota
	// possiblePair is like "p1" and "p2", or "u" and "v", which may also be ids.
	possiblePair
	// likelyPair is like "sender" and "recipient", or "node_1" and "node_2".
	likelyPair
	// certainPair is like "source" and "target", or ":START_ID" and ":END_ID".
	certainPair
)

// rankPair rates names whose words are a and b. They must differ in one word.
func rankPair(a, b []string) pairRank {
	if len(a) != len(b) {
		return noPair
	}
	var x, y string
	ofNodes := true
	for i := range a {
		switch {
		case a[i] != b[i] && x == "":
			x, y = a[i], b[i]
		case a[i] != b[i] || scan.IsAmong(a[i], otherWords):
			return noPair
		case !scan.IsAmong(a[i], nodeWords):
			ofNodes = false
		}
	}
	roles := scan.IsAmong(x, firstWords) && scan.IsAmong(y, secondWords)
	numbered := len(a) > 1 && scan.IsAmong(x+y, " 12 01 ab xy ")
	switch {
	case ofNodes && (scan.IsAmong(x, sourceWords) && scan.IsAmong(y, targetWords) || x+y == "startend" && len(a) > 1):
		return certainPair
	case ofNodes && (roles && x+y != "startend" || numbered):
		return likelyPair
	case roles || numbered || x+y == "uv" || x+y == "ij":
		return possiblePair
	}
	return noPair
}

// namedPair returns the columns whose names best say that they are the
// endpoints; of equals, the first.
func namedPair(names []string) (pair [2]int, best pairRank) {
	if !slices.ContainsFunc(names, func(name string) bool { return !scan.IsNumeric(name) }) {
		return pair, noPair
	}
	var lists [][]string
	for _, name := range names[:min(len(names), table.MaxNamed)] {
		lists = append(lists, Words(name[:min(len(name), source.HeadSize)]))
	}
	for i, a := range lists {
		for j, b := range lists {
			if rank := rankPair(a, b); rank > best {
				pair, best = [2]int{i, j}, rank
			}
		}
	}
	return pair, best
}

// givenColumns resolves Options.Columns. A name wins over a number.
func givenColumns(given, header []string) (columns [2]int, err error) {
	for i, name := range given {
		name = strings.TrimSpace(name)
		columns[i] = slices.Index(header, name)
		if columns[i] < 0 {
			columns[i] = slices.IndexFunc(header, func(h string) bool { return strings.EqualFold(h, name) })
		}
		number, isNumber := scan.Count(name)
		switch {
		case columns[i] >= 0:
		case isNumber && (number == 0 || number > report.MaxRow):
			return columns, fmt.Errorf("--columns counts from 1, and there is no column %d", number)
		case isNumber:
			columns[i] = int(number - 1)
		case header == nil:
			return columns, fmt.Errorf("--columns names %s, but no header has that name; give numbers, or --header yes", report.Quote(name))
		default:
			return columns, fmt.Errorf("--columns names %s, but the columns are %s", report.Quote(name), report.QuoteAll(header))
		}
	}
	if columns[0] == columns[1] {
		return columns, errors.New("--columns names the same column twice")
	}
	return columns, nil
}

// guessColumns chooses the endpoints' columns by the header, which may be nil,
// and by a sample of the rows.
func guessColumns(header []string, rows []table.Row) ([2]int, error) {
	named, rank := namedPair(header)
	if rank == certainPair {
		return named, nil
	}
	candidates := candidateColumns(header, rows)
	first := [2]int{candidates[0], candidates[1]}
	if rank != noPair && (named == first || rank == likelyPair && sharesMore(rows, named, first) >= 0 || sharesMore(rows, named, first) > 0) {
		return named, nil
	}
	if isMeasure(table.Row{Fields: header}.Field(first[0])) || isMeasure(table.Row{Fields: header}.Field(first[1])) {
		return first, fmt.Errorf("the columns %s do not seem to hold two endpoints; give --columns", report.QuoteAll(header))
	}
	if isGrid(rows) || header == nil && isGrid(pastFirst(rows)) {
		return first, errors.New("this looks like an adjacency matrix, but its first row and first column do not hold the same ids; correct that, or give --columns if the rows are edges")
	}
	if isNodeHeader(header, rows, first) {
		return first, fmt.Errorf("the columns %s look like a table of nodes, not of edges; give it with --names, or give --columns", report.QuoteAll(header))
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
	if !found {
		return first, nil
	}
	return first, fmt.Errorf("the endpoints may be in columns %d and %d, or in %d and %d; give --columns %[1]d,%[2]d or --columns %[3]d,%[4]d",
		first[0]+1, first[1]+1, rival[0]+1, rival[1]+1)
}

func sharesMore(rows []table.Row, a, b [2]int) int {
	return cmp.Compare(table.Overlap(table.Values(rows, a[0]), table.Values(rows, a[1])), table.Overlap(table.Values(rows, b[0]), table.Values(rows, b[1])))
}

// isKeyName is true of the name of a column that numbers the rows.
func isKeyName(name string) bool {
	return scan.IsAmong(strings.Join(Words(name), ""), " id edgeid eid key index row rowid no 1 ")
}

// candidateColumns returns the columns that may hold endpoints, two at least.
// It leaves out empty ones, arrows, weights and the like, and the row numbers of pandas and R.
func candidateColumns(header []string, rows []table.Row) (columns []int) {
	width := min(max(len(header), table.Widest(rows)), table.MaxNamed)
	for c := range width {
		isFiller := func(r table.Row) bool { return r.Field(c) == "" || isArrow(r.Field(c)) }
		unnamed := c < len(header) && (header[c] == "" || strings.HasPrefix(header[c], "Unnamed: "))
		if !table.Most(100, rows, isFiller) && !isMeasure(table.Row{Fields: header}.Field(c)) && (!unnamed || len(columns) > 0 || width-c <= 2) {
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

// ColumnNames names columns for the summary.
func ColumnNames(columns [2]int, header []string) (names []string) {
	for _, c := range columns {
		if c < len(header) && header[c] != "" {
			names = append(names, header[c][:min(len(header[c]), source.HeadSize)])
		} else {
			names = append(names, strconv.Itoa(c+1))
		}
	}
	return names
}
