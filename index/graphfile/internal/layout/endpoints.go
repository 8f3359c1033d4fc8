package layout

import (
	"fmt"
	"slices"

	"github.com/cks-graph/cks/index/graphfile/internal/report"
	"github.com/cks-graph/cks/index/graphfile/internal/table"
)

// NoColumn stands for a column that a table lacks.
const NoColumn = -1

// Choice is what the columns of a table of edges hold.
type Choice struct {
	// Ends holds the endpoints' columns. Under Options.Project the first is that of the nodes.
	Ends [2]int
	// Weight is the column of weights, or NoColumn.
	Weight int
	// NamedWeight says that its name vouches for it.
	NamedWeight bool
	// Nodes is set where a row without endpoints describes a node.
	Nodes *NodeColumns
	// TwoKinds is set where the names say that the endpoints are two kinds of
	// thing, and the sample shows no id in both columns. It is the error to
	// give if the whole table does.
	TwoKinds error
}

// Choose says what the columns of any table of edges hold, from their names,
// which may be nil, and a sample of the rows. skip is a column that is known to
// hold something else, or NoColumn. An error names the flag that settles it.
func Choose(names []string, rows []table.Row, skip int, opts Options) (c Choice, err error) {
	width := max(len(names), table.Widest(rows))
	switch {
	case len(opts.Columns) > 0:
		c.Ends, err = givenColumns(opts.Columns, names)
		if last := max(c.Ends[0], c.Ends[1]); err == nil && len(rows) > 0 && last >= width {
			err = fmt.Errorf("--columns asks for column %d, but the rows have %s", last+1, report.Counted(width, "field"))
		}
	case len(rows) == 0:
		c.Ends = [2]int{0, 1}
		if named, rank := namedPair(names); rank != noPair {
			c.Ends = named
		}
		c.Weight = NoColumn
		return c, nil
	default:
		c, err = guess(names, rows, skip, opts)
	}
	if err == nil && opts.Project != "" && len(rows) > 0 {
		c.Ends, err = projected(c.Ends, names, opts.Project)
	}
	if err != nil {
		return c, err
	}
	c.Nodes = nodeRows(names, rows, c.Ends)
	c.Weight, err = weightColumn(names, rows, c.Ends, opts)
	c.NamedWeight = err == nil && c.Weight != NoColumn && (c.Weight == usualWeight(names, opts) || hasWord(nameAt(names, c.Weight), weightWords[0]+weightWords[1]))
	return c, err
}

// guess chooses the endpoints' columns, and then checks that choice.
func guess(names []string, rows []table.Row, skip int, opts Options) (c Choice, err error) {
	g := newGuess(names, rows, skip, opts.Index)
	if !opts.Edges && skip == NoColumn {
		if err := g.checkLists(); err != nil {
			return c, err
		}
	}
	if opts.Project != "" {
		c.Ends, err = guessSides(names, rows, skip, opts.Project)
		return c, err
	}
	err = g.check(names)
	if c.Ends = g.ends; err != nil || opts.Edges {
		return c, err
	}
	switch judgeKinds(names, rows, c.Ends) {
	case mixedKinds:
		err = errTwoKinds(names, c.Ends)
	case separateKinds:
		c.TwoKinds = errTwoKinds(names, c.Ends)
	case oneKind:
	}
	return c, err
}

// guessSides finds the column that goes with the one to project on. The two
// sides of such a table need not overlap, so their values say little.
func guessSides(names []string, rows []table.Row, skip int, project string) ([2]int, error) {
	own, err := GivenColumn("--project", project, names)
	if err != nil {
		return [2]int{}, err
	}
	if named, rank := namedPair(withoutSpans(names, rows)); rank >= likelyPair && slices.Contains(named[:], own) {
		return named, nil
	}
	others := slices.DeleteFunc(candidateColumns(names, rows, skip), func(c int) bool {
		// Nothing is shared in a column that numbers the rows or times them.
		return c == own || c == 0 && table.Widest(rows) > 2 && (isTime(rows, c) || len(table.Values(rows, c)) == len(rows) && (own > 1 || isKeyName(nameAt(names, c))))
	})
	switch {
	case own >= max(len(names), table.Widest(rows)):
		return [2]int{}, fmt.Errorf("--project asks for column %d, but the rows have %s", own+1, report.Counted(table.Widest(rows), "field"))
	case len(others) == 1, len(others) > 1 && others[1] > own && !namesAThing(names, others[1:]):
		return [2]int{own, others[0]}, nil
	}
	second := "B"
	if len(others) > 0 {
		second = FlagValue(others[0], names)
	}
	return [2]int{}, fmt.Errorf("it is not clear which column holds what the values of column %d share; give both, such as --columns %s,%s", own+1, FlagValue(own, names), second)
}

// namesAThing reports whether one of the columns is named for a kind of thing.
func namesAThing(names []string, columns []int) bool {
	return slices.ContainsFunc(columns, func(c int) bool { return kindOf(nameAt(names, c)) != noKind })
}

// projected puts the column to project on first.
func projected(ends [2]int, names []string, project string) ([2]int, error) {
	own, err := GivenColumn("--project", project, names)
	switch {
	case err != nil || own == ends[0]:
		return ends, err
	case own == ends[1]:
		return [2]int{ends[1], ends[0]}, nil
	}
	return ends, fmt.Errorf("--project names column %d, which is not one of the endpoints' columns, %d and %d", own+1, ends[0]+1, ends[1]+1)
}

// EdgeScore rates how much a table looks like one of edges, for choosing among
// several. It is 0 for a table of nodes and for one with no two columns.
func EdgeScore(names []string, rows []table.Row) int {
	switch _, rank := namedPair(withoutSpans(names, rows)); {
	case rank >= likelyPair && len(rows) == 0: // a template, which outranks only what shows no graph
		return 3
	case rank >= likelyPair:
		return 3 + int(rank)
	case table.Widest(rows) < 2 || IsNodeTable(names, rows):
		return 0
	}
	c, err := Choose(names, rows, NoColumn, Options{})
	if err != nil {
		return 2 // there is something to ask about
	}
	if table.Overlap(table.Values(rows, c.Ends[0]), table.Values(rows, c.Ends[1])) > 0 {
		return 4
	}
	return 1
}
