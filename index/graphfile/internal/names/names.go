// Package names reads a table of ids and display names.
package names

import (
	"bytes"
	"errors"
	"slices"
	"strings"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/graphfile/internal/layout"
	"github.com/cks-graph/cks/index/graphfile/internal/report"
	"github.com/cks-graph/cks/index/graphfile/internal/scan"
	"github.com/cks-graph/cks/index/graphfile/internal/sink"
	"github.com/cks-graph/cks/index/graphfile/internal/source"
	"github.com/cks-graph/cks/index/graphfile/internal/table"
)

// namesTable reads the table, once the graph's ids are known.
type namesTable struct {
	*sink.Sink
	table.Splitter
	in  *source.Stream
	ids *graph.IDs
	// names holds the name of each node.
	names    []string
	id, name int // columns
	// rest says that the name is all from its column on, with its spaces.
	rest             bool
	named            []bool // by node
	found            int64
	unknown, renamed report.Tally
}

// Read reads a text table into names, which has a place for each of the ids.
// The sink checks the text and counts bad lines, and is given no node. With partial,
// rows were left out of the graph, so ids that it lacks are no surprise.
func Read(in *source.Stream, out *sink.Sink, ids *graph.IDs, names []string, partial bool) error {
	head, err := table.ReadHead(in)
	if err != nil {
		return err
	}
	isNode := func(id string) bool {
		_, ok := Find(ids, id)
		return ok
	}
	t, header := layout.NewGivenSample(head, isNode)
	n := &namesTable{Sink: out, in: in, ids: ids, names: names, Splitter: table.Splitter{Dialect: t.Dialect}, named: make([]bool, ids.Len())}
	n.chooseColumns(t, header, isNode)
	in.Skip(t.End)
	if err := n.readRows(); err != nil {
		return err
	}
	out.Report()
	switch {
	case n.found == 0 && n.unknown.Count > 0:
		return report.At(n.unknown.Line, "no id in the file is a node of the graph; the first is %s", n.unknown.Example)
	case n.found == 0:
		return errors.New("there are no names: a row needs an id and a name")
	case n.unknown.Count > 0 && !partial:
		in.WarnAt(n.unknown.Line, "%s is no node of the graph (%s of the kind)", n.unknown.Example, report.Counted(n.unknown.Count, "row"))
	}
	if n.renamed.Count > 0 {
		in.WarnAt(n.renamed.Line, "%s has another name above, which was kept (%s of the kind)", n.renamed.Example, report.Counted(n.renamed.Count, "row"))
	}
	return nil
}

// Find returns the node with an id, as [Spelled] finds it.
func Find(ids *graph.IDs, id string) (node uint32, ok bool) {
	Spelled(id, func(id string) bool {
		node, ok = ids.Find(id)
		return ok
	})
	return node, ok
}

// Spelled returns an id as the graph has it, or "". A spreadsheet or pandas may have
// written either side's 1001 as 1001.0.
func Spelled(id string, isNode func(string) bool) string {
	if isNode(id) {
		return id
	}
	whole, fraction, _ := strings.Cut(strings.Replace(id, ",", ".", 1), ".")
	switch {
	case !scan.IsInteger(whole) || strings.Trim(fraction, "0") != "":
	case len(fraction) == 3 && len(whole) <= 3: // three zeros may be a thousand's
	case isNode(whole):
		return whole
	case isNode(whole + ".0"):
		return whole + ".0"
	}
	return ""
}

// chooseColumns takes the column with the most ids of nodes for the ids, and
// the header's word or the first other column of text for the names.
func (n *namesTable) chooseColumns(t *layout.Sample, header []string, isNode func(string) bool) {
	n.id, _ = layout.IDColumn(header, t.Rows, isNode)
	n.name = nameColumn(header, t.Rows, n.id)
	n.rest = t.Sep == ' ' && n.name > n.id && (header == nil || n.name == len(header)-1)
	n.in.Separator, n.in.Header, n.in.Columns = table.SeparatorName(t.Sep), layout.HeaderNo, layout.ColumnNames([2]int{n.id, n.name}, header)
	if header != nil {
		n.in.Header = layout.HeaderYes
	}
}

// nameColumn takes the column that the header calls names, even where the sample
// has none, or else the first that holds text where it is filled.
func nameColumn(header []string, rows []table.Row, id int) int {
	const text, named, filled = 1, 2, 100
	column, best := id+1, -1
	for c := range min(max(len(header), table.Widest(rows)), table.MaxNamed) {
		cells := slices.DeleteFunc(slices.Clone(rows), func(r table.Row) bool { return r.Field(c) == "" })
		score := layout.NameScore(table.Row{Fields: header}.Field(c))
		switch {
		case score > 0 && len(cells) > 0:
			score += filled
		case score > 0:
			score += named
		case len(cells) == 0:
			continue
		case table.Most(50, cells, func(r table.Row) bool { return !scan.IsNumeric(r.Field(c)) }):
			score = text
		}
		if c != id && score > best {
			column, best = c, score
		}
	}
	return column
}

func (n *namesTable) readRows() error {
	text := n.in
	var block []byte
	for {
		n.Line = text.Line + 1
		if block = text.NextBlock(block, n.WholeRows); len(block) == 0 {
			return text.Failure()
		}
		for rest := block; len(rest) > 0; n.Line += n.Lines {
			length, err := n.Split(rest)
			if err == nil && len(n.Fields) > max(n.id, n.name) {
				err = n.addName()
			}
			if err := n.Reject(err); err != nil {
				return err
			}
			rest = rest[length:]
		}
	}
}

func (n *namesTable) addName() error {
	if len(n.Fields[n.id]) == 0 {
		return errors.New("a name has no id")
	}
	id, err := n.Clean(n.Fields[n.id], 0)
	if err != nil {
		return err
	}
	name := n.Fields[n.name]
	if n.rest {
		name = bytes.Join(n.Fields[n.name:], []byte{' '})
	}
	name = n.CleanName(name)
	switch node, ok := Find(n.ids, string(id)); {
	case len(name) == 0:
	case !ok:
		n.unknown.Add(n.Line, func() string { return report.Quote(id) })
	case !n.named[node]:
		n.named[node] = true
		n.found++
		n.names[node] = string(name)
	case n.names[node] != string(name):
		n.renamed.Add(n.Line, func() string { return report.Quote(id) })
	}
	return nil
}
