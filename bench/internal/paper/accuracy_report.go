package paper

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/cks-graph/cks/bench/internal/report"
	"github.com/cks-graph/cks/query"
)

const sizeNote = "† was given the true number of key-members."

// label names a method in a table or a plot.
func (t trial) label() string {
	switch {
	case t.SizeGiven:
		return t.Method + " †"
	case t.Connectivity == query.Triangle:
		return t.Method + ", triangle"
	}
	return t.Method
}

func (e *accuracy) write(r *report.Report, c Config) {
	report.WriteCSV(r, "accuracy", e.methods)
	report.WriteCSV(r, "accuracy-queries", e.queries)
	e.writeF1(r, c)
	e.writePublished(r)
	e.writeShapes(r)
	e.writeLatency(r)
}

func (e *accuracy) writeF1(r *report.Report, c Config) {
	figure := report.Figure{Columns: 2, RowHeight: 230, Note: sizeNote}
	var cells []report.Cell
	for _, set := range querySets {
		for _, m := range where(e.methods, func(m methodRecord) bool { return !m.exact && m.Set == set }) {
			figure.Add(report.Panel{Title: m.Graph, Y: "mean F1 (%)", Kind: report.Bars, Scale: report.Share},
				report.Mark{Series: string(set) + " queries", Label: m.label(), Y: m.F1})
			cells = append(cells, report.Cell{Row: []string{string(set), m.label()}, Column: m.Graph, Text: report.Percent(m.F1)})
		}
	}
	checked := where(e.queries, func(q queryRecord) bool {
		return slices.Contains([]string{bottomUp, topDown, decompose, string(query.TCP)}, q.Method)
	})
	r.Section("Accuracy")
	r.Paragraph(`Mean F1 in percent under edge connectivity, over %d queries of each set (or all, if it has fewer).
**† marks a method that was given the true number of key-members**, which no user knows. An empty
answer scores 0. Precision, recall and confidence intervals are in `+"`accuracy.csv`"+`. The other exact
methods gave %d answers, all equal to the class tree's. Influence is from %d samples, and
betweenness from %d sources.`, c.Queries, len(checked), c.InfluenceSamples, c.BetweennessSources)
	r.Plot("accuracy", "Mean F1 of each method on each query set", figure)
	r.Table(report.Pivot(cells, "queries", "method"))
}

func (e *accuracy) writePublished(r *report.Report) {
	rounds := map[string]int{string(query.RWTB): 0, string(query.RWTBRF): 2}
	var cells []report.Cell
	for _, m := range e.methods {
		round, printed := rounds[m.Method]
		if m.published == nil || !printed || !m.SizeGiven || m.Set == local {
			continue
		}
		add := func(column, text string) {
			cells = append(cells, report.Cell{Row: []string{m.Graph, m.label()}, Column: column, Text: text})
		}
		paper := m.published.precision[round] / 100
		add("paper", report.Percent(paper))
		add(string(m.Set), report.Percent(m.Precision))
		add("reproduces on "+string(m.Set), verdict(m.Precision, paper))
	}
	if len(cells) == 0 {
		return
	}
	r.Paragraph(`Precision in percent beside the paper's, which it reports for random queries. A figure reproduces
if ours is at most %.0f points below it.`, 100*tolerance)
	r.Table(report.Pivot(cells, "graph", "method"))
}

func (e *accuracy) writeShapes(r *report.Report) {
	var cells []report.Cell
	for _, m := range e.methods {
		if m.Set != uniform || m.Connectivity != query.Edge || m.exact && m.Method != classTree {
			continue
		}
		text := report.Fixed(m.Diameter, 1) + " / " + report.Fixed(m.Density, 1)
		if i := slices.Index(shapeMethods, m.Method); m.published != nil && i >= 0 && (m.SizeGiven || m.exact) {
			text += fmt.Sprintf(" (%g / %g)", m.published.diameter[i], m.published.density[i])
		}
		cells = append(cells, report.Cell{Row: []string{m.label()}, Column: m.Graph, Text: text})
	}
	r.Paragraph(`Mean diameter / density (edges per node) of the subgraph that an answer induces, on uniform
queries, with the paper's in parentheses. The diameter is the largest within any one component.`)
	r.Table(report.Pivot(cells, "method"))
}

func (e *accuracy) writeLatency(r *report.Report) {
	figure := report.Figure{Columns: 2, RowHeight: 300, Note: "A mark is the median, and its line ends at p99. " + sizeNote}
	var cells []report.Cell
	for _, m := range where(e.methods, func(m methodRecord) bool { return m.Timed > 0 }) {
		figure.Add(report.Panel{Title: m.Graph, Y: "ms", Kind: report.Dots, Scale: report.Log},
			report.Mark{Series: string(m.Set) + " queries", Label: m.label(), Y: m.P50, Low: m.P50, High: m.P99})
		if m.Set != uniform {
			continue
		}
		text := report.Rough(m.P50)
		if m.Timed > 1 {
			text += " / " + report.Rough(m.P99)
		}
		if m.published != nil && m.Method == string(query.RWTB) {
			text += fmt.Sprintf(" (%g)", m.published.milliseconds[0])
		} else if m.published != nil && m.Method == string(query.RWTBRF) && m.SizeGiven {
			text += fmt.Sprintf(" (%g)", m.published.milliseconds[2])
		}
		cells = append(cells, report.Cell{Row: []string{m.label(), strconv.Itoa(m.Timed)}, Column: m.Graph, Text: text})
	}
	r.Section("Latency")
	r.Paragraph(`Median / p99 in milliseconds on uniform queries, in process, one query at a time. Below 100 timed
queries p99 is the slowest of them. In parentheses is the paper's mean, on its own machine. The
methods that ignore the query show the time to make their one list of nodes.`)
	r.Table(report.Pivot(cells, "method", "queries timed"))
	r.Plot("latency", "Latency of each method on each query set", figure)
}
