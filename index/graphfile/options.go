package graphfile

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/cks-graph/cks/index/graphfile/internal/format"
	"github.com/cks-graph/cks/index/graphfile/internal/layout"
	"github.com/cks-graph/cks/index/graphfile/internal/report"
	"github.com/cks-graph/cks/index/graphfile/internal/source"
	"github.com/cks-graph/cks/index/graphfile/internal/table"
	"github.com/cks-graph/cks/index/internal/parallel"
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
	}
	if o.Encoding != "" {
		if _, _, err := source.NamedEncoding(o.Encoding); err != nil {
			return opts, err
		}
	}
	opts = format.Options{
		Options:   layout.Options{Header: string(header), Columns: o.Columns},
		Format:    format.Named(string(name)),
		Threads:   parallel.Threads(o.Threads),
		Additions: o.AllowEmpty,
	}
	opts.Separator, err = table.ParseSeparator(o.Separator)
	return opts, err
}
