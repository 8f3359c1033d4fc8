package render

import (
	"fmt"
	"slices"

	"github.com/cks-graph/cks/internal/base/option"
	"github.com/cks-graph/cks/query"
	"github.com/cks-graph/cks/query/internal/fields"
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
	// Edges is CSV with a record for each edge of a community. They come from
	// [query.Engine.Edges], and are written by [Options.AppendEdge].
	Edges Format = "edges"
)

// ParseFormat returns the format of the given name.
func ParseFormat(name string) (Format, error) {
	if formats := option.Named("output").Choices; !slices.Contains(formats, name) {
		return "", fmt.Errorf("unknown output %q: use %s", name, option.Either(formats))
	}
	return Format(name), nil
}

// Draws reports whether f is a whole document about a single result, which
// needs [query.Request.Subgraph].
func (f Format) Draws() bool { return f == GraphML || f == SVG }

// Single reports whether f shows one result only, and so cannot hold a batch.
func (f Format) Single() bool { return f.Draws() || f == Edges }

// Options says how to write results. The zero value writes [Text]. Its methods
// only append to the caller's buffer, so many goroutines can use them at once.
type Options struct {
	Format Format `option:"output"`
	// OneLine puts each Text result on a single line, as suits a batch.
	OneLine bool
	// RawCSV leaves cells that a spreadsheet would run as formulas as they are.
	RawCSV bool `option:"raw-csv"`
	// Community and Explain add the CSV columns for the [query.Request] fields
	// of the same names. The other formats show whatever a result holds.
	Community, Explain bool
	// Scope, Levels and Count add those for a scope, for Levels and for N.
	Scope, Levels, Count bool
	// Weights adds the column of weights to [Edges], for an index that has them.
	Weights bool

	unnamed fields.Asked // what else Fit found that brings columns
}

// AppendHeader appends what comes before the first result, if anything.
func (o Options) AppendHeader(dst []byte) []byte {
	switch o.Format {
	case CSV:
		return o.appendCSVHeader(dst)
	case Edges:
		return append(dst, o.edgesHeader()...)
	}
	return dst
}

// Append appends r, ending with a newline. Under [Edges] it appends nothing.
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
	case o.Format == Edges:
		return dst
	case isCluster(r) && !o.OneLine:
		return appendCluster(dst, r)
	case isPeak(r) && !isCluster(r):
		return appendPeak(dst, r)
	case o.OneLine:
		return appendLine(dst, r)
	}
	return appendText(dst, r)
}
