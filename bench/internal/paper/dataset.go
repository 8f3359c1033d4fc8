package paper

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/cks-graph/cks/index"
	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/graphfile"
	"github.com/cks-graph/cks/query"
	"github.com/cks-graph/cks/query/render"
	"github.com/cks-graph/cks/store"
)

// dataset is one graph under evaluation. Its nodes are numbered in id order,
// except within index.
type dataset struct {
	Config
	name string
	log  func(format string, args ...any)

	graph  *graph.Graph
	ids    *graph.IDs
	index  *index.Index
	rank   []uint32 // each node's number within index
	engine *query.Engine
	folder string // holds the engine's file

	topTruss  []uint32 // the endpoints of the edges of the largest trussness
	pools     map[querySet][]uint32
	published *published // nil unless the paper has this graph
}

// graphNames names each graph after its file, or by its path where two files
// would share a name.
func graphNames(paths []string) ([]string, error) {
	names, uses := make([]string, len(paths)), map[string]int{}
	for i, path := range paths {
		if slices.Contains(paths[:i], path) {
			return nil, fmt.Errorf("%s is given twice", render.Printable(path))
		}
		name := filepath.Base(path)
		for _, suffix := range []string{".gz", ".zst", ".bz2", ".zip"} {
			name = strings.TrimSuffix(name, suffix)
		}
		if stem := strings.TrimSuffix(name, filepath.Ext(name)); stem != "" {
			name = stem
		}
		names[i] = name
		uses[name]++
	}
	for i, name := range names {
		if uses[name] > 1 {
			names[i] = paths[i]
		}
	}
	return names, nil
}

// readAll reads every graph, so that a bad file fails before any time is spent.
func readAll(ctx context.Context, c Config, paths []string, start time.Time) ([]*dataset, error) {
	names, err := graphNames(paths)
	if err != nil {
		return nil, err
	}
	datasets := make([]*dataset, len(paths))
	for i, name := range names {
		log := func(format string, args ...any) {
			fmt.Fprintf(c.Progress, "%5.0f s  %s (%d of %d): %s\n", time.Since(start).Seconds(),
				render.Printable(name), i+1, len(paths), render.Printable(fmt.Sprintf(format, args...)))
		}
		input, err := graphfile.Read(ctx, paths[i:i+1], c.Read)
		if err != nil {
			return nil, err
		}
		log("read %d edges (%s)", input.Graph.Edges(), input.Sources[0].Guesses())
		for _, warning := range input.Warnings {
			log("warning: %s", warning)
		}
		if input.SkippedLines > 0 {
			log("warning: skipped %d bad lines", input.SkippedLines)
		}
		datasets[i] = &dataset{Config: c, name: name, log: log, graph: input.Graph, ids: input.IDs}
	}
	return datasets, nil
}

// build indexes the graph and draws its queries.
func (d *dataset) build(ctx context.Context) (err error) {
	d.log("indexing")
	if d.index, err = index.Build(ctx, d.graph, index.Options{}); err != nil {
		return err
	}
	if err := d.openEngine(ctx); err != nil {
		return err
	}
	d.rank = make([]uint32, d.graph.Nodes())
	for rank, u := range d.index.Graph.Original {
		d.rank[u] = uint32(rank)
	}
	d.published = findPublished(d.index.Stats)
	d.fillPools()
	return nil
}

func (d *dataset) openEngine(ctx context.Context) (err error) {
	if d.folder, err = os.MkdirTemp("", "cks-bench-"); err != nil {
		return err
	}
	path := filepath.Join(d.folder, "graph.cks")
	writer, err := store.Create(path, store.Options{})
	if err != nil {
		return err
	}
	defer writer.Abort()
	if _, err := writer.Commit(ctx, &graphfile.Input{IDs: d.ids}, d.index); err != nil {
		return err
	}
	if d.engine, err = query.Open(path, query.Options{}); err != nil {
		return err
	}
	// This also reads every page, so that the first method does not pay for that.
	return d.engine.Verify(ctx)
}

func (d *dataset) close() (err error) {
	if d.engine != nil {
		err = d.engine.Close()
	}
	return errors.Join(err, os.RemoveAll(d.folder))
}

// A stream is one use of randomness. Each has a generator of its own, so that
// no result depends on what ran before it.
type stream uint64

const (
	queryStream stream = iota
	influenceStream
	betweennessStream
)

func (d *dataset) random(s stream) *rand.Rand { return rand.New(rand.NewPCG(d.Seed, uint64(s))) }

// trussness returns the trussness of the edge uv, which must exist.
func (d *dataset) trussness(u, v uint32) int {
	ranked := d.index.Graph
	at, _ := slices.BinarySearch(ranked.Neighbors(d.rank[u]), d.rank[v])
	return int(d.index.Trussness[ranked.EdgeOf[int(ranked.Offsets[d.rank[u]])+at]])
}

func (d *dataset) idsOf(nodes []uint32) []string {
	ids := make([]string, len(nodes))
	for i, u := range nodes {
		ids[i] = d.ids.At(u)
	}
	return ids
}

// nodesOf takes ids that the engine returned, which are all the graph's.
func (d *dataset) nodesOf(ids []string) []uint32 {
	nodes := make([]uint32, len(ids))
	for i, id := range ids {
		nodes[i], _ = d.ids.Find(id)
	}
	return nodes
}
