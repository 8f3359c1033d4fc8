package graphfile

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/graphfile/internal/oplog"
	"github.com/cks-graph/cks/index/graphfile/internal/report"
)

// ChangeKind says what a file's edges mean to [ReadChanges].
type ChangeKind int

// The kinds of change file.
const (
	// Additions are edges, and nodes without edges, to add.
	Additions ChangeKind = iota
	// Removals are edges to remove.
	Removals
	// ChangeLog is a table with a column that says which, row by row.
	ChangeLog
)

// Change adds or removes an edge. Adding a self-loop adds only its node.
type Change struct {
	graph.Edge
	Remove bool
}

// Changes is a file of changes. Its Graph and Weights are nil.
type Changes struct {
	Input
	// Rows are in the order in which they apply. Their nodes are those of IDs.
	Rows []Change
	// RowWeights is nil, or holds the weight of each row, which is NaN if it has none.
	RowWeights []float64
}

// ReadChanges reads a file or folder of changes to another graph, as [Read]
// would read a graph. It may be empty. Options.NamesFile and Options.NodesFile are
// left for [Input.ReadNames], once the changed graph is known. Options.Project is refused,
// and so is Options.MinWeight unless the changes are Additions.
func ReadChanges(ctx context.Context, path string, kind ChangeKind, opts Options) (*Changes, error) {
	switch {
	case opts.Project != "":
		return nil, errors.New("--project cannot apply to changes, which join nodes through rows that the index does not hold; build from all the rows")
	case opts.MinWeight != nil && kind != Additions:
		return nil, errors.New("--min-weight goes with --add alone: a removal holds whatever its weight")
	}
	if opts.AllowEmpty, opts.NamesFile, opts.NodesFile = true, "", ""; kind == Removals {
		opts.Weight, opts.Repeats = NoWeight, graph.Max
	}
	r, err := newReader(ctx, opts)
	if err != nil {
		return nil, err
	}
	var log oplog.Recorder
	switch kind {
	case Removals:
		r.format.Ops = &oplog.Guard{Only: oplog.Remove, EndsChosen: len(opts.Columns) > 0}
	case ChangeLog:
		r.format.Ops = &log
	}
	err = r.readAll([]string{path})
	if ctx.Err() != nil {
		return nil, ctx.Err()
	} else if err != nil {
		return nil, err
	}
	c := &Changes{Input: *r.input}
	if kind == ChangeLog {
		err = c.takeLog(&log)
	} else {
		c.takeGraph(kind == Removals)
	}
	if err != nil {
		return nil, report.InFile(path, err)
	}
	c.Graph, c.Weights = nil, nil
	return c, nil
}

func (c *Changes) takeGraph(remove bool) {
	c.Rows = make([]Change, 0, c.Graph.Edges())
	for u := range uint32(c.Graph.Nodes()) {
		if c.Graph.Degree(u) == 0 && !remove {
			c.Rows = append(c.Rows, Change{Edge: graph.Edge{U: u, V: u}})
		}
		for _, v := range c.Graph.Neighbors(u) {
			if u < v {
				c.Rows = append(c.Rows, Change{graph.Edge{U: u, V: v}, remove})
			}
		}
	}
	for i := 0; c.Weights != nil && i < len(c.Rows); i++ {
		c.RowWeights = append(c.RowWeights, c.Weights.Of(c.Rows[i].U, c.Rows[i].V))
	}
	if remove {
		c.Names, c.Attributes = nil, nil
	}
}

func (c *Changes) takeLog(log *oplog.Recorder) error {
	// An edge that the log did not see had no operation.
	if int64(len(log.Rows)) != int64(c.Graph.Edges())+c.Loops+c.Repeats {
		return oplog.ErrNoColumn
	}
	nodes := make([]uint32, len(log.Nodes))
	for id, number := range log.Nodes {
		var ok bool
		if nodes[number], ok = c.IDs.Find(id); !ok {
			return fmt.Errorf("the id %s of a change was not read as a node", report.Quote(id))
		}
	}
	c.Rows = make([]Change, len(log.Rows))
	for i, row := range log.Rows {
		c.Rows[i] = Change{graph.Edge{U: nodes[row.U], V: nodes[row.V]}, row.Op == oplog.Remove}
		if c.Weights != nil && c.Weights.Repeats == graph.Count {
			c.RowWeights = append(c.RowWeights, 1)
		} else if c.Weights != nil {
			c.RowWeights = append(c.RowWeights, row.Weight)
		}
	}
	c.Repeats = 0 // in a log, an edge that comes again is not dropped
	return nil
}

// ReadNames reads opts.NodesFile and opts.NamesFile, if there are any, for a graph
// that did not come from [Read]. Their names and attributes win over the Input's.
func (in *Input) ReadNames(ctx context.Context, opts Options) error {
	path := cmp.Or(opts.NamesFile, opts.NodesFile)
	if path == "" {
		return nil
	}
	if in.IDs == nil {
		return report.InFile(path, errors.New("there are no nodes to name"))
	}
	r, err := newReader(ctx, opts)
	if err != nil {
		return err
	}
	r.input = in
	if err := r.readSideTables(); err != nil {
		return err
	}
	r.warnOfHiddenNames()
	in.SkippedLines, in.Warnings = in.SkippedLines+r.found.SkippedLines, append(in.Warnings, r.log.Lines()...)
	return nil
}
