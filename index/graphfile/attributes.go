package graphfile

import (
	"cmp"
	"context"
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
	found, account, err := r.readNodeTable(path, format.Options{IsNode: func(id string) bool {
		_, ok := r.findNode(id)
		return ok
	}})
	if err != nil {
		return err
	}
	r.found.SkippedLines, r.input.NodesSource = r.found.SkippedLines+found.SkippedLines, new(sourceOf(account))
	if err := r.applyGivenNodes(found); err != nil {
		return report.InFile(path, err)
	}
	return nil
}

// readNodeTable reads a file that is known to be a table of nodes. Only the encoding and
// the handling of bad lines are as for the edges.
func (r *reader) readNodeTable(path string, opts format.Options) (*sink.Graph, *report.Account, error) {
	found := &sink.Graph{Edges: r.newCollector(), SkipBadLines: r.opts.SkipBadLines, Weighing: sink.Weighing{Ignored: true}, Room: attributes.Room{Bytes: math.MaxInt64}}
	r.opener.Claim, opts.Header, opts.Threads = nil, layout.HeaderAuto, 1
	account, err := r.open(source.Part{Name: path}, func(in *source.Stream) error {
		out := found.Open(in)
		defer out.Close()
		return format.Read(in, out, &opts)
	})
	return found, account, err
}

// ReadNodeIDs returns the ids in a table of nodes, which is read as Options.NodesFile is, and
// says how. isNode knows the graph's ids, by which their column is found. Of the options, only
// Encoding, SkipBadLines and Stdin apply.
func ReadNodeIDs(ctx context.Context, path string, isNode func(id string) bool, opts Options) (ids []string, from Source, err error) {
	r, err := newReader(ctx, Options{Encoding: opts.Encoding, SkipBadLines: opts.SkipBadLines, Stdin: opts.Stdin, Threads: 1})
	if err != nil {
		return nil, from, err
	}
	spelled := func(id string) string { return names.Spelled(id, isNode) }
	found, account, err := r.readNodeTable(path, format.Options{OnlyIDs: true, IsNode: func(id string) bool { return spelled(id) != "" }})
	if err != nil {
		return nil, from, err
	}
	all, err := found.Edges.Finish()
	if err != nil {
		return nil, from, report.InFile(path, err)
	}
	for node := range uint32(all.IDs.Len()) {
		ids = append(ids, cmp.Or(spelled(all.IDs.At(node)), all.IDs.At(node)))
	}
	return ids, sourceOf(account), nil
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
	case unknown.Count > 0 && !r.lacksNodes():
		r.log.Warn("%s: %s is no node of the graph (%s of the kind)", report.DisplayName(r.opts.NodesFile), unknown.Example, report.Counted(unknown.Count, "row"))
	}
	return nil
}
