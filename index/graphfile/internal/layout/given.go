package layout

import (
	"bytes"
	"slices"
	"strings"

	"github.com/cks-graph/cks/index/graphfile/internal/scan"
	"github.com/cks-graph/cks/index/graphfile/internal/table"
)

// This file is about tables that the user has said are of nodes, and that are read
// once the graph's ids are known.

// NewGivenSample is [NewSample] for such a table. It takes off any titles and the
// header, whose names it returns.
func NewGivenSample(head table.Head, isNode func(id string) bool) (t *Sample, names []string) {
	if head.Sep == 0 {
		head.Sep = headerSeparator(head)
	}
	t = NewSample(head)
	for len(t.Rows) > 1 && t.StartsWithTitle() {
		t.Take()
	}
	if len(t.Rows) > 0 && isGivenHeader(t.Rows[0], isNode) {
		names = t.AlignHeader(t.Take().Fields)
	}
	return t, names
}

// headerSeparator returns the separator that cuts the first line into a header
// with a column of names or ids, or 0. Rows with empty cells can hide it from the usual guess.
func headerSeparator(head table.Head) byte {
	line, _, _ := bytes.Cut(head.Text, []byte{'\n'})
	for _, sep := range table.Separators[:len(table.Separators)-1] {
		s := table.Splitter{Dialect: table.Dialect{Sep: sep.Sep}}
		if _, err := s.Split(slices.Concat(line, []byte{'\n'})); err == nil && len(s.Fields) > 1 && bytes.IndexByte(head.Text[len(line):], sep.Sep) >= 0 &&
			slices.ContainsFunc(table.Texts(s.Fields), isUsualOfNodes) {
			return sep.Sep
		}
	}
	return 0
}

func isUsualOfNodes(name string) bool { return Key(name) == "id" || NameScore(name) > 1 }

func isGivenHeader(first table.Row, isNode func(string) bool) bool {
	if len(first.Fields) == 1 {
		return !isNode(first.Fields[0]) && !strings.ContainsAny(first.Fields[0], "0123456789") && usualNames(first.Fields) > 0
	}
	return len(first.Fields) > 1 && (isUsualOfNodes(first.Fields[0]) && isUsualOfNodes(first.Fields[1]) ||
		isNodeKey(first.Fields[0]) && !isNode(first.Fields[0]) ||
		!slices.ContainsFunc(first.Fields, isNode) && !slices.ContainsFunc(first.Fields, scan.IsNumeric))
}

// IDColumn returns the column that has the most ids of nodes, and their number in
// the sample. Row numbers and counts are ids by chance, so a column that is named
// for ids needs only half as many, and one with no name twice as many.
func IDColumn(names []string, rows []table.Row, isNode func(id string) bool) (column, found int) {
	best := -1
	for c := range min(table.Widest(rows), table.MaxNamed) {
		ids := 0
		for value := range table.Values(rows, c) {
			if isNode(value) {
				ids++
			}
		}
		score := 4 * ids
		if name := nameAt(names, c); scan.IsAmong(Key(name), " id nodeid node ") {
			score = 2*score + 1
		} else if names != nil && IsUnnamed(name) {
			score = score/2 - 1
		}
		if score > best {
			column, found, best = c, ids, score
		}
	}
	return column, found
}

// GivenNodeTable returns the columns of the table of --nodes. It has display names
// only where its header says so.
func GivenNodeTable(names []string, rows []table.Row, isNode func(id string) bool) (n NodeColumns) {
	n.ID, _ = IDColumn(names, rows, isNode)
	if n.Name = NoColumn; len(rows) > 0 {
		if c := nameColumn(names, rows, n.ID); c != NoColumn && NameScore(nameAt(names, c)) > 1 {
			n.Name = c
		}
	}
	return n
}
