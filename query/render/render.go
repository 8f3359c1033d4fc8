package render

import (
	"fmt"

	"github.com/cks-graph/cks/query"
)

// Format is an output format.
type Format string

// The formats.
const (
	// Text is for a person at a terminal. Its layout may change.
	Text Format = "text"
	// JSON is one [query.Result] a line.
	JSON Format = "json"
	// CSV is a header, then one record for each result.
	CSV Format = "csv"
	// GraphML is a result's subgraph, for Gephi, networkx and the like.
	GraphML Format = "graphml"
	// SVG is a picture of a result's subgraph.
	SVG Format = "svg"
)

// ParseFormat returns the format of the given name.
func ParseFormat(name string) (Format, error) {
	switch f := Format(name); f {
	case Text, JSON, CSV, GraphML, SVG:
		return f, nil
	}
	return "", fmt.Errorf("unknown output %q: use text, json, csv, graphml or svg", name)
}

// Draws reports whether f is a whole document about a single result, which
// needs [query.Request.Subgraph].
func (f Format) Draws() bool { return f == GraphML || f == SVG }

// Options says how to write results. The zero value writes [Text]. Its methods
// only append to the caller's buffer, so many goroutines can use them at once.
type Options struct {
	Format Format
	// OneLine puts each Text result on a single line, as suits a batch.
	OneLine bool
	// RawCSV leaves cells that a spreadsheet would run as formulas as they are.
	RawCSV bool
	// Community and Explain add the CSV columns for the [query.Request] fields
	// of the same names. The other formats show whatever a result holds.
	Community, Explain bool
}

// AppendHeader appends what comes before the first result, if anything.
func (o Options) AppendHeader(dst []byte) []byte {
	if o.Format == CSV {
		return o.appendCSVHeader(dst)
	}
	return dst
}

// Append appends r, ending with a newline.
func (o Options) Append(dst []byte, r *query.Result) []byte {
	switch {
	case o.Format == JSON:
		return append(appendJSON(dst, r), '\n')
	case o.Format == CSV:
		return o.appendCSV(dst, r)
	case o.Format == GraphML:
		return appendGraphML(dst, r)
	case o.Format == SVG:
		return appendSVG(dst, r)
	case o.OneLine:
		return appendLine(dst, r)
	}
	return appendText(dst, r)
}
