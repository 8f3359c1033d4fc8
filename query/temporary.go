package query

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/cks-graph/cks/index"
	"github.com/cks-graph/cks/index/graphfile"
	"github.com/cks-graph/cks/internal/stored/indexfile"
	"github.com/cks-graph/cks/store"
)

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
