package audit

import (
	"fmt"
	"maps"
	"slices"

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
		layout.Describe(best.column, t.Names), report.Quote(best.no), best.flags)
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
	// no is the value of a pair that has no tie, and flags leaves its rows out.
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
	values, weights := map[string]bool{}, true
	for _, r := range t.Rows {
		values[r.Field(c)] = true
	}
	sorted := slices.Sorted(maps.Keys(values))
	f := flagColumn{column: c, no: sorted[0]}
	for _, value := range sorted {
		x, ok := scan.Truth([]byte(value))
		if weights = weights && ok && (x == 0 || x >= 1); ok && x == 0 || f.rank == noFlag && scan.IsNull(value) && len(values) == 2 {
			f.no, f.rank = value, hasZeros
		}
	}
	switch {
	case len(values) != 2:
	case f.rank == noFlag:
		f.rank = twoValues
	case layout.NamesATie(table.Row{Fields: t.Names}.Field(c)):
		f.rank = namedFlag
	default:
		f.rank = yesOrNo
	}
	column := layout.FlagValue(c, t.Names)
	switch {
	case f.rank == twoValues:
		f.flags = "--keep " + column + "=VALUE"
	case weights && t.Options.Project == "" && !t.Options.NoWeight:
		f.flags = "--min-weight 1 --weight " + column
	case f.no == "":
		f.flags = "--keep " + report.Word(column+`!=""`)
	default:
		f.flags = "--keep " + report.Word(column+"!="+f.no)
	}
	return f
}

// isNearlyComplete reports whether nearly all nodes are in groups of some size within which every
// pair is joined, as where a survey has asked about each pair of each class.
func (w *Whole) isNearlyComplete() bool {
	const least = 5
	// The lowest node of such a group is within two steps of each of the others.
	lowest := func(u uint32) uint32 { return min(u, w.Neighbors(u)[0]) }
	sizes, pairs := map[uint32]int{}, 0
	for u := range uint32(w.Nodes()) {
		if w.Degree(u) > 0 {
			root := lowest(lowest(u))
			pairs += sizes[root]
			sizes[root]++
		}
		if 8*pairs > 10*w.Edges() {
			return false
		}
	}
	return 10*pairs >= 9*w.Edges() && 2*w.Edges() >= (least-1)*w.Nodes()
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

func (w *Whole) isBipartite() bool {
	sides := make([]int8, w.Nodes())
	var stack []uint32
	for start := range sides {
		if sides[start] == 0 {
			sides[start], stack = 1, append(stack, uint32(start))
		}
		for len(stack) > 0 {
			u := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			for _, v := range w.Neighbors(u) {
				switch sides[v] {
				case sides[u]:
					return false
				case 0:
					sides[v], stack = -sides[u], append(stack, v)
				}
			}
		}
	}
	return true
}
