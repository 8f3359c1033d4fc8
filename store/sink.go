package store

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"syscall"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/graphfile"
	"github.com/cks-graph/cks/index/hierarchy"
	"github.com/cks-graph/cks/index/trussness"
	"github.com/cks-graph/cks/internal/base/ceiling"
	"github.com/cks-graph/cks/internal/base/crew"
	"github.com/cks-graph/cks/store/internal/blockfile"
	"github.com/cks-graph/cks/store/internal/column"
)

// The most that a file takes, apart from the text of ids and names.
const fileBytesPerEdge, fileBytesPerWeight, fileBytesPerNode = 16, 6, 64

// sink is the [index.Sink] that writes each part of an index into a Writer's new file.
type sink struct {
	ctx    context.Context
	cancel context.CancelFunc
	writer *Writer
	contents

	blocks  *blockfile.Writer
	columns []columnEntry
	entries int
	threads int
	digest  func() string
	// runs holds the columns of forestPart, if those come in several runs.
	runs []*column.Open
	// last is the parts that finish writes, with progress shown.
	last []*part
	// consume lets it release the input's weights once they are written.
	consume    bool
	weightInfo *WeightInfo
	// clustered says that clusters are to come, and boundsOnly that nothing comes after the supports.
	clustered, boundsOnly bool
	clusterInfo           *ClusterInfo
}

func newSink(ctx context.Context, w *Writer, in *graphfile.Input) *sink {
	s := &sink{writer: w, contents: contents{in: in}}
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
	s.entries, s.graph, s.original, s.node = len(g.Targets), g, original, node
	s.threads = ceiling.Threads(s.ctx, s.writer.options.Threads, g.Nodes(), g.Edges())
	s.digest = crew.Go(func() string { return contentDigest(s.in.IDs, original, g.Offsets, g.Targets) })

	// A value takes about a byte.
	if s.blocks, err = blockfile.NewWriter(s.writer.file.Temp, s.writer.id, 5*s.entries+16*g.Nodes()); err != nil {
		return s.explain(err)
	}
	if err := s.write(nil, &graphPart); err != nil || s.in.Weights == nil {
		return err
	}
	return s.writeWeights()
}

func (s *sink) Supports(fill func(dst []uint64, lo int), features *trussness.Features) error {
	s.supports, s.features = column.Source{Len: s.entries, Fill: fill}, features
	defer func() { s.supports, s.features = column.Source{}, nil }()
	if s.boundsOnly {
		defer s.digest() // the lists may go after the last call
	}
	return s.write(nil, &supportPart)
}

func (s *sink) Forests(levels []uint16, parent []uint32, weight []uint16) error {
	s.levels, s.parents, s.weights = levels, parent, weight
	for len(levels) < s.entries && len(s.runs) < len(forestPart.columns) {
		s.runs = append(s.runs, column.NewOpen(s.entries))
	}
	return s.write(nil, &forestPart)
}

func (s *sink) Trees(byEdges, byTriangles *hierarchy.Tree) error {
	for i, open := range s.runs {
		extent, err := open.Close(s.blocks)
		if err != nil {
			return s.explain(err)
		}
		s.columns = append(s.columns, columnEntry{forestPart.columns[i].name, extent})
	}
	defer s.digest() // the lists may go after the last call
	s.runs, s.edgeTree, s.triangleTree = nil, byEdges, byTriangles
	defer func() { s.edgeTree, s.triangleTree = nil, nil }()
	return s.write(nil, &edgeTreePart, &triangleTreePart)
}

func (s *sink) Cores(tree *hierarchy.Tree) error {
	s.coreTree, s.last = tree, append(s.last, &coreTreePart)
	return nil
}

// write appends the parts' columns to the file, or to their runs if any are open.
func (s *sink) write(progress func(done, total int64), parts ...*part) error {
	var names []string
	var sources []column.Source
	var total int64
	for _, p := range parts {
		for i, spec := range p.columns {
			source := spec.source(&s.contents)
			if s.runs != nil {
				source.Into = s.runs[i]
			}
			names, sources, total = append(names, spec.name), append(sources, source), total+int64(source.Len)
		}
	}
	report := func(done int64) {
		if progress != nil {
			progress(done, total)
		}
	}
	report(0)
	extents, err := column.Write(s.ctx, s.blocks, sources, s.threads, report)
	for i := 0; i < len(extents) && s.runs == nil; i++ {
		s.columns = append(s.columns, columnEntry{names[i], extents[i]})
	}
	return s.explain(err)
}

// finish writes the rest and the manifest, syncs the file, and completes info.
func (s *sink) finish(info *Info) (err error) {
	if info.Attributes, err = s.writeAttributes(); err != nil {
		return err
	}
	if s.last = append(s.last, &orderPart); s.in.IDs.Numbers() != nil {
		s.last = append(s.last, &numberPart)
	} else {
		ids := make([]string, s.in.IDs.Len())
		for i := range ids {
			ids[i] = s.in.IDs.At(uint32(i))
		}
		s.ids, s.last = newLabelSources(s.ctx, ids), append(s.last, &idPart)
	}
	if s.in.Names != nil {
		s.names, s.last = newLabelSources(s.ctx, s.in.Names), append(s.last, &namePart)
	}
	if err := s.write(s.writer.options.Progress, s.last...); err != nil {
		return err
	}
	record, err := (&manifest{Info: *info, Columns: s.columns, WeightCode: s.edgeWeights.code}).encode()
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
	if s.in.Weights != nil {
		most += int64(s.entries/2) * fileBytesPerWeight
	}
	return fmt.Errorf("%w; it needs up to %s of disk, plus the text of ids and names, beside any old index, which stays", err, ceiling.Words(most))
}
