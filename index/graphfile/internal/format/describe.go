package format

import (
	"cmp"
	"fmt"

	"github.com/cks-graph/cks/index/graphfile/internal/attributes"
	"github.com/cks-graph/cks/index/graphfile/internal/layout"
	"github.com/cks-graph/cks/index/graphfile/internal/report"
	"github.com/cks-graph/cks/index/graphfile/internal/scan"
	"github.com/cks-graph/cks/index/graphfile/internal/table"
)

// describer takes names and attributes from the rows of a table of nodes.
type describer struct {
	reading
	layout.NodeColumns
	// columns holds those of the attributes, and names the name of each column.
	columns []int
	names   []string
}

// newDescriber takes every named column for an attribute, but those of the ids and
// the display names. In the table of --nodes, columns with no header go by number.
func (f reading) newDescriber(names []string, rows []table.Row, nodes layout.NodeColumns) *describer {
	d := &describer{reading: f, NodeColumns: nodes}
	width := len(names)
	if names == nil && f.opts.IsNode != nil {
		width = table.Widest(rows)
	}
	for c := range width {
		d.names = append(d.names, layout.ColumnName(c, names))
		// A column such as "title" may be more than a name.
		onlyName := c == nodes.Name && (names == nil || scan.IsAmong(layout.Key(names[c]), " name label displayname namestring "))
		if c != nodes.ID && !onlyName && (names == nil || !layout.IsUnnamed(names[c])) {
			d.columns = append(d.columns, c)
		}
	}
	if f.opts.IsNode == nil && len(d.columns) > table.MaxNamed {
		f.in.Warn("its %d columns were not taken for attributes; to store up to %d, give it with --nodes", len(d.columns), attributes.Most)
		d.columns = nil
	}
	if f.in.Columns == nil {
		f.show(names, rows, cast{}.with(report.ID, nodes.ID).with(report.Name, nodes.Name).with(report.Attribute, d.columns...))
	}
	return d
}

// isUseless reports whether the table gives neither names nor attributes.
func (d *describer) isUseless() bool {
	return d.Name == layout.NoColumn && len(d.columns) == 0 && !d.opts.OnlyIDs
}

// describe takes a row's attributes. Its error is a bad line, and comes only in the table of --nodes.
func (d *describer) describe(fields [][]byte) (err error) {
	id := cell(fields, d.ID)
	if len(fields) > len(d.names) && len(d.columns) > 0 {
		return d.fault(fmt.Errorf("the row of %s has %d fields, not %d; quote values that hold the separator", report.Quote(id), len(fields), len(d.names)))
	}
	if d.opts.OnlyIDs {
		return d.out.Node(id, nil)
	}
	for _, c := range d.columns {
		if d.opts.IsNode == nil {
			d.out.Tell(id, d.names[c], cell(fields, c))
		} else {
			err = cmp.Or(err, d.out.Describe(id, d.names[c], cell(fields, c)))
		}
	}
	return err
}

// fault returns the error of a row of --nodes, and only counts that of any other table.
func (d *describer) fault(err error) error {
	if d.opts.IsNode != nil {
		return err
	}
	d.out.Undescribed.Add(d.out.Line, err.Error)
	return nil
}

// end records that the stream gave names or attributes, and no edges.
func (d *describer) end(names []string) {
	d.out.EndNodeTable(table.Row{Fields: names}.Field(d.ID))
	d.in.NodeTables++
	what := "a table of nodes"
	if d.in.Label != d.in.Name {
		what = report.Quote(d.in.Base) + " is " + what
	}
	if d.opts.IsNode != nil {
		d.in.Note("ids in column %s", report.Quote(layout.ColumnName(d.ID, names)))
	}
	switch named := d.Name != layout.NoColumn; {
	case d.opts.OnlyIDs:
	case d.isUseless():
		d.in.Note("%s with no names, passed over", what)
	case named && len(d.columns) == 0:
		d.in.Note("%s, read for the names in column %s", what, report.Quote(layout.ColumnName(d.Name, names)))
	case named:
		d.in.Note("%s, read for the names in column %s and %s", what, report.Quote(layout.ColumnName(d.Name, names)), report.Counted(len(d.columns), "attribute"))
	default:
		d.in.Note("%s, read for %s", what, report.Counted(len(d.columns), "attribute"))
	}
}
