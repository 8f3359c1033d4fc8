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

// nameWords lists the usual names of a column of display names, best first.
var nameWords = [...]string{"label", "name", "displayname", "title", "screenname", "username", "login", "fullname", "symbol"}

// NodeColumns is where a table of nodes keeps their ids and display names.
type NodeColumns struct {
	// Name is NoColumn in a table that has no names.
	ID, Name int
}

// NameScore rates a column's name as that of display names. It is 0 for any other.
func NameScore(name string) int {
	key := Key(name)
	if i := slices.Index(nameWords[:], strings.TrimSuffix(key, "string")); i >= 0 {
		return 1 + len(nameWords) - i
	}
	if strings.HasSuffix(key, "name") {
		return 1
	}
	return 0
}

// isNodeKey is true of a name that says "id", and nothing of a role in an edge.
func isNodeKey(name string) bool {
	return strings.Contains(name, ":ID") || scan.IsAmong(Key(name), " id nodeid node vertex vertexid key nodekey nid index ")
}

// IsNodeTable reports whether a table that lies beside one of edges describes the nodes.
func IsNodeTable(names []string, rows []table.Row) bool {
	_, ok := NodeTable(names, rows, "")
	return ok
}

// nodeFile matches the paths that say that a file describes nodes.
var nodeFile = scan.Pattern(`(?i)(^|[^a-z])(nodes?|vertices|vertex|nodelist|people|persons|users|names|labels|attributes|attrs|features)([^a-z]|$)`)

// NodeTable is [IsNodeTable] with the file's path as further evidence, and
// returns the table's columns. Such a table has each id once, and no column
// that refers to other nodes.
func NodeTable(names []string, rows []table.Row, path string) (n NodeColumns, ok bool) {
	called := path != "" && nodeFile().MatchString(path) && !hasWord(path, " edge edgelist link relationship "+tieWords)
	if _, rank := namedPair(withoutSpans(names, rows)); rank >= likelyPair || len(rows) == 0 && names == nil {
		return n, false
	}
	rows = slices.DeleteFunc(slices.Clone(rows), func(r table.Row) bool { return r.Fields == nil })
	n.ID = slices.IndexFunc(names, isNodeKey)
	keyed := n.ID >= 0
	if !keyed {
		if n.ID = 0; len(names) > 1 && IsUnnamed(names[0]) && (hasWord(names[1], " id ") || kindOf(names[1]) != noKind) {
			n.ID = 1 // past the row numbers of pandas
		}
		keyed = hasWord(nameAt(names, n.ID), " id name ") || kindOf(nameAt(names, n.ID)) != noKind
	}
	ids := table.Values(rows, n.ID)
	if 20*len(ids) < 19*len(rows) {
		return n, false
	}
	if n.Name = NoColumn; len(rows) > 0 {
		n.Name = nameColumn(names, rows, n.ID)
	}
	width := min(max(len(names), table.Widest(rows)), table.MaxNamed)
	described := width == 1
	var unknown []int
	for c := range width {
		name := nameAt(names, c)
		switch {
		case c == n.ID || names != nil && name == "":
		case NameScore(name) > 0 && !hasWord(name, tieWords), hasWord(name, traitWords):
			described = described || len(unknown) == 0 || isNodeKey(nameAt(names, n.ID))
		case (hasWord(name, tieWords) && !hasWord(name, otherWords) || hasWord(name, " id ")) && n.Name == NoColumn,
			(!called || names == nil) && n.Name == NoColumn && refersTo(rows, c, ids),
			len(unknown) == 0 && !described && mayHoldOtherEnds(rows, n.ID, c):
			return n, false
		default:
			unknown = append(unknown, c)
		}
	}
	if len(unknown) > 1 && !described && readingOf(rows, [2]int(unknown)).beats(readingOf(rows, [2]int{n.ID, unknown[0]})) {
		return n, false // edges, each with a key
	}
	if names == nil {
		return n, called || width == 1 && len(rows) > 1 || width == 2 && n.Name != NoColumn && len(rows) > 2 && len(table.Values(rows, n.Name)) == len(rows) &&
			table.Most(100, rows, func(r table.Row) bool { return scan.IsInteger(r.Field(0)) })
	}
	return n, called || described && (keyed || len(ids) == len(rows) && len(rows) > 2) || isNodeKey(names[n.ID]) && len(rows) > 2
}

// mayHoldOtherEnds reports whether two columns may be endpoints in a sample of
// a large shuffled graph, in which hardly an id comes twice.
func mayHoldOtherEnds(rows []table.Row, id, column int) bool {
	const large = 100
	return len(rows) >= large && !rises(rows, id) && areAlike(rows, [2]int{id, column}) && 2*len(table.Values(rows, column)) > len(rows)
}

// refersTo reports whether a column's values are mostly among the ids. Small
// numbers are so by chance, and must be many to count.
func refersTo(rows []table.Row, column int, ids map[string]bool) bool {
	values, known := table.Values(rows, column), 0
	for value := range values {
		if ids[value] {
			known++
		}
	}
	if table.Most(50, rows, func(r table.Row) bool { return scan.IsNumeric(r.Field(column)) }) {
		return 2*known > len(values) && 4*len(values) > len(rows)
	}
	return 4*known > len(values)
}

// nameColumn returns the column of display names, or NoColumn. Names are text,
// and mostly differ, where a column called "label" may hold classes.
func nameColumn(names []string, rows []table.Row, id int) int {
	column, best := NoColumn, -1
	for c := range min(max(len(names), table.Widest(rows)), table.MaxNamed) {
		filled := slices.DeleteFunc(slices.Clone(rows), func(r table.Row) bool { return r.Field(c) == "" })
		score := NameScore(nameAt(names, c))
		if c == id || score <= best || score == 0 && (id != 0 || c != 1 || hasWord(nameAt(names, c), traitWords+tieWords+otherWords) || !scan.IsNumeric(rows[0].Field(id))) {
			continue
		}
		isText := func(r table.Row) bool { _, number := scan.Weight([]byte(r.Field(c))); return !number }
		if 2*len(table.Values(filled, c)) > len(filled) && table.Most(50, filled, isText) {
			column, best = c, score
		}
	}
	return column
}

// LooksLikeNodes reports whether a table would be refused as one of nodes even
// if it came alone.
func LooksLikeNodes(names []string, rows []table.Row) bool {
	return isNodeHeader(names, rows, [2]int{0, 1})
}

// ErrNodeTable refuses a table of nodes that comes with no edges.
func ErrNodeTable(header []string) error {
	return fmt.Errorf("the columns %s look like a table of nodes, not of edges; give it with --nodes or --names, or give --columns", report.QuoteAll(header))
}

// IsNodeHeader reports whether a row's first two fields head a table of nodes.
func IsNodeHeader(id, next string) bool {
	return isNodeKey(id) && NameScore(next) > 0 || (isNodeKey(id) || strings.EqualFold(id, "name")) && hasWord(next, traitWords)
}

// MayHeadNodes is a quick test that the first field of such a row passes.
func MayHeadNodes(id []byte) bool {
	if len(id) == 2 {
		return id[0]|0x20 == 'i' && id[1]|0x20 == 'd'
	}
	return len(id) >= 4 && len(id) <= len("node_id") && id[0]|0x20 == 'n' && id[len(id)-1] > '9' && (bytes.EqualFold(id[:4], []byte("node")) || bytes.EqualFold(id, []byte("name")))
}

// MayHeadEdges is a quick test that the first two fields of a header pass.
func MayHeadEdges(first, second []byte) bool {
	const longest = 20
	return len(first) <= longest && len(second) <= longest && !bytes.ContainsAny(first, "3456789") && !scan.IsNumeric(string(first)) && !scan.IsNumeric(string(second))
}

// TakeNodeHeader takes the header off what may be a table of nodes, and returns
// its names, or nil. Unless the table is likely to be one, only the plainest names count.
func (t *Sample) TakeNodeHeader(likely bool) []string {
	for likely && len(t.Rows) > 1 && t.StartsWithTitle() && table.UsualWidth(t.Rows) > 1 && len(t.Rows[1].Fields) > 1 {
		t.Take()
	}
	if len(t.Rows) > 1 && len(t.Rows[0].Fields) == 1 && IsNodeHeader(t.Rows[1].Field(0), t.Rows[1].Field(1)) {
		t.Take() // a title such as "Nodes"
	}
	first := t.Rows[0]
	switch {
	case IsNodeHeader(first.Field(0), first.Field(1)), likely && slices.ContainsFunc(first.Fields, isNodeKey):
		return t.Take().Fields
	case !likely:
		return nil
	}
	if names := t.TakeHeader(Options{Header: HeaderAuto}); names != nil {
		return t.AlignHeader(names)
	}
	return t.commentHeader(Options{})
}

// IsEdgeHeader reports whether a row's fields head a table of edges.
func IsEdgeHeader(fields []string) bool {
	if slices.ContainsFunc(fields, scan.IsNumeric) {
		return false
	}
	_, rank := namedPair(fields)
	return rank == certainPair || rank == likelyPair && !strings.ContainsAny(strings.Join(fields, ""), "03456789") && usualNames(fields) == len(fields)
}

// nodeRows returns the columns of the nodes in a table that has rows of nodes
// and rows of edges, as Neo4j's APOC writes, or nil. An edge that has lost both
// endpoints must not pass for a node, so the two must differ in more.
func nodeRows(names []string, rows []table.Row, ends [2]int) *NodeColumns {
	id := slices.IndexFunc(names, isNodeKey)
	if id < 0 || slices.Contains(ends[:], id) {
		return nil
	}
	var nodes, edges []table.Row
	for _, r := range rows {
		if r.Field(ends[0]) == "" && r.Field(ends[1]) == "" {
			nodes = append(nodes, r)
		} else {
			edges = append(edges, r)
		}
	}
	n := &NodeColumns{ID: id, Name: NoColumn}
	if len(nodes) > 0 {
		n.Name = nameColumn(names, nodes, id)
	} else {
		n.Name = slices.IndexFunc(names, func(name string) bool { return Key(name) == "name" })
	}
	saysNode := func(r table.Row) bool {
		return slices.ContainsFunc(r.Fields, func(field string) bool { return scan.IsAmong(strings.ToLower(field), " node vertex ") })
	}
	if len(table.Values(edges, id)) == 0 || table.Most(100, nodes, saysNode) || len(nodes) > 0 && n.Name != NoColumn && len(table.Values(edges, n.Name)) == 0 {
		return n
	}
	return nil
}

// Describes reports whether a table of nodes, with a column of ids called key and
// in the given file, is named for the same thing as an endpoint's column.
func Describes(column, key, file string) bool {
	stem := strings.Join(stemOf(column), "")
	return stem != "" && (stem == strings.Join(stemOf(key), "") || len(stemOf(key)) == 0 && hasWord(file, " "+stem+" "))
}
