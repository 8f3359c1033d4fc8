package query

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/cks-graph/cks/index"
	"github.com/cks-graph/cks/index/graphfile"
	"github.com/cks-graph/cks/store"
)

// OpenGraph reads graph files as one graph, builds its index in [os.TempDir]
// and opens it. The index is gone after [Engine.Close]. Where the system lets
// an open file be removed it is gone at once, so not even a crash leaves it behind.
func OpenGraph(ctx context.Context, paths []string, options GraphOptions) (*Engine, error) {
	input, err := graphfile.Read(ctx, paths, options.Read)
	if err != nil {
		return nil, err
	}
	idx, err := index.Build(ctx, input.Graph, options.Build)
	if err != nil {
		return nil, err
	}
	dir, err := os.MkdirTemp("", "cks-")
	if err != nil {
		return nil, fmt.Errorf("temporary index: %w", err)
	}
	reader, err := writeAndOpen(ctx, filepath.Join(dir, "temporary.cks"), input, idx)
	if os.RemoveAll(dir) == nil {
		dir = ""
	}
	if err != nil {
		return nil, fmt.Errorf("temporary index: %w", err)
	}
	e, err := newEngine(reader, options.Options)
	if err != nil {
		return nil, errors.Join(err, os.RemoveAll(dir))
	}
	e.tempDir = dir
	e.warnings = append(inputWarnings(input, idx), e.warnings...)
	return e, nil
}

func writeAndOpen(ctx context.Context, path string, input *graphfile.Input, idx *index.Index) (*store.Reader, error) {
	w, err := store.Create(path, store.Options{})
	if err != nil {
		return nil, err
	}
	defer w.Abort()
	if _, err := w.Commit(ctx, input, idx); err != nil {
		return nil, err
	}
	return store.Open(path)
}

func inputWarnings(input *graphfile.Input, idx *index.Index) []string {
	warnings := input.Warnings
	if input.SkippedLines > 0 {
		warnings = append(warnings, fmt.Sprintf("bad lines skipped: %d", input.SkippedLines))
	}
	if idx.Stats.Triangles == 0 {
		warnings = append(warnings, "the graph has no triangles, so each community is a whole connected component")
	}
	return warnings
}
