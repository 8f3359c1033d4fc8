package oplog

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cks-graph/cks/index/graphfile/internal/report"
)

// Guard watches tables that are read as plain edges, and stops at a row of a
// change log that would do the opposite of what it says.
type Guard struct {
	// Only is what is done with every edge.
	Only Op
	// EndsChosen says that the user named the endpoints' columns, which
	// overrules weak evidence of a log.
	EndsChosen bool

	evidence Evidence // of the table being read
}

// Column returns the column to watch in a table, or -1.
func (g *Guard) Column(header []string, rows [][]string) int {
	column, evidence := Column(header, rows)
	g.evidence = evidence
	contradicts := func(row []string) bool { return column < len(row) && g.contradicts([]byte(row[column])) }
	switch {
	case evidence <= Faint:
	case g.doubtful(header, column) && g.EndsChosen:
	case evidence == NameOnly && !slices.ContainsFunc(rows, contradicts):
	default:
		return column
	}
	return -1
}

// doubtful is false of signs that start rows with no header, as no signed graph has them there.
func (g *Guard) doubtful(header []string, column int) bool {
	return g.evidence == NameOnly || g.evidence == Signs && (column > 0 || header != nil)
}

// otherRemovals are how logs with words of their own spell a removal. Such a
// log is not applied, but nor is it taken for a graph.
var otherRemovals = []string{"d", "drop", "deletion", "removal", "unfollow", "unfriend", "unlink"}

// contradicts passes over a lone sign among other words, where it stands for a missing value.
func (g *Guard) contradicts(word []byte) bool {
	op := Parse(word)
	if op == Unknown && g.Only == Add {
		return slices.ContainsFunc(otherRemovals, func(other string) bool { return strings.EqualFold(other, string(word)) })
	}
	return op != Unknown && op != g.Only && (g.evidence != NameOnly || len(word) > 1)
}

// Row checks a row's operation.
func (g *Guard) Row(_, _, word, _ []byte) error {
	const unlessLog = "; if this is no change log, choose its endpoints with --columns"
	if g.contradicts(word) {
		advice := ""
		if g.evidence < Spelled && !g.EndsChosen {
			advice = unlessLog
		}
		does, would := "removes", "added"
		if g.Only == Remove {
			does, would = "adds", "removed"
		}
		return fmt.Errorf("%s %s an edge, which would be %s here: apply a change log with `cks-index update INDEX --changes FILE`%s",
			report.Quote(word), does, would, advice)
	}
	if g.evidence >= Spelled && !g.EndsChosen && Parse(word) == Unknown {
		return fmt.Errorf("%w%s", errUnknown(word), unlessLog)
	}
	return nil
}
