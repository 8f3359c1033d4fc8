// Package layout decides from a sample of rows what a table holds: its separator
// and header, whether it is edges, lists or a matrix, and which fields are the
// endpoints. Where the rows allow two readings, the error names the flag that
// settles it. Nothing here reads a file.
package layout

import "github.com/cks-graph/cks/index/graphfile/internal/table"

// The values of Options.Header.
const (
	HeaderAuto = "auto"
	HeaderYes  = "yes"
	HeaderNo   = "no"
)

// Options are the user's word on a table. Empty fields are left to be guessed.
type Options struct {
	Header string
	// Columns holds the two endpoint columns, each by name or by number from 1.
	Columns []string
	// Project is the column of a two-mode table whose values are the nodes.
	Project string
	// Weight is the column of weights, and UsualWeight one to take if the table has it.
	Weight, UsualWeight string
	// NeedsWeight is the flag by which there must be such a column, if any.
	NeedsWeight string
	// NoWeight says that none is wanted.
	NoWeight bool
	// Edges says that each row is one edge between nodes of one kind.
	Edges bool
	// Index holds the columns that pandas has kept as a table's index.
	Index []int
}

// Shape is a way of laying a graph out in rows. Its value is the format's name.
type Shape string

// The shapes.
const (
	EdgeList        Shape = "edgelist"
	AdjacencyList   Shape = "adjlist"
	AdjacencyMatrix Shape = "matrix"
	// Transposed is a row of sources above a row of targets.
	Transposed Shape = "columns"
)

// NewSample cuts the start of a text table into rows, by the likeliest
// separator unless it has one.
func NewSample(h table.Head) *Sample {
	parse := func(sep byte) *Sample {
		return parseSample(h.Text, h.Complete, h.Line, table.Dialect{Sep: sep, Marks: h.Marks})
	}
	if h.Sep != 0 {
		return parse(h.Sep)
	}
	return guessSeparator(h.Text, parse)
}
