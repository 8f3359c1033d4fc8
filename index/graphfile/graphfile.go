// Package graphfile reads graphs from the files that people have: edge lists,
// adjacency lists and matrices, Matrix Market, METIS, DIMACS, Pajek, GML,
// GraphML, GEXF, Parquet, Excel, JSON, DOT, GDF, UCINET DL, SIF, TGF and LGL,
// plain or compressed, in one file or many.
//
// [Read] tells the format, encoding, separator, header and columns from the
// content, and reports what it chose. Where the content allows two readings it
// returns an error that names the option that settles it. The result does not
// depend on the number of threads.
package graphfile

import (
	"io"
	"strings"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/graphfile/internal/report"
	"github.com/cks-graph/cks/index/graphfile/internal/scan"
)

// Format names a way of writing a graph down.
type Format string

// The formats. The zero Format stands for Auto.
const (
	Auto            Format = "auto"
	EdgeList        Format = "edgelist"
	AdjacencyList   Format = "adjlist"
	AdjacencyMatrix Format = "matrix"
	EdgeColumns     Format = "columns"
	MatrixMarket    Format = "mtx"
	METIS           Format = "metis"
	DIMACS          Format = "dimacs"
	Pajek           Format = "pajek"
	GML             Format = "gml"
	GraphML         Format = "graphml"
	GEXF            Format = "gexf"
	Parquet         Format = "parquet"
	XLSX            Format = "xlsx"
	JSON            Format = "json"
	DOT             Format = "dot"
	GDF             Format = "gdf"
	DL              Format = "dl"
	SIF             Format = "sif"
	TGF             Format = "tgf"
	LGL             Format = "lgl"
	TVE             Format = "tve"
)

// Formats returns every format, Auto first.
func Formats() []Format {
	return []Format{
		Auto, EdgeList, AdjacencyList, AdjacencyMatrix, MatrixMarket, METIS, DIMACS, Pajek, GML, GraphML, GEXF, Parquet,
		EdgeColumns, XLSX, JSON, DOT, GDF, DL, SIF, TGF, LGL, TVE,
	}
}

// Header says whether the first row of a table is a header.
type Header string

// The choices of header. The zero Header stands for HeaderAuto.
const (
	HeaderAuto Header = "auto"
	HeaderYes  Header = "yes"
	HeaderNo   Header = "no"
)

// Options adjust [Read]. The zero value guesses everything and uses all cores.
// Errors name an option by its command-line flag.
type Options struct {
	// Format overrides the guess of every file's format (--format).
	Format Format
	// Header overrides the guess of whether a table has a header (--header).
	Header Header
	// Columns is empty, or the two endpoint columns of a table, each by name or
	// by number from 1 (--columns).
	Columns []string
	// Separator overrides the guess of what separates a table's fields
	// (--separator): "tab", "space", "comma", "semicolon" or one ASCII character.
	Separator string
	// Encoding overrides the guess of the text encoding (--encoding), by a name
	// such as "utf-8", "utf-16le", "windows-1251" or "shift_jis".
	Encoding string
	// NamesFile is the path of a table of ids and display names (--names). Its
	// names win over the labels in the graph's files.
	NamesFile string
	// NodesFile is the path of any kind of table with a column of ids, whose other
	// columns are attributes (--nodes). Its values win over those in the graph's files.
	NodesFile string
	// Sheet names the sheet of a workbook that holds the edges (--sheet).
	Sheet string
	// Project is the column of two-mode data whose values are the nodes, by name
	// or by number from 1 (--project). Two are joined if they share a value of the
	// other column. For a matrix it is "1" for the rows or "2" for the columns.
	Project string
	// MaxShared, if above 0, makes Project leave out the values that more nodes
	// than this share (--max-shared). Without it a very large projection is an error.
	MaxShared int
	// MinWeight, if set, drops each lighter edge and keeps its nodes (--min-weight).
	// It applies to a pair's total if Repeats adds weights up, and otherwise to each row.
	MinWeight *float64
	// Weight is the column or the attribute that holds the weights, or [NoWeight]
	// (--weight). By default it is the one that is named as a weight, if any.
	Weight string
	// UsualWeight is the column to take for the weights in a table that has it, unless Weight is set.
	UsualWeight string
	// Repeats says how the rows of one pair combine (--repeats). Under Project,
	// graph.Count gives the number of things that two nodes share.
	Repeats graph.Repeats
	// Keep holds conditions on a table's rows, such as "kind=call" or
	// "time>=2024-03-01" (--keep). Several = on one column are alternatives.
	Keep []string
	// SkipBadLines counts lines that hold no valid edge and goes on
	// (--skip-bad-lines). A truncated file is still an error.
	SkipBadLines bool
	// AllowEmpty suits edges that are to be added to another graph. Input without
	// edges is then an empty graph, not an error, and a first row is not doubted
	// for having nothing in common with the others.
	AllowEmpty bool
	// Threads is the number of threads; 0 means all cores.
	Threads int
	// Stdin is read for the path "-"; nil means os.Stdin.
	Stdin io.Reader
	// Progress, if set, is told how many of the files' bytes have been read.
	// The total is 0 where it is unknown, as on a pipe. Calls do not overlap.
	Progress func(done, total int64)
}

// Input is a graph that has been read, and an account of the reading.
type Input struct {
	// Graph has its nodes in the order of their ids.
	Graph *graph.Graph
	// IDs holds the id of each node.
	IDs *graph.IDs
	// Names is nil, or holds each node's display name, "" where it has none.
	Names []string
	// Weights is nil, or holds the weight of each edge of Graph. WeightColumn names
	// the column that they came from, if that was a table's.
	Weights      *graph.Weights
	WeightColumn string
	// Attributes holds what else is known of the nodes.
	Attributes []graph.Attribute
	// Sources describes the graph's files in the order read.
	Sources []Source
	// Reading holds each different way in which they were read, as the flags that say so, in rising order.
	Reading []string
	// Unread names the columns of the tables of edges that were read for nothing.
	Unread []string
	// NamesSource and NodesSource describe Options.NamesFile and Options.NodesFile, if there were any.
	NamesSource, NodesSource *Source
	// MinWeight and Keep are those of the Options. Light counts the edges that the one
	// dropped, and LeftOut the rows that the other did.
	MinWeight      *float64
	Keep           []string
	Light, LeftOut int64
	// Loops counts the self-loops that were dropped.
	Loops int64
	// Repeats counts the dropped edges that had been listed before, in either direction.
	Repeats int64
	// SkippedLines counts the lines that Options.SkipBadLines passed over.
	SkippedLines int64
	// Warnings holds one line for each thing that the user should check.
	Warnings []string
	// Hints holds one line for each option that would get more from these files.
	Hints []string
}

// Source describes one file and how it was read. Fields that do not apply to
// its format are empty.
type Source struct {
	// Name is the file's path, or "-" for standard input.
	Name string
	// Size is the number of bytes in the file as stored.
	Size int64
	// SHA256 is the digest of those bytes, in hexadecimal.
	SHA256 string
	// Compression is "gzip", "zstd", "bzip2", "xz", "lz4", "zip" or "tar", or several joined by "+".
	Compression string
	// Format is the format that was read.
	Format Format
	// Encoding is the text encoding, such as "UTF-8".
	Encoding string
	// Separator is a table's separator, spelled as in Options.
	Separator string
	// Header is HeaderYes or HeaderNo for a table.
	Header Header
	// Columns are a table's two columns, by name or else by number from 1.
	Columns []string
	// Notes tells of other guesses, such as a title or a line of counts passed over.
	Notes []string
}

// Guesses says in one line how the file was read, for example
// `edgelist, gzip, UTF-8, comma-separated, header, columns "from" and "to"`.
func (s Source) Guesses() string {
	var parts []string
	for _, part := range []string{string(s.Format), s.Compression, s.Encoding} {
		if part != "" {
			parts = append(parts, part)
		}
	}
	if s.Separator != "" {
		parts = append(parts, s.Separator+"-separated")
	}
	switch s.Header {
	case HeaderYes:
		parts = append(parts, "header")
	case HeaderNo:
		parts = append(parts, "no header")
	}
	if len(s.Columns) == 2 {
		parts = append(parts, "columns "+quoteName(s.Columns[0])+" and "+quoteName(s.Columns[1]))
	}
	return strings.Join(append(parts, s.Notes...), ", ")
}

func quoteName(column string) string {
	if scan.IsInteger(column) {
		return column
	}
	return report.Quote(column)
}
