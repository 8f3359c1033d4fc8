package format

import (
	"github.com/cks-graph/cks/index/graphfile/internal/layout"
	"github.com/cks-graph/cks/index/graphfile/internal/report"
	"github.com/cks-graph/cks/index/graphfile/internal/table"
)

// planEdgeList takes titles, a header or a line of counts off the sample, and
// chooses the columns. Counts can be confirmed only once the rows are read.
func (f textTable) planEdgeList(t *layout.Sample) (*plan, *layout.CountLine, error) {
	l := newPlan(t.Dialect)
	f.in.Header = layout.HeaderNo
	var names []string // of the columns: the header, or a stand-in for it
	l.header = t.TakeHeader(f.opts.Options)
	for _, line := range t.Titles {
		f.in.Note("title on line %d passed over", line)
	}
	if l.header != nil {
		f.in.Header, names = layout.HeaderYes, t.AlignHeader(l.header)
	} else {
		names = t.BorrowedHeader(f.opts.Options, f.opts.earlier)
	}
	var counts *layout.CountLine
	if l.header == nil && f.opts.Header == layout.HeaderAuto {
		counts = t.TakeCounts()
	}
	if err := f.chooseColumns(t, l, names); err != nil {
		return nil, nil, err
	}
	if counts != nil && len(counts.First.Fields) > 1 && (l.Ends != [2]int{0, 1} || l.ops != nil || f.opts.Project != "" && !counts.Unlike) {
		t.Rows, t.End, counts = counts.Rows, counts.End, nil
	}
	if l.header != nil {
		t.Names, f.opts.earlier = names, t
	}
	l.audited.Rows, f.in.Titled = t.Rows, counts != nil || len(t.Titles) > 0
	l.audited.MayBeHeader = l.header == nil && f.opts.Header == layout.HeaderAuto && counts == nil && f.opts.Project == "" &&
		(t.DoubtsFirstRow(l.Ends) || t.IsLoneDoubt())
	if l.header != nil && len(t.Rows) == 0 && t.Complete {
		f.in.Note("no rows below the header")
	}
	return l, counts, nil
}

func (f textTable) chooseColumns(t *layout.Sample, l *plan, names []string) (err error) {
	if l.attributes = t.Attributes && names == nil && f.opts.weightName() == "weight"; l.attributes && len(f.opts.Columns) == 0 {
		l.width, l.audited = 2, f.account(nil, t.Rows, &l.roles, f.unit())
		_, err := f.projectSide()
		return err
	}
	if l.roles, err = f.chooseRoles(names, t.Rows, f.unit()); err != nil && len(t.Rows) > 0 {
		return &report.LineError{Line: t.Rows[0].Line, Cause: err}
	}
	if err != nil || len(t.Rows) == 0 || len(f.opts.Columns) > 0 {
		return err
	}
	l.guessed = true
	switch l.width = max(len(names), table.UsualWidth(t.Rows)); {
	case t.Sep == '\t':
		l.width = 0 // ids hold no tabs
	case names != nil && !table.Most(50, t.Rows, func(r table.Row) bool { return len(r.Fields) == l.width }):
		l.width = len(names)
	}
	return nil
}

// settleCounts decides what the held row is, and reads it if it is an edge.
func (f textTable) settleCounts(l *plan, c *layout.CountLine, rows *int64) error {
	line, n, m := c.First.Line, c.Numbers[0], c.Numbers[len(c.Numbers)-1]
	found := layout.Census{Rows: *rows}
	// Most edges fail this test, and cost no pass over the others.
	matches := m == *rows || m == 2**rows || n == *rows || m > *rows && m > f.out.Largest()
	// The ids of a few edges to add say nothing about the counts.
	if c.Unlike || matches && !f.opts.Additions {
		var err error
		if found.IDs, err = f.out.Numbers(); err != nil {
			return err
		}
		isCounts, err := c.Judge(found)
		if err != nil {
			return err
		}
		if isCounts {
			f.in.Note("counts on line %d passed over", line)
			return nil
		}
		if m > *rows && *rows >= layout.FewRows && n >= int64(len(found.IDs)) && !found.Has(m) && m > 2*n && n <= 4**rows {
			f.in.WarnAt(line, "it was read as an edge; if it counts %d nodes and %d edges, the file is truncated after %d", n, m, *rows)
		}
	}
	*rows++
	s := f.out
	if s.Line = line; len(c.First.Fields) == 1 {
		return s.Reject(errOneField(c.First.Fields[0]))
	}
	var fields [][]byte
	for _, field := range c.First.Fields {
		fields = append(fields, []byte(field))
	}
	return s.Reject(l.edge(s, fields, cell(fields, l.Weight)))
}

// unit returns what the numbers of the text's lines count.
func (f textTable) unit() string {
	if f.opts.cells {
		return "row"
	}
	return "line"
}
