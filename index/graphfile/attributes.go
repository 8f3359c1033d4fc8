package graphfile

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/cks-graph/cks/index/graphfile/internal/attributes"
	"github.com/cks-graph/cks/index/graphfile/internal/format"
	"github.com/cks-graph/cks/index/graphfile/internal/layout"
	"github.com/cks-graph/cks/index/graphfile/internal/names"
	"github.com/cks-graph/cks/index/graphfile/internal/report"
	"github.com/cks-graph/cks/index/graphfile/internal/sink"
	"github.com/cks-graph/cks/index/graphfile/internal/source"
	"github.com/cks-graph/cks/internal/base/ceiling"
)

// roomForAttributes returns the memory for those that nobody asked for, which may
// be read before the edges are. It is small enough to leave the edges theirs.
func (r *reader) roomForAttributes() int64 {
	return max(ceiling.Bytes(r.opener.Ctx)-ceiling.Base, 1<<20) / 4
}

func (r *reader) findNode(id string) (uint32, bool) { return names.Find(r.input.IDs, id) }

// applyAttributes gives the nodes the attributes from the graph's own files, if they fit.
func (r *reader) applyAttributes(tables []sink.NodeTable) {
	in, ctx := r.input, r.opener.Ctx
	// With the arrays by node, the build holds at most what the tables took, and 16 bytes a node for each attribute.
	held := r.roomForAttributes() - r.found.Room.Bytes
	for _, t := range tables {
		if t.Attributes != nil {
			held += t.Attributes.BytesFor(in.IDs.Len())
		}
	}
	if in.Weights != nil {
		held += ceiling.Weights(in.Graph.Edges())
	}
	fits := r.found.Room.Bytes >= 0 && ceiling.Least(in.IDs.Len(), in.Graph.Edges())+held <= ceiling.Bytes(ctx)
	for _, t := range tables {
		if t.Attributes != nil && !fits {
			r.log.Warn("%s: the nodes' attributes were left out, since they would not fit in memory; to keep them, give more --memory", report.DisplayName(t.File))
		} else if t.Attributes != nil {
			r.addAttributes(t, false)
		}
	}
}

func (r *reader) addAttributes(t sink.NodeTable, replace bool) (o attributes.Outcome) {
	in := r.input
	in.Attributes, o = t.Attributes.AddTo(in.Attributes, in.IDs.Len(), r.findNode, replace)
	if in.Attributes = attributes.Filled(in.Attributes); t.Attributes.Surplus > 0 || len(in.Attributes) > attributes.Most {
		in.Attributes = in.Attributes[:min(len(in.Attributes), attributes.Most)]
		r.log.Warn("%s: the attributes past the limit of %d were left out", report.DisplayName(t.File), attributes.Most)
	}
	if o.Disputed.Count > 0 {
		r.log.Warn("%s: %s, and the first was kept (%s of the kind)", report.DisplayName(t.File), o.Disputed.Example, report.Counted(o.Disputed.Count, "value"))
	}
	return o
}

// readNodes reads Options.NodesFile, if there is one.
func (r *reader) readNodes() error {
	path := r.opts.NodesFile
	if path == "" {
		return nil
	}
	// Only the encoding and the handling of bad lines are as for the edges.
	found := sink.Graph{Edges: r.newCollector(), SkipBadLines: r.opts.SkipBadLines, Weighing: sink.Weighing{Ignored: true}, Room: attributes.Room{Bytes: math.MaxInt64}}
	opts := format.Options{Options: layout.Options{Header: layout.HeaderAuto}, Threads: 1, IsNode: func(id string) bool {
		_, ok := r.findNode(id)
		return ok
	}}
	r.opener.Claim = nil
	account, err := r.opener.Read(source.Part{Name: path}, func(in *source.Stream) error {
		out := found.Open(in)
		if err := format.Read(in, out, &opts); err != nil {
			return err
		}
		out.Close()
		return nil
	})
	if err != nil {
		return err
	}
	r.found.SkippedLines, r.input.NodesSource = r.found.SkippedLines+found.SkippedLines, new(sourceOf(account))
	if err := r.applyGivenNodes(&found); err != nil {
		return report.InFile(path, err)
	}
	return nil
}

func (r *reader) applyGivenNodes(found *sink.Graph) error {
	var all attributes.Outcome
	labels := found.Labels
	for _, t := range found.NodeTables {
		if labels = append(labels, t.Labels...); t.Attributes != nil {
			o := r.addAttributes(t, true)
			all.Found += o.Found
			all.Unknown.Merge(o.Unknown)
		}
	}
	named := 0
	for _, l := range slices.Backward(labels) { // so that the first name wins
		if node, ok := r.findNode(l.ID); ok {
			r.names()[node], named = l.Name, named+1
		}
	}
	switch unknown := all.Unknown; {
	case all.Found == 0 && unknown.Count > 0:
		return fmt.Errorf("no id in the file is a node of the graph%s; the first is %s", r.afterKeep(), unknown.Example)
	case all.Found+named == 0:
		return errors.New("it describes no node: --nodes takes a table with a column of ids, and one for each attribute")
	case unknown.Count > 0 && r.found.LeftOut == 0:
		r.log.Warn("%s: %s is no node of the graph (%s of the kind)", report.DisplayName(r.opts.NodesFile), unknown.Example, report.Counted(unknown.Count, "row"))
	}
	return nil
}
