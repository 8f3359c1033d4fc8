package query

import (
	"context"
	"errors"
	"fmt"
	"os"

	"github.com/cks-graph/cks/index"
	"github.com/cks-graph/cks/index/graphfile"
	"github.com/cks-graph/cks/query/internal/exact"
	"github.com/cks-graph/cks/query/internal/nodes"
	"github.com/cks-graph/cks/store"
)

// Options configures [Open]. The zero value suits most uses.
type Options struct {
	// AddedFile is the path of a graph file, or "-" for standard input, with
	// edges that arrived after the build. Under Auto, a query node that is on one
	// of them is answered by a walk over the stored and the added edges. A scope
	// holds both kinds alike.
	AddedFile string
}

// GraphOptions configures [OpenGraph]. The zero value guesses the files' format
// and builds an exact index on all cores.
type GraphOptions struct {
	Options
	Read  graphfile.Options
	Build index.Options
}

// Engine answers queries from one index file. It is safe for concurrent use.
// It keeps answering from the file that it opened when a rebuild replaces it.
type Engine struct {
	reader   *store.Reader
	nodes    *nodes.Directory
	sizes    exact.SizeMemo // of the stored triangle tree
	shared   shared
	info     store.Info
	warnings []string
	tempDir  string // of a temporary index
}

// Open opens the index file at path. It reads only the file's metadata, so it
// takes the same time at any size.
func Open(path string, options Options) (*Engine, error) {
	reader, err := store.Open(path)
	if err != nil {
		return nil, err
	}
	return newEngine(reader, options)
}

// newEngine takes charge of reader, and closes it on failure.
func newEngine(reader *store.Reader, options Options) (*Engine, error) {
	directory, warnings, err := nodes.Open(reader, options.AddedFile)
	if err != nil {
		return nil, errors.Join(fmt.Errorf("added edges: %w", err), reader.Close())
	}
	return &Engine{reader: reader, nodes: directory, info: reader.Info(), warnings: warnings}, nil
}

// view calls read while the whole graph is open.
func (e *Engine) view(read func(*nodes.Graph) error) error {
	return e.file().View(func(v *store.View) error { return read(&nodes.Graph{Directory: e.nodes, View: v}) })
}

// file returns the index, which for the zero Engine is a closed one.
func (e *Engine) file() *store.Reader {
	if e.reader == nil {
		return new(store.Reader)
	}
	return e.reader
}

// Info describes the index and the build that made it.
func (e *Engine) Info() store.Info { return e.info }

// Verify reads the whole index, and checks every checksum and invariant.
// Without it, each query checks the part that it reads.
func (e *Engine) Verify(ctx context.Context) error { return e.file().Verify(ctx) }

// Changed reports whether the open file has been written to in place since it
// was opened. A rebuild, which renames a new file over it, is no such change.
func (e *Engine) Changed() bool { return e.file().Changed() }

// Warnings returns what the user should check about the graph files that were
// read for this engine, one line for each matter.
func (e *Engine) Warnings() []string { return append([]string(nil), e.warnings...) }

// Close waits for the queries in flight and releases the file. Later queries fail.
func (e *Engine) Close() error {
	return errors.Join(e.file().Close(), os.RemoveAll(e.tempDir))
}
