package format

import (
	"bytes"
	"io"
	"slices"

	"github.com/cks-graph/cks/index/graphfile/internal/layout"
	"github.com/cks-graph/cks/index/graphfile/internal/report"
	"github.com/cks-graph/cks/index/graphfile/internal/source"
	"github.com/cks-graph/cks/index/graphfile/internal/table"
)

// nodeTable reports whether a stream that comes with others is a table of nodes.
func (f reading) nodeTable(names []string, rows []table.Row) (layout.NodeColumns, bool) {
	if f.in.Role == source.Alone || f.in.Role == source.Beside && layout.NamesColumns(names, f.opts.Columns) {
		return layout.NodeColumns{}, false
	}
	path := f.in.Within
	if path == "" {
		path = f.in.Base
	}
	return layout.NodeTable(names, rows, path)
}

// endNodeTable records that the stream gave names and no edges.
func (f reading) endNodeTable(names []string, nodes layout.NodeColumns) {
	f.out.EndNodeTable(table.Row{Fields: names}.Field(nodes.ID))
	f.in.NodeTables++
	what := "a table of nodes"
	if f.in.Label != f.in.Name {
		what = report.Quote(f.in.Base) + " is " + what
	}
	if nodes.Name == layout.NoColumn {
		f.in.Note("%s with no names, passed over", what)
	} else {
		f.in.Note("%s, read for the names in column %s", what, report.Quote(layout.ColumnNames([2]int{nodes.ID, nodes.Name}, names)[1]))
	}
}

// readIfNodes reads a text table that is, or starts with, a table of nodes.
func (f textTable) readIfNodes(sample *layout.Sample) (done bool, err error) {
	t := *sample
	var names []string
	if len(t.Rows) > 0 && f.opts.Header != layout.HeaderNo {
		names = t.TakeNodeHeader(f.in.Role != source.Alone)
	}
	split := slices.IndexFunc(t.Rows, func(r table.Row) bool { return names != nil && layout.IsEdgeHeader(r.Fields) })
	if split >= 0 {
		t.Rows = t.Rows[:split]
	}
	nodes, ok := f.nodeTable(names, t.Rows)
	untold := f.opts.Format == nil && len(f.opts.Columns) == 0 && f.opts.Project == ""
	if f.in.Role == source.Alone && names != nil && (split >= 0 || !t.Complete && untold && layout.LooksLikeNodes(names, t.Rows)) {
		nodes, ok = layout.NodeTable(names, t.Rows, "") // edges may follow
	}
	// Lists of neighbours also have each id once.
	isLists := f.opts.Format != nil && f.opts.Format.Name != string(layout.EdgeList) && (len(names) < 2 || !layout.IsNodeHeader(names[0], names[1]))
	if !ok || isLists {
		return false, nil
	}
	if f.in.Role == source.Spare && nodes.Name == layout.NoColumn {
		return true, source.ErrNoNames
	}
	f.in.Skip(t.End)
	edges, err := f.readNodeRows(&t, names, nodes)
	switch {
	case err != nil:
		return true, err
	case edges == nil && f.in.Role == source.Alone:
		return true, report.At(sample.Rows[0].Line, "%w", layout.ErrNodeTable(names))
	case edges == nil:
		f.endNodeTable(names, nodes)
		return true, nil
	case f.in.Role == source.Spare:
		return true, source.ErrPassedOver
	}
	f.out.EndNodeTable(names[nodes.ID])
	f.in.Note("a table of nodes above line %d read for its names", edges.Line+1)
	return true, f.within(edges).read("")
}

// within returns the reading of a part of the stream that is a table on its own.
func (f textTable) within(part *source.Stream) textTable {
	part.Role = source.Alone
	return textTable{reading{part, f.out, f.opts}}
}

// readNodeRows reads names up to the stream's end, or up to the header of a
// table of edges, and then returns the stream from there on. A row that cannot be
// read loses only its name.
func (f textTable) readNodeRows(t *layout.Sample, names []string, nodes layout.NodeColumns) (edges *source.Stream, err error) {
	s := table.Splitter{Dialect: t.Dialect}
	toEnd := t.Sep == ' ' && nodes.Name > nodes.ID && (names == nil || nodes.Name == len(names)-1)
	var block []byte
	for {
		f.out.Line = f.in.Line + 1
		if block = f.in.NextBlock(block, s.WholeRows); len(block) == 0 {
			return nil, f.in.Failure()
		}
		for rest := block; len(rest) > 0; f.out.Line += s.Lines {
			length, err := s.Split(rest)
			switch {
			case err != nil:
				f.out.Unnamed.Add(f.out.Line, err.Error)
			case names != nil && len(s.Fields) > 1 && layout.MayHeadEdges(s.Fields[0], s.Fields[1]) && layout.IsEdgeHeader(table.Texts(s.Fields)):
				edges = f.in.Derive(io.MultiReader(bytes.NewReader(rest), f.in.Buffer))
				edges.Line = f.out.Line - 1
				return edges, nil
			case nodes.Name == layout.NoColumn || len(s.Fields) <= max(nodes.ID, nodes.Name):
			case toEnd:
				f.out.Label(s.Fields[nodes.ID], bytes.Join(s.Fields[nodes.Name:], []byte{' '}))
			default:
				f.out.Label(s.Fields[nodes.ID], s.Fields[nodes.Name])
			}
			rest = rest[length:]
		}
	}
}

// readIfNodesFollow reads a short table of edges that has a table of nodes below it.
func (f textTable) readIfNodesFollow(t *layout.Sample, shape layout.Shape) (done bool, err error) {
	at := slices.IndexFunc(t.Rows, func(r table.Row) bool {
		return layout.MayHeadNodes([]byte(r.Field(0))) && layout.IsNodeHeader(r.Field(0), r.Field(1))
	})
	if at < 2 || f.opts.Header == layout.HeaderNo || !layout.IsEdgeHeader(t.Rows[0].Fields) {
		return false, nil
	}
	names, rest := t.Rows[at].Fields, *t
	rest.Rows = t.Rows[at+1:]
	nodes, ok := layout.NodeTable(names, rest.Rows, "")
	if !ok || len(rest.Rows) == 0 {
		return false, nil
	}
	edges := f.in.Derive(bytes.NewReader(t.Text[:t.Rows[at-1].End]))
	edges.Line = f.in.Line
	if err := f.within(edges).read(shape); err != nil {
		return true, err
	}
	f.in.Skip(t.Rows[at].End)
	more, err := f.readNodeRows(&rest, names, nodes)
	if more != nil {
		return true, report.At(more.Line+1, "a third table starts here; save each in a file of its own")
	}
	f.out.EndNodeTable(names[nodes.ID])
	f.in.Note("a table of nodes from line %d read for its names", t.Rows[at].Line)
	return true, err
}
