package format

import (
	"path/filepath"
	"strings"

	"github.com/cks-graph/cks/index/graphfile/internal/layout"
	"github.com/cks-graph/cks/index/graphfile/internal/sink"
	"github.com/cks-graph/cks/index/graphfile/internal/source"
	"github.com/cks-graph/cks/index/graphfile/internal/table"
)

func readParquet(in *source.Stream, out *sink.Sink, opts *Options) error {
	return readPartition(in, out, opts, hiveKeys(in))
}

// hiveKeys returns the keys in the names of a stream's folders.
func hiveKeys(in *source.Stream) []table.Key {
	if strings.HasSuffix(in.Label, ": "+in.Within) { // a member of an archive
		return table.HiveKeys(in.Within)
	}
	return table.HiveKeys(filepath.ToSlash(in.Label))
}

// readPartition reads a Parquet file whose rows all have the given keys as well.
func readPartition(in *source.Stream, out *sink.Sink, opts *Options, keys []table.Key) error {
	return table.WithParquet(in, func(p *table.Parquet) error {
		weight, err := layout.GivenColumn("", opts.Weight, p.Columns()) // a time that serves as a weight stays a number
		p.SpellTimes(func(column int) bool { return opts.Weight != "" && err == nil && column == weight })
		p.AddKeys(keys)
		opts.Index = p.Index()
		defer func() { opts.Index = nil }()
		return records{reading: reading{in, out, opts}, table: p, lists: p.Lists()}.read()
	})
}
