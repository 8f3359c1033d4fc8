package format

import (
	"io"

	"github.com/cks-graph/cks/index/graphfile/internal/sink"
	"github.com/cks-graph/cks/index/graphfile/internal/source"
	"github.com/cks-graph/cks/index/graphfile/internal/table"
)

func readParquet(in *source.Stream, out *sink.Sink, opts *Options) error {
	return in.RandomAccess(func(r io.ReaderAt, size int64) error {
		t, err := table.OpenParquet(in.Context(), r, size)
		if err != nil {
			return err
		}
		return readRecords(in, out, opts, t)
	})
}
