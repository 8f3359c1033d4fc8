package layout

import (
	"bytes"
	"fmt"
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
	l, found := findLists(names, rows)
	if found && l.Mark != 0 {
		return l, nil
	}
	if numbered, ok := numberedColumns(names); ok {
		numbered.settleNode(names, rows)
		return numbered, nil
	}
	if l = (Lists{}); table.Widest(rows) == 2 {
		l.Mark = listMark(rows, 0, 1, true)
	}
	if len(names) <= 2 || table.Widest(rows) > len(names) {
		return l, nil
	}
	if names[0] == "" || isMeasure(names[0]) {
		l.Node = candidateColumns(names, rows, NoColumn)[0]
	}
	isNumber := func(c int) bool {
		return table.Most(100, rows, func(r table.Row) bool { return scan.IsNumeric(r.Field(c)) })
	}
	for c := l.Node + 1; c < len(names); c++ {
		if hasWord(names[c], tieWords) || !isMeasure(names[c]) && !hasWord(names[c], traitWords) && (isNumber(l.Node) || !isNumber(c)) {
			l.Columns = append(l.Columns, c)
		}
	}
	if l.Columns == nil {
		return l, fmt.Errorf("none of the columns %s seems to hold neighbours; give the node's and the neighbours' with --columns", report.QuoteAll(names))
	}
	return l, nil
}

func (l Lists) question(names []string, rows []table.Row) error {
	project, heads := " (with --project 2 to join those that are listed together)", table.Values(rows, l.Node)
	if slices.ContainsFunc(l.Columns, func(c int) bool { return knownShare(rows, heads, c, l.Mark) > 0 }) {
		project = ""
	}
	describe := func(c int) string {
		if name := nameAt(names, c); name != "" {
			return "the column " + report.Quote(name)
		}
		return fmt.Sprintf("column %d", c+1)
	}
	if l.Mark != 0 {
		return fmt.Errorf("the cells of %s seem to list several neighbours; give --format adjlist%s, or --format edgelist if each is one id", describe(l.Columns[0]), project)
	}
	return fmt.Errorf("each row seems to hold a node, in %s, and several of its neighbours; give --format adjlist%s, or --format edgelist if each row is one edge", describe(l.Node), project)
}

// findLists looks for evidence that a row holds several edges.
func findLists(names []string, rows []table.Row) (Lists, bool) {
	named, rank := namedPair(names)
	if rank >= likelyPair {
		if mark := listMark(rows, named[0], named[1], false); mark != 0 {
			return Lists{Node: named[0], Columns: named[1:], Mark: mark}, true
		}
	}
	if rank == certainPair || len(rows) == 0 {
		return Lists{}, false
	}
	if l, found := numberedColumns(names); found && l.isBorneOut(names, rows) {
		return l, true
	}
	if rank == likelyPair {
		return Lists{}, false
	}
	candidates := candidateColumns(names, rows, NoColumn)
	if l, found := findListCells(rows, candidates); found {
		return l, true
	}
	return findListRows(names, rows, candidates)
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

// settleNode moves Node to the other column that shares most ids
// with them, and returns that overlap.
func (l *Lists) settleNode(names []string, rows []table.Row) float64 {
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
	return share
}

// isBorneOut reports whether numbered columns hold the node's neighbours. They may
// as well be the two endpoints after a key, or an edge's features.
func (l *Lists) isBorneOut(names []string, rows []table.Row) bool {
	share, last := l.settleNode(names, rows), l.Columns[len(l.Columns)-1]
	ragged := table.Most(10, rows, func(r table.Row) bool { return r.Field(last) == "" && r.Field(l.Columns[0]) != "" })
	switch {
	case len(l.Columns) > 2 && ragged && kindOf(strings.TrimRight(names[last], "0123456789")) != noKind:
		return true // as the authors of a paper are
	case hasWord(names[last], tieWords) && (len(l.Columns) > 2 || ragged || share > 0 && kindOf(names[l.Node]) <= 0 && !isMeasure(names[l.Node]) && names[l.Node] != ""):
		return len(l.Columns) > 2 || ragged || !isKeyName(names[l.Node]) || !isCounter(rows, l.Node) || share > 0.7
	case hasWord(names[last], otherWords+traitWords+" feat f x attr w dim "):
		return false
	case !table.Most(50, rows, func(r table.Row) bool { return scan.IsNumeric(r.Field(l.Node)) }):
		return share > 0.1 && (l.Columns[0] == 1 || table.Overlap(table.Values(rows, 0), table.Values(rows, 1)) == 0)
	}
	return (share > 0.2 || share > 0 && len(l.Columns) > 2 && ragged) && (len(l.Columns) > 2 || ragged) && len(table.Values(rows, l.Node)) == len(rows)
}

// findListCells finds a column whose cells list the ids of an earlier one.
func findListCells(rows []table.Row, candidates []int) (Lists, bool) {
	candidates = candidates[:min(len(candidates), 6)]
	for j := 1; j < len(candidates); j++ {
		if j == 2 && table.Overlap(table.Values(rows, candidates[0]), table.Values(rows, candidates[1])) > 0 {
			break // the rest describes the edges
		}
		var l Lists
		best := -1.0
		for _, node := range candidates[:j] {
			mark := listMark(rows, node, candidates[j], false)
			if mark == 0 {
				continue
			}
			if share := knownShare(rows, table.Values(rows, node), candidates[j], mark); share > best && (j == 1 || share > 0.3) {
				l, best = Lists{Node: node, Columns: candidates[j : j+1], Mark: mark}, share
			}
		}
		if l.Mark != 0 {
			return l, true
		}
	}
	node, column := candidates[1], candidates[0] // the lists may come first
	mark := listMark(rows, node, column, false)
	return Lists{Node: node, Columns: []int{column}, Mark: mark}, mark != 0 && knownShare(rows, table.Values(rows, node), column, mark) > 0.4 &&
		len(table.Values(rows, node)) == len(rows)
}

// listMark returns what separates the ids in a column's cells, or 0 if they seem
// to be single ids. The node's column shows what those look like. told says
// that the user has called the table one of lists.
func listMark(rows []table.Row, node, column int, told bool) byte {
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
		// Numbers of one length are dates or codes, and "1,000" has its thousands marked.
		integers := mark != '/' && table.Most(100, several, func(r table.Row) bool {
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

// findListRows finds rows whose fields past the second are ids of nodes too.
func findListRows(names []string, rows []table.Row, candidates []int) (l Lists, found bool) {
	if len(candidates) < 3 || len(rows) < 3 {
		return l, false
	}
	l.Node = candidates[0]
	heads, ids := table.Values(rows, l.Node), table.Values(rows, candidates[1])
	if table.Overlap(heads, ids) == 0 || hasWord(nameAt(names, candidates[1]), traitWords) {
		return l, false
	}
	for id := range heads {
		ids[id] = true
	}
	l.Columns = []int{candidates[1]}
	for _, c := range candidates[2:] {
		known, filled := 0, 0
		for _, r := range rows {
			// A column such as "winner" repeats an endpoint.
			if id := r.Field(c); !scan.IsNull(id) {
				if filled++; ids[id] && id != r.Field(l.Node) && id != r.Field(candidates[1]) {
					known++
				}
			}
		}
		if filled > 0 && (2*known >= filled || len(l.Columns) > 1 && areOfOneForm(rows, l.Node, c)) && !hasWord(nameAt(names, c), traitWords+otherWords) {
			l.Columns = append(l.Columns, c)
		}
	}
	if len(l.Columns) < 2 {
		return l, false
	}
	widths := map[int]bool{}
	for _, r := range rows {
		widths[len(r.Fields)] = true
	}
	if !table.Most(50, rows, func(r table.Row) bool { return scan.IsNumeric(r.Field(l.Node)) }) {
		return l, true
	}
	// Weights are among small ids by chance, and rows of numbers without a header have had their shape judged.
	return l, names != nil && len(heads) == len(rows) && asLists(rows).simple &&
		(len(widths) > 2 || len(l.Columns) > 2 || len(l.Columns) > 1 && hasWord(nameAt(names, l.Columns[1]), tieWords))
}

// areOfOneForm reports whether a column is empty in some rows and, like the
// node's, holds numbers in the others or holds none.
func areOfOneForm(rows []table.Row, node, column int) bool {
	return slices.ContainsFunc(rows, func(r table.Row) bool { return r.Field(column) == "" }) && table.Most(100, rows, func(r table.Row) bool {
		return r.Field(column) == "" || r.Field(column-1) != "" && scan.IsNumeric(r.Field(column)) == scan.IsNumeric(r.Field(node))
	})
}

// TakeListHeader takes the header off a sample of lists, and returns the columns' names, or nil.
func (t *Sample) TakeListHeader(opts Options) []string {
	if opts.Header == HeaderNo || len(t.Rows) == 0 {
		return nil
	}
	if first := t.Rows[0].Fields; len(t.Rows) == 1 && t.Sep != ' ' && isLoneHeader(first) {
		return t.Take().Fields
	}
	for i := 0; i < min(len(t.Rows)-1, table.TopRows) && opts.Header == HeaderAuto && t.namesNoNode(i); i++ {
		if t.headsLists(i, opts) {
			for range i {
				t.Titles = append(t.Titles, t.Take().Line)
			}
			return t.Take().Fields
		}
		if len(t.Rows[i].Fields) > 1 && t.Sep != ' ' {
			break
		}
	}
	if opts.Header == HeaderYes || t.hasListHeader() {
		return t.Take().Fields
	}
	return nil
}

// headsLists judges a row whose first ids are in no other row.
func (t *Sample) headsLists(i int, opts Options) bool {
	own, below := t.Rows[i], t.Rows[i+1:]
	if len(own.Fields) < 2 || scan.IsNumeric(own.Fields[0]) || table.Most(50, below, looksLike(own)) {
		return false
	}
	_, numbered := numberedColumns(own.Fields)
	_, rank := namedPair(own.Fields)
	bracketed := func(r table.Row) bool { return table.IsBracketed([]byte(r.Field(len(own.Fields) - 1))) }
	return numbered || rank >= likelyPair || NamesColumns(own.Fields, opts.Columns) || !bracketed(own) && table.Most(90, below, bracketed) ||
		i == 0 && t.Sep != ' ' && usualNames(own.Fields) > 0 || usualNames(own.Fields) == len(own.Fields)
}

// DoubtListHeader fails for a first row that has not been taken for a header, if
// it is as wide as any and none of its words comes again, though the other rows' do.
func (t *Sample) DoubtListHeader(l Lists) error {
	if len(t.Rows) < 4 || !t.Complete || t.Sep == ' ' {
		return nil
	}
	first, below := t.Rows[0], t.Rows[1:]
	if len(first.Fields) < table.Widest(below) || len(first.Fields) <= 2 && l.Mark == 0 || knownShare(below, table.Values(below, 0), 1, l.Mark) == 0 ||
		slices.ContainsFunc(first.Fields, func(field string) bool {
			return scan.IsNumeric(field) || l.Mark != 0 && strings.IndexByte(field, l.Mark) >= 0 && l.Mark != ' ' || bytes.Contains(t.Text[first.End:], []byte(field))
		}) {
		return nil
	}
	return report.At(first.Line, "%s are in no other row, so this may be a header or a list; give --header yes or --header no", report.QuoteAll(first.Fields))
}

// hasListHeader reports whether words stand above lists of numbers.
func (t *Sample) hasListHeader() bool {
	return len(t.Rows) > 1 && table.AllFields(t.Rows[0], func(field string) bool { return !scan.IsNumeric(field) }) &&
		table.Most(100, t.Rows[1:], func(r table.Row) bool { return scan.IsNumeric(r.Field(0)) }) && t.namesNoNode(0)
}

// HasColons reports whether a colon follows the node in every row, as in "a: b, c".
func (t *Sample) HasColons() bool {
	return table.Most(100, t.Rows, func(r table.Row) bool { return strings.HasSuffix(r.Field(0), ":") }) ||
		t.Sep != ' ' && t.Sep != '\t' && len(table.Values(t.Rows, 0)) == len(t.Rows) &&
			table.Most(100, t.Rows, func(r table.Row) bool {
				return strings.Contains(r.Field(0)+" ", ": ") && !strings.Contains(r.Field(1), ": ")
			}) && slices.ContainsFunc(t.Rows, func(r table.Row) bool { return len(r.Fields) != len(t.Rows[0].Fields) })
}
