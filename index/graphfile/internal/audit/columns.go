package audit

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/cks-graph/cks/index/graphfile/internal/layout"
	"github.com/cks-graph/cks/index/graphfile/internal/report"
	"github.com/cks-graph/cks/index/graphfile/internal/scan"
	"github.com/cks-graph/cks/index/graphfile/internal/table"
)

// absentTies doubts a table in which an unread column may say that a pair has no tie. That takes
// a column of yes and no that is named as a tie is, or a graph that joins nearly every pair.
func absentTies(t *Table) []doubt {
	var best flagColumn
	for _, c := range t.Unread {
		if f := t.flagColumn(c); f.rank > best.rank {
			best = f
		}
	}
	if best.rank == noFlag {
		return nil
	}
	text := fmt.Sprintf("every row was read as an edge, but %s may say that a pair has no tie, with %s; to leave such rows out, give %s",
		layout.Describe(best.column, t.Names), best.no, best.flags)
	return []doubt{{text: text, judge: func(w *Whole) verdict {
		if w.Light+w.LeftOut == 0 && (best.rank == namedFlag || w.isNearlyComplete()) {
			return warning
		}
		return cleared
	}}}
}

// flagColumn is a column that may tell ties from other pairs.
type flagColumn struct {
	column, rank int
	// no quotes the value of a pair that has no tie, and flags leaves its rows out.
	no, flags string
}

// The ranks of such a column, the least likely first.
const (
	noFlag = iota
	twoValues
	hasZeros
	yesOrNo
	namedFlag
)

func (t *Table) flagColumn(c int) flagColumn {
	values, weights, yes := map[string]bool{}, true, false
	for _, r := range t.Rows {
		values[r.Field(c)] = true
	}
	sorted := slices.Sorted(maps.Keys(values))
	f, no := flagColumn{column: c}, ""
	for _, value := range sorted {
		x, ok := scan.Truth([]byte(value))
		weights, yes = weights && ok && (x == 0 || x >= 1), yes || x == 1 || strings.EqualFold(value, "x")
		if ok && x == 0 || f.rank == noFlag && scan.IsNull(value) && len(values) == 2 {
			no, f.rank = value, hasZeros
		}
	}
	switch {
	case len(values) != 2:
	case f.rank == noFlag:
		f.rank = twoValues
	case yes && layout.NamesATie(table.Row{Fields: t.Names}.Field(c)):
		f.rank = namedFlag
	default:
		f.rank = yesOrNo
	}
	column := layout.FlagValue(c, t.Names)
	switch f.no = report.Quote(no); {
	case f.rank == twoValues:
		f.no, f.flags = report.Quote(sorted[0])+" or "+report.Quote(sorted[1]), "--keep "+column+"=VALUE"
	case weights && t.Options.Project == "" && !t.Options.NoWeight:
		f.flags = "--min-weight 1 --weight " + column
	default:
		f.flags = "--keep " + report.Word(column+"!="+cmp.Or(no, `""`))
	}
	return f
}

// ofTwoKinds refuses tables that are all of two kinds of thing, if some id is
// of both kinds. A sample cannot show that none is.
func (l *Ledger) ofTwoKinds(t *Table) []doubt {
	if t.TwoKinds == nil {
		return nil
	}
	return []doubt{{text: t.TwoKinds.Error(), judge: func(w *Whole) verdict {
		if l.twoKinds < l.tables || w.Loops == 0 && w.isBipartite() {
			return cleared
		}
		return refusal
	}}}
}
