// Package render writes search results as text, JSON, CSV, GraphML and SVG.
//
// Ids and names come from other people's files, so every format keeps them as
// text: they cannot move a terminal's cursor, run as a spreadsheet formula or
// become markup. [Printable], [AppendCell] and [AppendList] apply the same
// rules to other output.
package render
