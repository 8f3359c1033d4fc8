package layout

import (
	"math"
	"strconv"

	"github.com/cks-graph/cks/index/graphfile/internal/scan"
	"github.com/cks-graph/cks/index/graphfile/internal/table"
)

// This file tells what the values of one column are like.

// areAlike reports whether two columns are mostly filled, and both hold integers or neither does.
func areAlike(rows []table.Row, columns [2]int) bool {
	filled := func(r table.Row) bool { return r.Field(columns[0]) != "" && r.Field(columns[1]) != "" }
	return table.Most(70, rows, filled) && table.Most(90, rows, func(r table.Row) bool {
		return !filled(r) || scan.IsInteger(r.Field(columns[0])) == scan.IsInteger(r.Field(columns[1]))
	})
}

// rises reports whether a column holds numbers that never fall.
func rises(rows []table.Row, column int) bool {
	before := math.Inf(-1)
	for _, r := range rows {
		now, err := strconv.ParseFloat(r.Field(column), 64)
		if err != nil || now < before {
			return false
		}
		before = now
	}
	return true
}

var dateOrClock = scan.Pattern(`^(\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.]\d{4}|\d\d?/\d\d?/\d\d|\d\d?:\d\d)($|[ T]|:\d\d($|[ .Z+-]))`)

// isTime reports whether a column holds dates, times of day, or Unix times from
// 1985 to 2040 in seconds or milliseconds.
func isTime(rows []table.Row, column int) bool {
	return table.Most(90, rows, func(r table.Row) bool {
		field := r.Field(column)
		if len(field) < len("0:00") || !scan.IsNumeric(field) {
			return false
		}
		x, err := strconv.ParseFloat(field, 64)
		if err != nil {
			return dateOrClock().MatchString(field)
		}
		return 4.8e8 < x && x < 2.2e9 || 4.8e11 < x && x < 2.2e12
	})
}

// isDate is [isTime] for a column that cannot as well hold numeric ids.
func isDate(rows []table.Row, column int) bool {
	return table.Most(90, rows, func(r table.Row) bool {
		return scan.IsNumeric(r.Field(column)) && dateOrClock().MatchString(r.Field(column))
	})
}

// isYear reports whether a column holds years.
func isYear(rows []table.Row, column int) bool {
	return table.Most(90, rows, func(r table.Row) bool {
		year, _ := scan.Count(r.Field(column))
		return 1500 <= year && year <= 2100
	})
}

// isUnique reports whether every row has its own value in a column.
func isUnique(rows []table.Row, column int) bool { return len(table.Values(rows, column)) == len(rows) }

// isNumber reports whether most of a column's values are numbers.
func isNumber(rows []table.Row, column int) bool {
	return table.Most(50, rows, func(r table.Row) bool { return scan.IsNumeric(r.Field(column)) })
}

func overlap(rows []table.Row, a, b int) float64 {
	return table.Overlap(table.Values(rows, a), table.Values(rows, b))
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
