package store

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"sync"
	"syscall"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/graphfile"
	"github.com/cks-graph/cks/index/hierarchy"
	"github.com/cks-graph/cks/index/trussness"
	"github.com/cks-graph/cks/internal/base/ceiling"
	"github.com/cks-graph/cks/store/internal/blockfile"
	"github.com/cks-graph/cks/store/internal/column"
)

// The most that a file takes, apart from the text of ids and names.
const fileBytesPerEdge, fileBytesPerNode = 16, 64

// sink is the [index.Sink] that writes each part of an index into a Writer's new file.
type sink struct {
	ctx    context.Context
	cancel context.CancelFunc
	writer *Writer
	in     *graphfile.Input

	blocks   *blockfile.Writer
	columns  []columnEntry
	entries  int
	original []uint32
	node     []uint32
	digest   func() string
	// forests holds the columns that come in several parts.
	forests [len(forestColumns)]*column.Open
	// last is the columns that finish writes, with progress shown.
	last layout
}

func newSink(ctx context.Context, w *Writer, in *graphfile.Input) *sink {
	s := &sink{writer: w, in: in}
	s.ctx, s.cancel = context.WithCancel(ctx)
	return s
}

func (s *sink) close() {
	s.cancel()
	if s.blocks != nil {
		s.blocks.Close()
	}
}

func (s *sink) Graph(g *graph.Graph, original, node []uint32) (err error) {
	if nodes := g.Nodes(); s.in.IDs.Len() != nodes || s.in.Names != nil && len(s.in.Names) != nodes {
		return fmt.Errorf("the ids or names do not match the index's %d nodes", nodes)
	}
	if err := s.in.IDs.Check(); err != nil {
		return err
	}
	s.entries, s.original, s.node = len(g.Targets), original, node
	s.digest = sync.OnceValue(func() string { return contentDigest(s.in.IDs, original, g.Offsets, g.Targets) })
	go s.digest()
	defer s.digest() // the lists may change once this returns

	// A value takes about a byte.
	if s.blocks, err = blockfile.NewWriter(s.writer.file.Temp, s.writer.id, 5*s.entries+16*g.Nodes()); err != nil {
		return s.explain(err)
	}
	var l layout
	l.addGraph(g)
	return s.write(l, func(int64) {})
}

func (s *sink) Supports(fill func(dst []uint64, lo int), features *trussness.Features) error {
	var l layout
	l.addSupports(s.entries, fill, features)
	return s.write(l, func(int64) {})
}

func (s *sink) Forests(levels []uint16, parent []uint32, weight []uint16) error {
	var l layout
	l.addForests(levels, parent, weight)
	for i := range s.forests {
		if s.forests[i] == nil && len(levels) < s.entries {
			s.forests[i] = column.NewOpen(s.entries)
		}
		l.sources[i].Into = s.forests[i]
	}
	return s.write(l, func(int64) {})
}

func (s *sink) Trees(byEdges, byTriangles *hierarchy.Tree) error {
	for i, open := range s.forests {
		if open == nil {
			continue
		}
		extent, err := open.Close(s.blocks)
		if err != nil {
			return s.explain(err)
		}
		s.columns, s.forests[i] = append(s.columns, columnEntry{Name: forestColumns[i], Extent: extent}), nil
	}
	s.last.addTree("edge.", byEdges, s.original)
	s.last.addTree("triangle.", byTriangles, s.original)
	return nil
}

func (s *sink) write(l layout, progress func(done int64)) error {
	extents, err := column.Write(s.ctx, s.blocks, l.sources, s.writer.options.Threads, progress)
	if err != nil {
		return s.explain(err)
	}
	for i, name := range l.names {
		if l.sources[i].Into == nil {
			s.columns = append(s.columns, columnEntry{Name: name, Extent: extents[i]})
		}
	}
	return nil
}

// finish writes the rest and the manifest, syncs the file, and completes info.
func (s *sink) finish(info *Info) error {
	s.last.addIDs(s.ctx, s.in, s.original, s.node)
	var total int64
	for _, source := range s.last.sources {
		total += int64(source.Len)
	}
	progress := func(done int64) { s.writer.options.Progress(done, total) }
	progress(0)
	if err := s.write(s.last, progress); err != nil {
		return err
	}
	record, err := (&manifest{Info: *info, Columns: s.columns}).encode()
	if err != nil {
		return err
	}
	if err := s.blocks.Finish(s.ctx, record); err != nil {
		return s.explain(err)
	}
	var stat fs.FileInfo
	if stat, err = s.writer.file.Temp.Stat(); err != nil {
		return s.explain(err)
	}
	info.identify(s.writer.id, stat.Size())
	return s.explain(s.writer.file.Sync())
}

// explain words a failure to write the file, and says how much room a full disk lacks.
func (s *sink) explain(err error) error {
	if err == nil {
		return nil
	}
	full := errors.Is(err, syscall.ENOSPC) || errors.Is(err, syscall.EDQUOT) || errors.Is(err, syscall.EFBIG)
	if err = fmt.Errorf("cannot write the new index: %w", withoutPath(err)); !full {
		return err
	}
	most := int64(s.entries/2)*fileBytesPerEdge + int64(len(s.original))*fileBytesPerNode
	return fmt.Errorf("%w; it needs up to %s of disk, plus the text of ids and names, beside any old index, which stays", err, ceiling.Words(most))
}
