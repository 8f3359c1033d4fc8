package layout

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/cks-graph/cks/index/graphfile/internal/report"
	"github.com/cks-graph/cks/index/graphfile/internal/scan"
	"github.com/cks-graph/cks/index/graphfile/internal/table"
)

// Lists is where the rows of a table keep a node and its neighbours.
type Lists struct {
	Node int
	// Columns holds the neighbours' columns. If it is nil, all after Node do.
	Columns []int
	// Mark, unless it is 0, separates several neighbours within a cell.
	Mark byte
}

// ChooseLists says where a table that is known to hold lists keeps them.
func ChooseLists(names []string, rows []table.Row, opts Options) (Lists, error) {
	if len(opts.Columns) > 0 {
		ends, err := givenColumns(opts.Columns, names)
		return Lists{Node: ends[0], Columns: ends[1:], Mark: listMark(rows, ends[0], ends[1], true)}, err
	}
	l := guessLists(names, rows, candidateColumns(names, rows, NoColumn), true)
	switch {
	case l.Mark == 0 && (len(names) <= 2 || table.Widest(rows) > len(names)):
		return Lists{}, nil
	case l.Columns == nil:
		return l, fmt.Errorf("none of the columns %s seems to hold neighbours; give the node's and the neighbours' with --columns", report.QuoteAll(names))
	}
	return l, nil
}

// guessLists returns the likeliest reading of a table as lists: a column whose cells list
// ids, or numbered columns, or else all that are like the node's. told is for [listMark].
func guessLists(names []string, rows []table.Row, candidates []int, told bool) (l Lists) {
	if named, rank := namedPair(names); rank >= likelyPair {
		if mark := listMark(rows, named[0], named[1], told); mark != 0 {
			return Lists{Node: named[0], Columns: named[1:], Mark: mark}
		}
	}
	best := -1.0
	for _, column := range slices.Backward(candidates[:min(len(candidates), table.MaxNamed/4)]) {
		for _, node := range candidates[:min(len(candidates), 4)] {
			if mark := listMark(rows, node, column, told); mark != 0 {
				share := knownShare(rows, table.Values(rows, node), column, mark)
				if isUnique(rows, node) { // a node has one row
					share += 0.1
				}
				if share > best {
					l, best = Lists{Node: node, Columns: []int{column}, Mark: mark}, share
				}
			}
		}
	}
	numbered, isNumbered := numberedColumns(names)
	switch {
	case best > 0.3 || best >= 0 && !isNumbered && (max(l.Node, l.Columns[0]) <= candidates[1] || best > 0.1 || told && best > 0 && len(candidates) == 3):
		return l
	case isNumbered:
		numbered.settleNode(names, rows)
		return numbered
	}
	l = Lists{Node: candidates[0]}
	for c := l.Node + 1; c < max(len(names), min(table.Widest(rows), table.MaxNamed)); c++ {
		name := nameAt(names, c)
		if hasWord(name, tieWords) || !isMeasure(name) && !strings.HasPrefix(name, "__index_level_") && !hasWord(name, traitWords) && (isNumber(rows, l.Node) || !isNumber(rows, c)) {
			l.Columns = append(l.Columns, c)
		}
	}
	return l
}

// checkLists fails if the cells that the guess passes over, or takes for single ids, name more nodes.
func (g *guessed) checkLists() error {
	l := guessLists(g.names, g.rows, g.candidates, false)
	if !g.leavesOut(l) {
		return nil
	}
	project, heads := " (with --project 2 to join those that are listed together)", table.Values(g.rows, l.Node)
	if slices.ContainsFunc(l.Columns, func(c int) bool { return knownShare(g.rows, heads, c, l.Mark) > 0 }) {
		project = ""
	}
	if l.Mark != 0 {
		return fmt.Errorf("the cells of %s seem to list several neighbours; give --format adjlist%s, or --format edgelist if each row is one edge", Describe(l.Columns[0], g.names), project)
	}
	return fmt.Errorf("each row seems to hold a node, in %s, and several of its neighbours; give --format adjlist%s, or --format edgelist if each row is one edge", Describe(l.Node, g.names), project)
}

// leavesOut reports whether the lists have edges that the guess lacks.
func (g *guessed) leavesOut(l Lists) bool {
	rows := g.rows
	_, rank := namedPair(g.names)
	_, numbered := numberedColumns(g.names)
	switch {
	case l.Mark != 0 && slices.Contains(g.ends[:], l.Columns[0]):
		return true
	case l.Mark != 0: // a list beside two good endpoints describes their edge
		return rank < likelyPair && (isUnique(rows, l.Node) || overlap(rows, g.ends[0], g.ends[1]) == 0)
	case len(l.Columns) < 2 || rank == certainPair || !numbered && (rank == likelyPair || g.ends != [2]int{l.Node, l.Columns[0]}):
		return false
	}
	first, last := l.Columns[0], l.Columns[len(l.Columns)-1]
	ids := table.Values(rows, l.Node)
	maps.Copy(ids, table.Values(rows, first))
	known, filled := 0, 0
	for _, r := range rows {
		for _, c := range l.Columns[1:] {
			// A column such as "winner" repeats an endpoint.
			if id := r.Field(c); !scan.IsNull(id) {
				if filled++; ids[id] && id != r.Field(l.Node) && id != r.Field(first) {
					known++
				}
			}
		}
	}
	// Numbered columns may as well be the two endpoints after a key, or an edge's features.
	name := nameAt(g.names, last)
	ragged := table.Most(10, rows, func(r table.Row) bool { return r.Field(last) == "" && r.Field(first) != "" }) &&
		!slices.ContainsFunc(rows, func(r table.Row) bool { return r.Field(last) != "" && r.Field(l.Columns[len(l.Columns)-2]) == "" })
	long := len(l.Columns) > 2 || ragged
	// In a sample of a large graph, only the rows' shape may show that they are lists.
	shaped := isUnique(rows, l.Node) && (numbered && long || len(l.Columns) > 2 && ragged) && areAlike(rows, [2]int{l.Node, first})
	linked := overlap(rows, l.Node, first) > 0 || numbered && overlap(rows, l.Node, last) > 0
	switch {
	case numbered && hasWord(name, tieWords):
		return long || linked && kindOf(g.names[l.Node]) <= 0 && !isMeasure(g.names[l.Node]) && g.names[l.Node] != "" && (!g.isKey(l.Node) || overlap(rows, l.Node, first) > 0.5)
	case numbered && len(l.Columns) > 2 && ragged && kindOf(strings.TrimRight(name, "0123456789")) != noKind:
		return true // as the authors of a paper are
	case !linked && (!shaped || isNumber(rows, first) && !ragged) || hasWord(name, otherWords+traitWords+" feat f x attr w dim "):
		return false
	case !isNumber(rows, l.Node):
		return len(rows) > 2 && known > 0 && 2*known >= filled || shaped
	}
	// Weights are among small ids by chance, and rows of numbers without a header have had their shape judged.
	return g.names != nil && (shaped || long && (len(l.Columns) > 2 && 2*known >= filled || hasWord(name, tieWords))) && isUnique(rows, l.Node) && (numbered || asLists(rows).simple)
}

// numberedColumns finds names such as "friend1", "friend2" and so on, after the node's column.
func numberedColumns(names []string) (l Lists, found bool) {
	scheme := func(name string) string {
		list := Words(name[:min(len(name), 200)])
		rest := slices.DeleteFunc(slices.Clone(list), func(word string) bool {
			return scan.IsInteger(word) || len(word) == 1 && len(list) > 1 && word == list[len(list)-1] || scan.IsAmong(word, " first second third fourth fifth st nd rd th ")
		})
		if len(rest) == len(list) {
			return ""
		}
		return strings.Join(rest, " ") + "#"
	}
	for first := 0; first+1 < min(len(names), table.MaxNamed); first++ {
		own := scheme(names[first])
		if own == "" || first > 0 && own == scheme(names[first-1]) {
			continue
		}
		l.Columns = nil
		for c := first; c < len(names); c++ {
			if scheme(names[c]) == own {
				l.Columns = append(l.Columns, c)
			}
		}
		if first == 0 {
			// The node's column may come later, but two such names head many an edge list.
			l.Node = slices.IndexFunc(names, func(name string) bool { return scheme(name) != own })
			if len(l.Columns) == 1 {
				continue
			}
			return l, l.Node > 0 && len(l.Columns) > 2
		}
		if len(l.Columns) > 1 {
			for l.Node = first - 1; l.Node > 0 && (isMeasure(names[l.Node]) || hasWord(names[l.Node], traitWords)); {
				l.Node--
			}
			return l, true
		}
	}
	return l, false
}

// settleNode moves Node to the other column that shares most ids with the lists.
func (l *Lists) settleNode(names []string, rows []table.Row) {
	listed := map[string]bool{}
	for _, r := range rows {
		for _, c := range l.Columns {
			if id := r.Field(c); id != "" {
				listed[id] = true
			}
		}
	}
	share := table.Overlap(table.Values(rows, l.Node), listed)
	for c := range min(len(names), table.MaxNamed) {
		if slices.Contains(l.Columns, c) {
			continue
		}
		if other := table.Overlap(table.Values(rows, c), listed); other > share && !isMeasure(names[c]) && !hasWord(names[c], traitWords) && names[c] != "" {
			l.Node, share = c, other
		}
	}
}

// groupedNumber matches one whose thousands are marked.
var groupedNumber = scan.Pattern(`^\d\d?([, ]\d{3})+$`)

// listMark returns what separates the ids in a column's cells, or 0 if they seem
// to be single ids. The node's column shows what those look like. told says
// that the user has called the table one of lists.
func listMark(rows []table.Row, node, column int, told bool) byte {
	if node == column {
		return 0
	}
	isBracketed := func(c int) bool {
		return table.Most(50, rows, func(r table.Row) bool { return table.IsBracketed([]byte(r.Field(c))) })
	}
	bracketed := isBracketed(column) && !isBracketed(node)
	var heads map[string]bool
	for _, mark := range []byte(";|,/ ") {
		has := func(c int) func(table.Row) bool {
			return func(r table.Row) bool { return strings.IndexByte(r.Field(c), mark) >= 0 }
		}
		if !table.Most(2, rows, has(column)) {
			continue
		}
		if bracketed && mark != '/' {
			return mark
		}
		if table.Most(10, rows, has(node)) {
			continue
		}
		if heads == nil {
			heads = table.Values(rows, node)
		}
		several := slices.DeleteFunc(slices.Clone(rows), func(r table.Row) bool { return !has(column)(r) || heads[r.Field(column)] })
		grouped := table.Most(100, several, func(r table.Row) bool { return groupedNumber().MatchString(r.Field(column)) })
		integers := mark != '/' && !grouped && table.Most(100, several, func(r table.Row) bool {
			return scan.IsInteger(r.Field(node)) && scan.Counts(table.ListItems(nil, []byte(r.Field(column)), mark)) != nil
		}) && 10*len(several) > len(rows) && 10*len(heads) > 9*len(rows)
		share := knownShare(several, heads, column, mark)
		switch {
		case integers, share >= 0.4, told && share > 0,
			(mark == ';' || mark == '|') && (told || (share > 0 || len(heads) == len(rows) && node+1 == column && table.Widest(rows) == 2) && 4*len(several) > len(rows)),
			mark == ',' && (told || share > 0.05) && 3*len(several) > len(rows):
			return mark
		}
	}
	if bracketed {
		return ','
	}
	return 0
}

// knownShare returns the share of the items in a column's cells that are among the ids.
func knownShare(rows []table.Row, ids map[string]bool, column int, mark byte) float64 {
	var items [][]byte
	known, all := 0, 0
	for _, r := range rows {
		items = table.ListItems(items[:0], []byte(r.Field(column)), mark)
		for _, item := range items {
			if all++; ids[string(item)] {
				known++
			}
		}
	}
	return float64(known) / float64(max(1, all))
}
