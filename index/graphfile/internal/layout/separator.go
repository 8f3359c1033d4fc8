package layout

import (
	"bytes"
	"slices"
	"strings"

	"github.com/cks-graph/cks/index/graphfile/internal/scan"
	"github.com/cks-graph/cks/index/graphfile/internal/table"
)

// guessSeparator returns the sample as the likeliest separator cuts it. Ids
// often hold spaces, so those separate only where nothing else does, or where
// the other mark is plainly inside a later field.
func guessSeparator(text []byte, parse func(sep byte) *Sample) *Sample {
	var best *Sample
	var bestScore []int
	for _, s := range table.Separators[:len(table.Separators)-1] {
		if bytes.IndexByte(text, s.Sep) < 0 {
			continue
		}
		t := parse(s.Sep)
		if s.Sep == ',' && best != nil && best.cutsCells(t) {
			best = nil
		}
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
func (t *Sample) fitness() []int {
	isCut := func(r table.Row) bool { return len(r.Fields) > 1 }
	named := slices.ContainsFunc(t.Rows[:min(len(t.Rows), table.TopRows)], func(r table.Row) bool {
		_, rank := namedPair(r.Fields)
		return rank == certainPair
	})
	if !named && !table.Most(50, t.Rows, isCut) {
		return nil
	}
	shared := table.Most(90, t.Rows, startsWithIntegers) || t.sharesIDs()
	score := make([]int, 3)
	for i, good := range [...]bool{named, shared, table.Most(90, t.Rows, isCut)} {
		if good {
			score[i] = 1
		}
	}
	return score
}

// cutsCells reports whether t's separator is that of the lists in the second of
// other's two columns, as in "a,b|c|d".
func (t *Sample) cutsCells(other *Sample) bool {
	return t.Sep != '\t' && table.Widest(t.Rows) > 2 && !table.Most(90, t.Rows, func(r table.Row) bool { return len(r.Fields) == len(t.Rows[0].Fields) }) &&
		table.Widest(other.Rows) == 2 && table.Most(90, other.Rows, func(r table.Row) bool {
		return len(r.Fields) == 2 && strings.IndexByte(r.Fields[0], t.Sep) < 0
	})
}

func startsWithIntegers(r table.Row) bool {
	return scan.IsInteger(r.Field(0)) && scan.IsInteger(r.Field(1))
}

// isAligned reports whether tabs pad the columns, several in a row.
func (t *Sample) isAligned() bool {
	filled := func(r table.Row) int {
		return len(slices.DeleteFunc(slices.Clone(r.Fields), func(field string) bool { return field == "" }))
	}
	return t.Sep == '\t' && table.Most(20, t.Rows, func(r table.Row) bool { return r.Field(1) == "" && r.Field(0) != "" && len(r.Fields) > 2 }) &&
		table.Most(100, t.Rows, func(r table.Row) bool {
			return filled(r) == filled(t.Rows[0]) && !strings.Contains(strings.Join(r.Fields, ""), " ")
		})
}

// outdoes reports whether t, which blanks have cut, reads better than other.
func (t *Sample) outdoes(other *Sample) bool {
	hasMark := func(field string) bool { return strings.IndexByte(field, other.Sep) >= 0 }
	if other.Sep == '\t' {
		// Lists of numbers mix tabs and spaces freely, and joined files may.
		isTorn := func(r table.Row) bool {
			return len(r.Fields) == 1 || scan.IsInteger(strings.ReplaceAll(r.Field(0), " ", "")) && !scan.IsInteger(r.Field(0))
		}
		return slices.ContainsFunc(other.Rows, isTorn) && (table.Most(90, pastFirst(t.Rows), startsWithIntegers) ||
			table.Most(100, t.Rows, func(r table.Row) bool { return len(r.Fields) == len(t.Rows[0].Fields) }))
	}
	// "a b 0,5" has a decimal comma, unless it is "Boeing 7 4,5" and so on.
	decimals := other.Sep == ',' && t.sharesIDs() && !other.sharesIDs()
	return table.Most(60, t.Rows, func(r table.Row) bool {
		if len(r.Fields) < 2 || hasMark(r.Fields[0]) || hasMark(r.Fields[1]) || strings.HasPrefix(r.Field(2), string(other.Sep)) {
			return false
		}
		return t.Attributes || startsWithIntegers(r) || decimals && scan.IsInteger(strings.Replace(r.Field(2), ",", "", 1))
	})
}

func (t *Sample) sharesIDs() bool {
	return table.Overlap(table.Values(t.Rows, 0), table.Values(t.Rows, 1)) > 0
}

// pastFirst leaves out the row that may be a header, unless it is the only one.
func pastFirst(rows []table.Row) []table.Row {
	if len(rows) > 1 {
		return rows[1:]
	}
	return rows
}
