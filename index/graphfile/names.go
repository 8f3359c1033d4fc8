package graphfile

import (
	"fmt"
	"path/filepath"
	"slices"

	"github.com/cks-graph/cks/index/graphfile/internal/format"
	"github.com/cks-graph/cks/index/graphfile/internal/layout"
	"github.com/cks-graph/cks/index/graphfile/internal/names"
	"github.com/cks-graph/cks/index/graphfile/internal/report"
	"github.com/cks-graph/cks/index/graphfile/internal/sink"
	"github.com/cks-graph/cks/index/graphfile/internal/source"
)

// applyLabels gives the nodes the names from the graph's own files.
func (r *reader) applyLabels() {
	for _, l := range r.found.Labels {
		if node, ok := r.input.IDs.Find(l.ID); ok {
			r.names()[node] = l.Name
		}
	}
	r.found.Labels = nil
}

// applyNodeTables gives the nodes the names and attributes from tables of nodes. Two tables that
// disagree on an id may be of two kinds of thing, so that id gets no name.
func (r *reader) applyNodeTables() {
	var disputed []uint32
	tables := slices.DeleteFunc(r.found.NodeTables, func(t sink.NodeTable) bool {
		doubtful := r.opts.Project != "" && !r.isOfProjected(t)
		if doubtful {
			r.log.Warn("%s: no names or attributes were taken, since it may describe the other side of --project; give it with --names or --nodes if it does not", report.DisplayName(t.File))
		}
		return doubtful
	})
	r.applyAttributes(tables)
	for _, t := range tables {
		for _, l := range t.Labels {
			switch node, ok := names.Find(r.input.IDs, l.ID); {
			case !ok:
			case r.names()[node] == "":
				r.names()[node] = l.Name
			case r.names()[node] != l.Name:
				disputed = append(disputed, node)
			}
		}
	}
	for _, node := range disputed {
		r.input.Names[node] = ""
	}
	if len(disputed) > 0 {
		r.log.Warn("the tables of nodes give %s two names, so it has none (%s of the kind); choose a table with --names",
			report.Quote(r.input.IDs.At(disputed[0])), report.Counted(len(disputed), "row"))
	}
	r.found.NodeTables = nil
}

// isOfProjected reports whether a table of nodes is named for the column of Options.Project.
func (r *reader) isOfProjected(t sink.NodeTable) bool {
	return slices.ContainsFunc(r.input.Sources, func(s Source) bool {
		return len(s.Columns) > 0 && layout.Describes(s.Columns[0], t.Key, filepath.Base(t.File))
	})
}

func (r *reader) names() []string {
	if r.input.Names == nil {
		r.input.Names = make([]string, r.input.IDs.Len())
	}
	return r.input.Names
}

// readSideTables reads the tables that need the graph's ids.
func (r *reader) readSideTables() error {
	if err := r.readNodes(); err != nil {
		return err
	}
	return r.readNames()
}

// lacksNodes reports whether rows were left out of the graph, so that an unknown id is no surprise.
func (r *reader) lacksNodes() bool { return r.found.LeftOut > 0 || r.cut }

// readNames reads Options.NamesFile, if there is one.
func (r *reader) readNames() error {
	if r.opts.NamesFile == "" {
		return nil
	}
	r.opener.Claim = nil
	account, err := r.open(source.Part{Name: r.opts.NamesFile}, func(in *source.Stream) error {
		f, err := format.Detect(in, nil)
		if err != nil {
			return err
		}
		if f != format.Table {
			return fmt.Errorf("--names takes a text table of ids and names, such as CSV, not %s", f.Name)
		}
		return names.Read(in, r.found.Open(in), r.input.IDs, r.names(), r.lacksNodes())
	})
	if err == nil {
		r.input.NamesSource = new(sourceOf(account))
	}
	return err
}
