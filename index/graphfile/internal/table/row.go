package table

import "slices"

// Row is a sampled row.
type Row struct {
	Fields []string // nil in a row whose quotes are broken
	Line   int64
	End    int // in the sampled text
}

// Field returns "" for a column that the row lacks.
func (r Row) Field(column int) string {
	if column < len(r.Fields) {
		return r.Fields[column]
	}
	return ""
}

// Texts copies a row's fields.
func Texts(fields [][]byte) []string {
	list := make([]string, len(fields))
	for i, field := range fields {
		list[i] = string(field)
	}
	return list
}

// FieldsOf returns each row's fields.
func FieldsOf(rows []Row) [][]string {
	list := make([][]string, len(rows))
	for i, r := range rows {
		list[i] = r.Fields
	}
	return list
}

// Most reports whether at least the given percentage of rows, and one at
// least, pass the test.
func Most(percent int, rows []Row, test func(Row) bool) bool {
	passed := 0
	for _, r := range rows {
		if test(r) {
			passed++
		}
	}
	return passed > 0 && 100*passed >= percent*len(rows)
}

// UsualWidth returns the commonest number of fields among rows that have two
// or more; of equals, the one that gets there last.
func UsualWidth(rows []Row) int {
	counts, usual := map[int]int{}, 2
	for _, r := range rows {
		if width := len(r.Fields); width >= 2 {
			if counts[width]++; counts[width] >= counts[usual] {
				usual = width
			}
		}
	}
	return usual
}

// Widest returns the most fields in a row.
func Widest(rows []Row) (width int) {
	for _, r := range rows {
		width = max(width, len(r.Fields))
	}
	return width
}

// Values returns the distinct values of a column.
func Values(rows []Row, column int) map[string]bool {
	set := map[string]bool{}
	for _, r := range rows {
		if value := r.Field(column); value != "" {
			set[value] = true
		}
	}
	return set
}

// Overlap returns the share of two columns' values that both have. Endpoints
// come from one set of nodes, so they overlap where other columns do not.
func Overlap(a, b map[string]bool) float64 {
	shared := 0
	for value := range a {
		if b[value] {
			shared++
		}
	}
	return float64(shared) / float64(max(1, len(a)+len(b)-shared))
}

// AllFields reports whether a row has fields, and all pass the test.
func AllFields(r Row, test func(string) bool) bool {
	return len(r.Fields) > 0 && !slices.ContainsFunc(r.Fields, func(field string) bool { return !test(field) })
}
