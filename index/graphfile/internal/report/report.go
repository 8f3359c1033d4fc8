// Package report words what the readers tell the user: errors, warnings and the
// account of how each file was read. Text from a file is made safe to print.
package report

import (
	"fmt"
	"slices"
)

// Account is what has been found out about one stored file. It has the fields
// of graphfile.Source, and more.
type Account struct {
	Name, SHA256                                     string
	Size                                             int64
	Compression, Format, Encoding, Separator, Header string
	Columns, Notes                                   []string
	// Shape is how a sheet or another store of cells lays its graph out, Sheet the
	// name of that sheet, and Weight the column whose weights are stored.
	Shape, Sheet, Weight string
	// Table holds the first columns of its table of edges, or else of nodes.
	Table []Column
	// Weighted says that some weight was stored, and Titled that a line above the edges was passed over.
	Weighted, Titled bool
	// Edges counts the rows that held one, kept or not.
	Edges int64
	// NodeTables counts the file's streams that were tables of nodes, and so gave no edges.
	NodeTables int
}

// Column is a column of a table, with its first values.
type Column struct {
	Name   string
	Role   Role
	Values []string
}

// Role is what a column is read for. It is "" until that has been decided.
type Role string

// The roles.
const (
	Endpoint   Role = "endpoint"
	Weight     Role = "weight"
	Change     Role = "change"
	Condition  Role = "condition"
	ID         Role = "id"
	Neighbours Role = "neighbours"
	Name       Role = "name"
	Attribute  Role = "attribute"
	Unread     Role = "unread"
)

// maxLines keeps a folder of many parts from burying the summary.
const maxLines = 20

// Note records a guess for the summary.
func (a *Account) Note(format string, args ...any) {
	if note := fmt.Sprintf(format, args...); len(a.Notes) < maxLines && !slices.Contains(a.Notes, note) {
		a.Notes = append(a.Notes, note)
	}
}

// Log gathers warnings.
type Log struct {
	lines []string
	// unsaid counts the warnings beyond maxLines.
	unsaid int
}

// Warn adds a warning.
func (l *Log) Warn(format string, args ...any) {
	if len(l.lines) == maxLines {
		l.unsaid++
		return
	}
	l.lines = append(l.lines, fmt.Sprintf(format, args...))
}

// Lines returns the first warnings, and then a count of the rest.
func (l *Log) Lines() []string {
	if l.unsaid > 0 {
		return append(slices.Clip(l.lines), "and "+Counted(l.unsaid, "more warning"))
	}
	return l.lines
}
