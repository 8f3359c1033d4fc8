package query

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"math"
	"os"
	"path/filepath"

	"github.com/cks-graph/cks/index"
	"github.com/cks-graph/cks/index/graph"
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
	// Attributes maps the name of each attribute to its values, by id.
	Attributes map[string]map[string]string
	// Repeats says how the edges between one pair of nodes make its weight. By
	// default that is the largest of theirs, if they have any.
	Repeats graph.Repeats
}

func load[T ID](edges iter.Seq2[[2]T, float64], o EdgeOptions) indexfile.Load {
	return indexfile.FromEdges(edges, o.Repeats, indexfile.Nodes{Names: o.Names, Attributes: o.Attributes})
}

func writing(b index.Options) indexfile.Options {
	return indexfile.Options{Level: b.Level, Threads: b.Threads, NoClusters: &b.NoClusters, BuildProgress: b.Progress}
}

func unweighted[T ID](edges iter.Seq[[2]T]) iter.Seq2[[2]T, float64] {
	if edges == nil {
		return nil
	}
	return func(yield func([2]T, float64) bool) {
		edges(func(edge [2]T) bool { return yield(edge, math.NaN()) })
	}
}

// FromEdges returns an engine for the graph of the given edges, which it reads
// once. Direction is ignored and repeats merge. An edge from a node to itself
// adds only the node. The index is temporary, as that of [OpenGraph] is.
func FromEdges[T ID](ctx context.Context, edges iter.Seq[[2]T], options EdgeOptions) (*Engine, error) {
	return FromWeightedEdges(ctx, unweighted(edges), options)
}

// FromWeightedEdges is [FromEdges] for edges with weights, as [maps.All] gives
// them. An edge whose weight is NaN has none.
func FromWeightedEdges[T ID](ctx context.Context, edges iter.Seq2[[2]T, float64], options EdgeOptions) (*Engine, error) {
	return openTemporary(ctx, options.Build, Options{}, load(edges, options))
}

// WriteIndex is [FromEdges] for an index file that lasts. Like cks-index build, it
// replaces an old index at path in one step, or on an error leaves it as it was.
func WriteIndex[T ID](ctx context.Context, path string, edges iter.Seq[[2]T], options EdgeOptions) (store.Info, error) {
	return WriteWeightedIndex(ctx, path, unweighted(edges), options)
}

// WriteWeightedIndex is [WriteIndex] for the edges of [FromWeightedEdges].
func WriteWeightedIndex[T ID](ctx context.Context, path string, edges iter.Seq2[[2]T, float64], options EdgeOptions) (store.Info, error) {
	report, err := indexfile.Write(ctx, path, load(edges, options), writing(options.Build))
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
	report, err := indexfile.Write(ctx, path, load, writing(build))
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
