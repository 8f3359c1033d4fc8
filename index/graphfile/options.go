package graphfile

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/graphfile/internal/format"
	"github.com/cks-graph/cks/index/graphfile/internal/layout"
	"github.com/cks-graph/cks/index/graphfile/internal/report"
	"github.com/cks-graph/cks/index/graphfile/internal/source"
	"github.com/cks-graph/cks/index/graphfile/internal/table"
	"github.com/cks-graph/cks/internal/base/condition"
	"github.com/cks-graph/cks/internal/base/crew"
)

// forFormats checks the options, and returns them as the formats take them.
func (o Options) forFormats() (opts format.Options, err error) {
	name := Format(cmp.Or(strings.ToLower(string(o.Format)), string(Auto)))
	header := Header(cmp.Or(strings.ToLower(string(o.Header)), string(HeaderAuto)))
	switch {
	case !slices.Contains(Formats(), name):
		return opts, fmt.Errorf("--format must be one of %v, not %s", Formats(), report.Quote(string(name)))
	case !slices.Contains([]Header{HeaderAuto, HeaderYes, HeaderNo}, header):
		return opts, fmt.Errorf("--header must be auto, yes or no, not %s", report.Quote(string(header)))
	case len(o.Columns) != 0 && (len(o.Columns) != 2 || slices.Contains(o.Columns, "")):
		return opts, fmt.Errorf("--columns takes two names or numbers, not %s", report.Quote(strings.Join(o.Columns, ",")))
	case o.MaxShared < 0 || o.MaxShared == 1:
		return opts, fmt.Errorf("--max-shared must be 2 or more, not %d", o.MaxShared)
	case o.MaxShared > 0 && o.Project == "":
		return opts, errors.New("--max-shared needs --project")
	}
	if err := o.checkWeights(); err != nil {
		return opts, err
	}
	if o.Encoding != "" {
		if _, _, err := source.NamedEncoding(o.Encoding); err != nil {
			return opts, err
		}
	}
	opts = format.Options{
		Options: layout.Options{
			Header: string(header), Columns: o.Columns, Project: o.Project, Edges: name == EdgeList,
			UsualWeight: o.UsualWeight, NeedsWeight: o.askingFlag(), NoWeight: o.ignoresWeights(),
		},
		Sheet:     o.Sheet,
		Format:    format.Named(string(name)),
		Threads:   crew.Threads(o.Threads),
		Additions: o.AllowEmpty,
		InOrder:   o.Repeats == graph.Sum, // since a sum of floats depends on its order
	}
	if !opts.NoWeight {
		opts.Weight = o.Weight
	}
	if opts.Keep, err = condition.ParseAll(o.Keep); err != nil {
		return opts, fmt.Errorf("--keep: %w", err)
	}
	opts.Separator, err = table.ParseSeparator(o.Separator)
	return opts, err
}

// checkUse refuses or points out a flag that no file had a use for.
func (r *reader) checkUse() error {
	none := func(used func(Source) bool) bool { return !slices.ContainsFunc(r.input.Sources, used) }
	noColumns := none(func(s Source) bool { return s.Columns != nil || s.Format == AdjacencyList })
	switch {
	case r.opts.Sheet != "" && none(func(s Source) bool { return s.Format == "xlsx" }):
		return errors.New("--sheet names a sheet, and this is no workbook")
	case len(r.opts.Columns) > 0 && noColumns:
		r.log.Warn("--columns was ignored, since no file is a table of edges")
	}
	return r.checkWeightsFound()
}
