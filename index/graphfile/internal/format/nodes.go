package format

import (
	"bytes"
	"fmt"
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

// readGivenNodes reads a text table that is known to be of nodes.
func (f textTable) readGivenNodes(head table.Head) error {
	t, names := layout.NewGivenSample(head, f.opts.IsNode)
	if f.in.Format, f.in.Separator, f.in.Header = "table", table.SeparatorName(t.Sep), layout.HeaderYes; names == nil {
		f.in.Header = layout.HeaderNo
	}
	if layout.IsEdgeHeader(names) {
		return fmt.Errorf("the columns %s look like a table of edges, not of nodes", report.QuoteAll(names))
	}
	d := f.newDescriber(names, t.Rows, layout.GivenNodeTable(names, t.Rows, f.opts.IsNode))
	defer d.end(names)
	f.in.Skip(t.End)
	_, err := f.readNodeRows(t, names, d)
	return err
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
	d := f.newDescriber(names, t.Rows, nodes)
	if f.in.Role == source.Spare && d.isUseless() {
		return true, source.ErrNoNames
	}
	f.in.Skip(t.End)
	edges, err := f.readNodeRows(&t, names, d)
	switch {
	case err != nil:
		if f.in.Context().Err() != nil { // as in a preview
			d.end(names)
		}
		return true, err
	case edges == nil && f.in.Role == source.Alone:
		return true, report.At(sample.Rows[0].Line, "%w", layout.ErrNodeTable(names))
	case edges == nil:
		d.end(names)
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

// readNodeRows reads rows of nodes up to the stream's end, or up to the header of a
// table of edges, and then returns the stream from there on.
func (f textTable) readNodeRows(t *layout.Sample, names []string, d *describer) (edges *source.Stream, err error) {
	s := table.Splitter{Dialect: t.Dialect}
	toEnd := t.Sep == ' ' && d.Name > d.ID && (names == nil || d.Name == len(names)-1)
	var block []byte
	for {
		f.out.Line = f.in.Line + 1
		if block = f.in.NextBlock(block, s.WholeRows); len(block) == 0 {
			return nil, f.in.Failure()
		}
		for rest := block; len(rest) > 0; f.out.Line += s.Lines {
			length, err := s.Split(rest)
			switch {
			case err != nil && f.opts.IsNode == nil:
				f.out.Unnamed.Add(f.out.Line, err.Error)
				err = nil
			case err != nil || len(s.Fields) == 0:
			case names != nil && f.opts.IsNode == nil && len(s.Fields) > 1 && layout.MayHeadEdges(s.Fields[0], s.Fields[1]) && layout.IsEdgeHeader(table.Texts(s.Fields)):
				edges = f.in.Derive(io.MultiReader(bytes.NewReader(rest), f.in.Buffer))
				edges.Line = f.out.Line - 1
				return edges, nil
			default:
				if toEnd && len(s.Fields) > d.Name {
					s.Fields = append(s.Fields[:d.Name], bytes.Join(s.Fields[d.Name:], []byte{' '}))
				}
				f.out.Label(cell(s.Fields, d.ID), cell(s.Fields, d.Name))
				err = d.describe(s.Fields)
			}
			if err := f.out.Reject(err); err != nil {
				return nil, err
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
	more, err := f.readNodeRows(&rest, names, f.newDescriber(names, rest.Rows, nodes))
	if more != nil {
		return true, report.At(more.Line+1, "a third table starts here; save each in a file of its own")
	}
	f.out.EndNodeTable(names[nodes.ID])
	f.in.Note("a table of nodes from line %d read for its names", t.Rows[at].Line)
	return true, err
}
