package layout

import (
	"slices"
	"strconv"

	"github.com/cks-graph/cks/index/graphfile/internal/report"
	"github.com/cks-graph/cks/index/graphfile/internal/scan"
	"github.com/cks-graph/cks/index/graphfile/internal/table"
)

// IsPositions is true of the header that pandas gives to unnamed columns: 0, 1, 2
// and so on, after an empty name for the index.
func IsPositions(fields [][]byte) bool {
	if len(fields) > 0 && len(fields[0]) == 0 {
		fields = fields[1:]
	}
	var digits []byte
	for i, field := range fields {
		if digits = strconv.AppendInt(digits[:0], int64(i), 10); string(field) != string(digits) {
			return false
		}
	}
	return len(fields) > 1
}

// AreRowLabels reports whether the first fields of two rows name them, as
// "source" and "target" do. next is the field after the first of those.
func AreRowLabels(first, second, next string) bool {
	_, rank := namedPair([]string{first, second})
	return rank == certainPair || rank == likelyPair && !looksLike(table.Row{Fields: []string{first}})(table.Row{Fields: []string{next}}) ||
		!scan.IsNumeric(first) && !scan.IsNumeric(second) && scan.IsNumeric(next)
}

// refuseTransposed fails for two long rows that seem to hold all sources and all
// targets. Weights may follow on a third.
func (t *Sample) refuseTransposed() error {
	rows := t.Rows
	if len(rows) > 4 || len(rows[0].Fields) < 3 {
		return nil
	}
	if len(rows) > 2 && IsPositions(bytesOf(rows[0].Fields)) {
		rows = rows[1:]
	}
	first := rows[0].Fields
	switch {
	case len(rows) > 3 || slices.ContainsFunc(rows, func(r table.Row) bool { return len(r.Fields) != len(first) }):
		return nil
	case len(rows) == 1:
		// The second row may outgrow the sample. A list of neighbours has each once.
		if t.Complete || len(slices.Compact(slices.Sorted(slices.Values(first)))) == len(first) {
			return nil
		}
	case !areSourcesAndTargets(first, rows[1].Fields, len(rows)):
		return nil
	}
	return report.At(rows[0].Line, "one row seems to hold all sources and the next all targets; give --format columns, or --format edgelist if each row is one edge")
}

func areSourcesAndTargets(first, second []string, rows int) bool {
	const wide = 8 // few tables of two or three edges have so many columns of ids
	if _, rank := namedPair([]string{first[0], second[0]}); rank == certainPair {
		return true
	}
	var pairs []table.Row
	for i := range min(len(first), table.SampleRows) {
		pairs = append(pairs, table.Row{Fields: []string{first[i], second[i]}})
	}
	if !table.Most(90, pairs[1:], func(r table.Row) bool {
		return scan.IsNumeric(r.Fields[0]) == scan.IsNumeric(first[1]) && scan.IsNumeric(r.Fields[1]) == scan.IsNumeric(first[1])
	}) {
		return false
	}
	r := readingOf(pairs, [2]int{0, 1})
	if r.values[0]+r.values[1] <= 4 && r.overlap == 1 || 2*r.loops > len(pairs) { // the cells of a matrix, or two edges' attributes
		return false
	}
	return len(first) >= wide && (r.overlap > 0 || scan.IsNumeric(first[1])) || rows == 2 && len(first) > 3 && r.triangles > 0 && r.loops == 0
}

func bytesOf(fields []string) (list [][]byte) {
	for _, field := range fields {
		list = append(list, []byte(field))
	}
	return list
}
