package graphfile

import (
	"fmt"

	"github.com/cks-graph/cks/index/graphfile/internal/format"
	"github.com/cks-graph/cks/index/graphfile/internal/names"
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

func (r *reader) names() []string {
	if r.input.Names == nil {
		r.input.Names = make([]string, r.input.IDs.Len())
	}
	return r.input.Names
}

// readNames reads Options.NamesFile, if there is one.
func (r *reader) readNames() error {
	if r.opts.NamesFile == "" {
		return nil
	}
	r.opener.Claim = nil
	account, err := r.opener.Read(source.Part{Name: r.opts.NamesFile}, func(in *source.Stream) error {
		f, err := format.Detect(in, nil)
		if err != nil {
			return err
		}
		if f != format.Table {
			return fmt.Errorf("--names takes a text table of ids and names, such as CSV, not %s", f.Name)
		}
		return names.Read(in, r.found.Open(in), r.input.IDs, r.names())
	})
	if err == nil {
		r.input.NamesSource = new(sourceOf(account))
	}
	return err
}
