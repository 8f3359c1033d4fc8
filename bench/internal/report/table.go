package report

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

// missing stands in a table for a figure that does not exist.
const missing = "-"

// Table is plain text in rows, of which the first is the header.
type Table [][]string

// Markdown returns the table, with its text escaped.
func (t Table) Markdown() string {
	lines := make([]string, len(t))
	for i, row := range t {
		for _, cell := range row {
			lines[i] += "| " + Escape(cell) + " "
		}
		lines[i] += "|"
	}
	return strings.Join(slices.Insert(lines, 1, strings.Repeat("|---", len(t[0]))+"|"), "\n")
}

// Cell places a text in a table: in the row that starts with the cells of Row,
// under the heading Column.
type Cell struct {
	Row          []string
	Column, Text string
}

// Pivot arranges cells, with rows and columns in order of first appearance.
// The headings are those of the cells of Row.
func Pivot(cells []Cell, headings ...string) Table {
	keys := len(headings)
	t := Table{slices.Clone(headings)}
	for _, c := range cells {
		if !slices.Contains(t[0][keys:], c.Column) {
			t[0] = append(t[0], c.Column)
		}
	}
	for _, c := range cells {
		i := slices.IndexFunc(t[1:], func(row []string) bool { return slices.Equal(row[:keys], c.Row) })
		if i < 0 {
			i = len(t) - 1
			t = append(t, slices.Concat(c.Row, slices.Repeat([]string{missing}, len(t[0])-keys)))
		}
		t[1+i][keys+slices.Index(t[0][keys:], c.Column)] = c.Text
	}
	return t
}

// Fixed writes x with the given number of decimals.
func Fixed(x float64, decimals int) string {
	if math.IsNaN(x) {
		return missing
	}
	return strconv.FormatFloat(x, 'f', decimals, 64)
}

// Percent writes a share from 0 to 1 in percent, with no sign after it.
func Percent(share float64) string { return Fixed(100*share, 1) }

// Rough writes x with no exponent, and with only as many decimals as two
// significant digits need.
func Rough(x float64) string {
	if x == 0 || math.IsNaN(x) {
		return Fixed(x, 0)
	}
	return Fixed(x, max(0, 1-int(math.Floor(math.Log10(math.Abs(x))))))
}
