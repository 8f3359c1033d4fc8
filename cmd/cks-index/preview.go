package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/cks-graph/cks/index/graphfile"
	"github.com/cks-graph/cks/internal/base/decimal"
	"github.com/cks-graph/cks/internal/program/cli"
	"github.com/cks-graph/cks/query/render"
)

const previewHelp = `Usage: cks-index preview GRAPH... [flags]

Shows how build would read a graph: the role of each file and column, the first
edges, the doubts, and the flags that pin this reading for a script. It reads as
much as it can within a second, and writes nothing. Where build would refuse the
graph, preview shows what it saw, and then fails with the same error.

Flags:
  --json             print it as JSON
` + cli.InputHelp + `
Examples:
  cks-index preview follows.csv
  cks-index preview parts/ --columns user,friend --json
`

func runPreview(c *call) error {
	var read graphfile.Options
	asJSON := c.flags.Bool("json", false, "")
	cli.InputFlags(c.flags, &read)
	paths, err := c.parse()
	if err != nil {
		return err
	} else if len(paths) == 0 {
		return c.usage("preview needs a graph file, or - for standard input")
	}
	o, err := graphfile.Preview(context.Background(), paths, read)
	switch {
	case err != nil:
		return err
	case *asJSON:
		err = printJSON(c.stdout, *o)
	default:
		err = outlookSheet(o).print(c.stdout)
	}
	if err == nil && o.Refusal != "" {
		return errors.New(o.Refusal)
	}
	return err
}

func outlookSheet(o *graphfile.Outlook) *sheet {
	s := &sheet{}
	for files := o.Files; len(files) > 0; { // parts are mostly read alike, and there may be thousands
		first := files[0]
		var names []string
		files = slices.DeleteFunc(slices.Clone(files), func(f graphfile.FileOutlook) bool {
			alike := f.Role == first.Role && f.ReadAs == first.ReadAs && len(f.Columns) == len(first.Columns)
			if alike {
				names = append(names, sourceName(f.Name))
			}
			return alike
		})
		s.file(some(names, maxListed, "more file"), first)
	}
	if len(o.FirstEdges) > 0 {
		s.title("First edges")
		var rows [][]string
		for _, e := range o.FirstEdges {
			if rows = append(rows, []string{e.Source, e.Target}); e.Weight != nil {
				rows[len(rows)-1] = []string{e.Source, e.Target, decimal.Text(*e.Weight)}
			}
		}
		s.table(rows)
	}
	if o.Refusal != "" && len(o.Doubts) == 0 {
		return s
	}
	s.title("Summary")
	switch counts := count(o.Nodes, "node") + ", " + count(o.Edges, "edge"); {
	case o.Refusal != "", o.Edges == 0:
	case o.Complete:
		s.line("graph", "%s", counts)
	default:
		s.line("graph", "%s in the part that was read; the rest may raise other doubts", counts)
	}
	for _, doubt := range o.Doubts {
		s.line("doubt", "%s", doubt)
	}
	for _, hint := range o.Hints {
		s.line("hint", "%s", hint)
	}
	if o.FlagLine != "" {
		s.line("flags", "%s", o.FlagLine)
	}
	return s
}

func (s *sheet) file(names string, f graphfile.FileOutlook) {
	if s.title("%s: %s", names, f.Role); f.ReadAs != "" {
		s.title("  %s", f.ReadAs)
	}
	rows := [][]string{{"column", "name", "role", "first values"}}
	for i, c := range f.Columns {
		number := fmt.Sprint(i + 1)
		if c.Name == number {
			c.Name = ""
		}
		rows = append(rows, []string{number, c.Name, cmp.Or(c.Role, "?"), strings.TrimRight(strings.Join(c.Values, " | "), " |")})
	}
	if len(f.Columns) > 0 {
		s.table(rows)
	}
}

func (s *sheet) table(rows [][]string) {
	const widest = 100
	w := tabwriter.NewWriter(s, 0, 0, 2, ' ', 0)
	for _, row := range rows {
		for _, cell := range row {
			if short := fmt.Sprintf("%.*s", widest, cell); short != cell {
				cell = short + "..."
			}
			fmt.Fprint(w, "\t", render.Printable(cell))
		}
		fmt.Fprintln(w)
	}
	w.Flush()
}
