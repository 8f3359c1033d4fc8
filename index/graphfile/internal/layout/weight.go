package layout

import (
	"fmt"
	"slices"

	"github.com/cks-graph/cks/index/graphfile/internal/report"
	"github.com/cks-graph/cks/index/graphfile/internal/scan"
	"github.com/cks-graph/cks/index/graphfile/internal/table"
)

// weightWords holds the words in the name of a column of weights, the surest first.
var weightWords = [...]string{" weight wt wgt w ", " strength value score rating count sign similarity correlation frequency freq confidence amount "}

// weightColumn returns the column of weights, or NoColumn.
func weightColumn(names []string, rows []table.Row, ends [2]int, opts Options) (int, error) {
	width := max(len(names), table.Widest(rows))
	if len(rows) == 0 || opts.NoWeight {
		return NoColumn, nil
	}
	if opts.Weight != "" {
		c, err := GivenColumn("--weight", opts.Weight, names)
		if err == nil && (c >= width || slices.Contains(ends[:], c)) {
			err = fmt.Errorf("--weight names column %d, which the rows do not have beside their endpoints", c+1)
		}
		return c, err
	}
	if c := usualWeight(names, opts); c != NoColumn && c < width && !slices.Contains(ends[:], c) {
		return c, nil
	}
	var numeric []int
	for c := range min(width, table.MaxNamed) {
		if !slices.Contains(ends[:], c) && holdsWeights(rows, c, hasWord(nameAt(names, c), weightWords[0])) {
			numeric = append(numeric, c)
		}
	}
	for _, words := range weightWords {
		named := slices.DeleteFunc(slices.Clone(numeric), func(c int) bool { return !hasWord(nameAt(names, c), words) })
		if len(named) == 1 || len(named) > 1 && Key(names[named[0]]) == "weight" {
			return named[0], nil
		} else if len(named) > 1 {
			numeric = named
			break
		}
	}
	// With no name to go by, a weight follows the endpoints, and is no time or row number.
	numeric = slices.DeleteFunc(numeric, func(c int) bool {
		name := nameAt(names, c)
		return c < min(ends[0], ends[1]) || isTime(rows, c) || isKeyName(name) || hasWord(name, " id time timestamp ts date year day layer type start end ")
	})
	next := max(ends[0], ends[1]) + 1
	switch {
	case len(numeric) > 0 && numeric[0] == next && nameAt(names, next) == "" && (opts.NeedsWeight != "" || !rises(rows, next) || len(table.Values(rows, next)) <= 2):
		return next, nil
	case opts.NeedsWeight == "": // a column of words that is called weight is worth a warning
		c := slices.IndexFunc(names, func(name string) bool { return Key(name) == "weight" })
		if slices.Contains(ends[:], c) {
			c = NoColumn
		}
		return c, nil
	case len(numeric) == 1:
		return numeric[0], nil
	case len(numeric) == 0:
		return NoColumn, fmt.Errorf("%s was given, but no column seems to hold weights; name one with --weight, or give --repeats count to count rows, or leave the flag out", opts.NeedsWeight)
	}
	return NoColumn, fmt.Errorf("the weights may be in %s; give --weight %s or --weight %s",
		report.Counted(len(numeric), "column"), FlagValue(numeric[0], names), FlagValue(numeric[1], names))
}

// usualWeight returns the column of Options.UsualWeight, or NoColumn. A number fits only a table with no header.
func usualWeight(names []string, opts Options) int {
	if c, err := GivenColumn("", opts.UsualWeight, names); opts.UsualWeight != "" && err == nil && (names == nil || !scan.IsInteger(opts.UsualWeight)) {
		return c
	}
	return NoColumn
}

// holdsWeights reports whether a column's cells are numbers where they are not
// missing. Unless its name vouches for it, some must be filled.
func holdsWeights(rows []table.Row, column int, named bool) bool {
	numbers, others := 0, 0
	for _, r := range rows {
		if _, ok := scan.Weight([]byte(r.Field(column))); ok {
			numbers++
		} else if !scan.IsNull(r.Field(column)) {
			others++
		}
	}
	return named && others <= numbers || numbers > 9*others
}
