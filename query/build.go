package query

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"os"
	"path/filepath"

	"github.com/cks-graph/cks/index"
	"github.com/cks-graph/cks/index/graphfile"
	"github.com/cks-graph/cks/internal/stored/indexfile"
	"github.com/cks-graph/cks/store"
)

// ID is what a program may call its nodes. Requests and results spell an
// integer in decimal.
type ID interface {
	~string | ~int | ~int8 | ~int16 | ~int32 | ~int64 | ~uint | ~uint8 | ~uint16 | ~uint32 | ~uint64
}

// EdgeOptions configures [FromEdges] and [WriteIndex]. The zero value builds an
// exact index on all cores.
type EdgeOptions struct {
	Build index.Options
	// Names maps ids to display names. It may have more ids than the graph, or fewer.
	Names map[string]string
}

// FromEdges returns an engine for the graph of the given edges, which it reads
// once. Direction is ignored and repeats merge. An edge from a node to itself
// adds only the node. The index is temporary, as that of [OpenGraph] is.
func FromEdges[T ID](ctx context.Context, edges iter.Seq[[2]T], options EdgeOptions) (*Engine, error) {
	return openTemporary(ctx, options.Build, Options{}, indexfile.FromEdges(edges, options.Names))
}

// WriteIndex is [FromEdges] for an index file that lasts. Like cks-index build, it
// replaces an old index at path in one step, or on an error leaves it as it was.
func WriteIndex[T ID](ctx context.Context, path string, edges iter.Seq[[2]T], options EdgeOptions) (store.Info, error) {
	b := options.Build
	report, err := indexfile.Write(ctx, path, indexfile.FromEdges(edges, options.Names),
		indexfile.Options{Level: b.Level, Threads: b.Threads, BuildProgress: b.Progress})
	return report.Info, err
}

// OpenGraph reads graph files as one graph, builds its index in [os.TempDir]
// and opens it. The index is gone after [Engine.Close]. Where the system lets
// an open file be removed it is gone at once, so not even a crash leaves it behind.
func OpenGraph(ctx context.Context, paths []string, options GraphOptions) (*Engine, error) {
	return openTemporary(ctx, options.Build, options.Options, func(ctx context.Context) (*graphfile.Input, error) {
		return graphfile.Read(ctx, paths, options.Read)
	})
}

func openTemporary(ctx context.Context, build index.Options, options Options, load indexfile.Load) (*Engine, error) {
	dir, err := os.MkdirTemp("", "cks-")
	if err != nil {
		return nil, fmt.Errorf("temporary index: %w", err)
	}
	path := filepath.Join(dir, "temporary.cks")
	var reader *store.Reader
	report, err := indexfile.Write(ctx, path, load, indexfile.Options{Level: build.Level, Threads: build.Threads, BuildProgress: build.Progress})
	if err == nil {
		reader, err = store.Open(path)
	}
	if os.RemoveAll(dir) == nil {
		dir = ""
	}
	if err != nil {
		return nil, err
	}
	e, err := newEngine(reader, options)
	if err != nil {
		return nil, errors.Join(err, os.RemoveAll(dir))
	}
	e.tempDir, e.warnings = dir, append(report.Warnings, e.warnings...)
	return e, nil
}
