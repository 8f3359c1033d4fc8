package format

import (
	"slices"

	"github.com/cks-graph/cks/index/graphfile/internal/audit"
	"github.com/cks-graph/cks/index/graphfile/internal/layout"
	"github.com/cks-graph/cks/index/graphfile/internal/report"
	"github.com/cks-graph/cks/index/graphfile/internal/source"
	"github.com/cks-graph/cks/index/graphfile/internal/table"
)

// cast holds the role of each column that has one.
type cast map[int]report.Role

// with gives a role to those of the columns that have none yet.
func (c cast) with(role report.Role, columns ...int) cast {
	for _, column := range columns {
		if c[column] == "" {
			c[column] = role
		}
	}
	return c
}

// show puts a table's columns into the account, with their roles unless those are nil.
// It returns the columns that hold something and have no role.
func (f reading) show(names []string, rows []table.Row, roles cast) (unread []int) {
	const shown = 3
	f.in.Table = make([]report.Column, min(max(len(names), table.Widest(rows)), table.MaxNamed))
	for c := range f.in.Table {
		column := &f.in.Table[c]
		column.Name, column.Role = layout.ColumnName(c, names), roles[c]
		for _, r := range rows[:min(len(rows), shown)] {
			column.Values = append(column.Values, report.Start(r.Field(c)))
		}
		isFilled := func(r table.Row) bool { return r.Field(c) != "" }
		if roles != nil && column.Role == "" && (c < len(names) && names[c] != "" || slices.ContainsFunc(rows, isFilled)) {
			column.Role, unread = report.Unread, append(unread, c)
		}
	}
	return unread
}

// account gives each column of a table of edges its role, and returns the table as it
// is to be audited. unit is what the numbers of its rows count.
func (f reading) account(names []string, rows []table.Row, r *roles, unit string) *audit.Table {
	roles := cast{}.with(report.Endpoint, r.Ends[:]...).with(report.Change, r.op)
	if f.in.Columns = layout.ColumnNames(r.Ends, names); r.Weight != layout.NoColumn {
		column := layout.ColumnName(r.Weight, names)
		if f.out.WeightColumn(column, r.NamedWeight); f.out.Stores() || f.opts.NeedsWeight != "" {
			f.in.Note("weights in column %s", report.Quote(column))
			f.in.Weight, roles[r.Weight] = column, report.Weight
		}
	}
	for _, test := range r.keep {
		roles.with(report.Condition, test.Column)
	}
	if r.Nodes != nil {
		roles.with(report.ID, r.Nodes.ID).with(report.Name, r.Nodes.Name)
	}
	t := &audit.Table{Choice: r.Choice, Options: f.opts.Options, File: f.in.Label, Unit: unit, Names: names, Rows: rows, Beside: f.in.Role == source.Beside}
	// The sink looks at the weights even where it does not store them.
	t.Unread = slices.DeleteFunc(f.show(names, rows, roles), func(c int) bool { return c == r.Weight })
	if f.in.Within != "" {
		t.Keys = slices.DeleteFunc(hiveKeys(f.in), func(key table.Key) bool { return slices.Contains(names, key.Name) })
	}
	return t
}
