// Package format reads graph formats, one to a file. A reader sees a stream and
// a sink. To add a format, write its reader and list it in registry.go.
package format

import (
	"io/fs"
	"slices"

	"github.com/cks-graph/cks/index/graphfile/internal/layout"
	"github.com/cks-graph/cks/index/graphfile/internal/sink"
	"github.com/cks-graph/cks/index/graphfile/internal/source"
	"github.com/cks-graph/cks/internal/base/condition"
)

// Reader passes the graph in a stream to a sink, which its caller closes. Its
// errors name a line where they can, and never the file.
type Reader func(in *source.Stream, out *sink.Sink, opts *Options) error

// Format is a way of writing a graph down.
type Format struct {
	// Name is the value of --format.
	Name string
	// Kind is the source.Stream.Kind of a binary format. Text is decoded before it is read.
	Kind string
	// Opens, if set, knows the format by the start of its text.
	Opens func(Opening) bool
	// SharedIDs says that ids mean the same in every file, so that a folder of
	// such files is one graph whatever their names.
	SharedIDs bool
	Read      Reader
	// text says that the format is a table of text.
	text bool
}

// Options are the user's word on how to read, for all files of one reading.
type Options struct {
	layout.Options
	// Format is nil where it is left to be guessed.
	Format *Format
	// Separator is 0 where it is left to be guessed.
	Separator byte
	// Sheet names a workbook's sheet.
	Sheet   string
	Threads int
	// Additions says that the edges are to be added to another graph, so that
	// they need not make sense alone.
	Additions bool
	// Keep holds the conditions on the rows of a table of edges.
	Keep []condition.Condition
	// InOrder says that rows must reach the sink in their order.
	InOrder bool
	// IsNode, if set, says that the stream is a table of nodes, and knows the graph's ids.
	IsNode func(id string) bool
	// OnlyIDs says that all that is wanted of that table is its ids, as nodes.
	OnlyIDs bool
	// Ops, if set, is shown the tables.
	Ops Ops

	// earlier is the latest table that had a header. Its columns hold for parts
	// that have none.
	earlier *layout.Sample
	chosen  *chosen
	// cells says that the text has been made from rows of cells.
	cells bool
}

// StartPath says that the streams to come are no parts of the table read before.
func (o *Options) StartPath() { o.chosen = nil }

// Read tells a stream's format and reads it.
func Read(in *source.Stream, out *sink.Sink, opts *Options) error {
	f, err := Detect(in, opts.Format)
	if err != nil {
		return err
	}
	if in.Role == source.Spare && !f.text && f.Kind != source.Parquet {
		return source.ErrPassedOver
	}
	in.Format = f.Name
	return f.Read(in, out, opts)
}

// Part is a file of a folder format.
type Part struct {
	// Name is the file's path within the folder.
	Name string
	// Read, if set, takes the place of [Read]. It must decode text itself.
	Read Reader
}

// Folder is a format that is several files, in a folder or a zip archive. Given
// the names of the files that are not hidden, it returns those to read, in
// order, or nil if the folder is not of its kind.
type Folder func(dir fs.FS, names []string) ([]Part, error)

// Claim returns the parts of the first folder format that knows a folder, or nil.
func Claim(dir fs.FS, names []string) ([]Part, error) {
	for _, folder := range folders {
		if parts, err := folder(dir, names); parts != nil || err != nil {
			return parts, err
		}
	}
	return nil, nil
}

// Named returns the format with a name, or nil.
func Named(name string) *Format {
	if i := slices.IndexFunc(formats, func(f *Format) bool { return f.Name == name }); i >= 0 {
		return formats[i]
	}
	return nil
}
