package audit

import (
	"fmt"
	"slices"

	"github.com/cks-graph/cks/index/graphfile/internal/layout"
	"github.com/cks-graph/cks/index/graphfile/internal/report"
	"github.com/cks-graph/cks/index/graphfile/internal/scan"
	"github.com/cks-graph/cks/index/graphfile/internal/table"
)

// ofNodes doubts a table that has each id once, beside tables with other columns. Its
// second column describes the nodes if its values are few, of another form, or on no other edge.
func (l *Ledger) ofNodes(t *Table) []doubt {
	const fewRows, enough = 4, 100
	if !t.Beside || !t.isGuessed() || t.Options.Project != "" || len(t.Rows) < fewRows ||
		layout.NamesEndpoints(t.Names, t.Ends) || len(table.Values(t.Rows, t.Ends[0])) < len(t.Rows) {
		return nil
	}
	unlike := table.Most(90, t.Rows, func(r table.Row) bool {
		return scan.IsNumeric(r.Field(t.Ends[0])) != scan.IsNumeric(r.Field(t.Ends[1]))
	})
	few, named := 3*len(table.Values(t.Rows, t.Ends[1])) <= 2*len(t.Rows), t.Names != nil
	var pairs [][2]string
	for _, r := range t.Rows[:min(len(t.Rows), enough)] {
		pairs = append(pairs, t.ids(r))
	}
	text := fmt.Sprintf("it has each value of %s once, so it may describe the nodes and hold no edges; if so give it with --nodes, and otherwise give --columns %d,%d",
		layout.Describe(t.Ends[0], t.Names), t.Ends[0]+1, t.Ends[1]+1)
	return []doubt{{text: text, judge: func(w *Whole) verdict {
		leaves := slices.DeleteFunc(slices.Clone(pairs), func(ids [2]string) bool { return w.isStray(ids[0]) || !w.isStray(ids[1]) })
		switch {
		case l.tables < 2 || !few && !unlike && 2*len(leaves) <= len(pairs) || named && len(l.pools) < 2:
			return cleared
		case named:
			return refusal
		}
		return warning
	}}}
}

// pool is a sample of all the tables that have the same columns. One part of a table that
// was split by a column cannot show what that column holds.
type pool struct {
	Table
	// stored counts the columns that are no keys.
	parts, stored int
	// chosen holds each choice of endpoints that some part has had.
	chosen [][2]int
}

func (l *Ledger) pool(t *Table) {
	const mostParts, leastRows = 200, 10
	names, stored := slices.Clone(t.Names), max(len(t.Names), table.UsualWidth(t.Rows))
	for i := 0; i < len(t.Keys) && len(t.Names) == stored; i++ {
		names = append(names, t.Keys[i].Name)
	}
	at := slices.IndexFunc(l.pools, func(p *pool) bool { return p.stored == stored && slices.Equal(p.Names, names) })
	if at < 0 {
		at, l.pools = len(l.pools), append(l.pools, &pool{Table: Table{File: t.File, Names: names, Options: t.Options}, stored: stored})
	}
	p := l.pools[at]
	if p.parts++; p.parts > mostParts || t.Beside && names == nil {
		return
	}
	if ends := inOrder(t.Ends); !slices.Contains(p.chosen, ends) {
		p.chosen = append(p.chosen, ends)
	}
	for _, r := range t.Rows[:min(len(t.Rows), max(leastRows, table.SampleRows/(p.parts+9)))] {
		fields := make([]string, stored)
		copy(fields, r.Fields)
		for _, key := range t.Keys {
			fields = append(fields, key.Value)
		}
		p.Rows = append(p.Rows, table.Row{Fields: fields})
	}
}

func inOrder(ends [2]int) [2]int { return [2]int{min(ends[0], ends[1]), max(ends[0], ends[1])} }

// check fails unless the parts together have the endpoints that each seemed to have alone.
func (p *pool) check() error {
	if p.parts < 2 || table.Widest(p.Rows) < 3 || !p.isGuessed() || p.Options.Project != "" {
		return nil
	}
	ends := inOrder(layout.BestEnds(p.Names, p.Rows, p.Options))
	at := slices.IndexFunc(p.chosen, func(own [2]int) bool { return own != ends })
	switch {
	case at < 0:
		return nil
	case ends[1] >= p.stored:
		return report.InFile(p.File, fmt.Errorf("an endpoint seems to be in the folders' names, which only Parquet files take for a column; save the table whole, or give %s",
			layout.EndsFlag(p.chosen[at], p.Names)))
	}
	return report.InFile(p.File, fmt.Errorf("the parts together seem to have other endpoints than one alone; give %s or %s", layout.EndsFlag(ends, p.Names), layout.EndsFlag(p.chosen[at], p.Names)))
}
