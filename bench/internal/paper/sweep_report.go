package paper

import (
	"fmt"
	"strings"

	"github.com/cks-graph/cks/bench/internal/report"
)

func (e *sweep) write(r *report.Report, c Config) {
	report.WriteCSV(r, "sweep", e.settings)
	report.WriteCSV(r, "convergence", e.convergence)
	r.Section("Parameters")
	r.Paragraph("`rw-tb`"+` with the true size given (†), over %d queries of each set. One parameter varies at a time,
from m = 2, r = 150, alpha = 1, one query node and no refinement.`, c.SweepQueries)
	accuracy, cost := e.figures()
	r.Plot("sweep", "Accuracy against each parameter", accuracy)
	r.Plot("sweep-cost", "Latency against each parameter, and distance to convergence", cost)
	e.writeConverged(r)
	e.writeRefinement(r)
}

// converged reports whether s is the walk at r = 0, which has no place on an axis.
func (s settingRecord) converged() bool { return s.Parameter == iterations && s.Value == 0 }

func (e *sweep) figures() (accuracy, cost report.Figure) {
	accuracy = report.Figure{Columns: 4, RowHeight: 130, Note: "rw-tb, given the true number of key-members."}
	cost = report.Figure{Columns: 3, RowHeight: 150, Note: "rw-tb on uniform queries: median latency, and mean Euclidean distance between distributions."}
	line := func(f *report.Figure, panel report.Panel, p parameter, set querySet, y func(summary) float64) {
		panel.X = p.axis
		for _, s := range e.settings {
			if s.Parameter == p.name && s.Set == set && !s.converged() {
				f.Add(panel, report.Mark{Series: s.Graph, X: s.Value, Y: y(s.summary)})
			}
		}
	}
	for _, p := range parameters {
		share := func(name string, y func(summary) float64) {
			for _, set := range sweptSets {
				line(&accuracy, report.Panel{Title: string(set) + " queries", Y: name + " (%)", Scale: report.Share}, p, set, y)
			}
		}
		share("F1", func(s summary) float64 { return s.F1 })
		if p.name == answerSize {
			share("precision", func(s summary) float64 { return s.Precision })
			share("recall", func(s summary) float64 { return s.Recall })
		}
		line(&cost, report.Panel{Title: "latency", Y: "ms", Scale: report.Log}, p, uniform, func(s summary) float64 { return s.P50 })
	}
	for _, s := range e.convergence {
		panel := report.Panel{Title: "from the iteration before", X: "iteration", Y: "distance", Scale: report.Log}
		cost.Add(panel, report.Mark{Series: s.Graph, X: float64(s.Iteration), Y: s.Step})
		panel.Title = "from convergence"
		cost.Add(panel, report.Mark{Series: s.Graph, X: float64(s.Iteration), Y: s.Remaining})
	}
	return accuracy, cost
}

func (e *sweep) writeConverged(r *report.Report) {
	var cells []report.Cell
	for _, s := range e.settings {
		if s.converged() {
			cells = append(cells, report.Cell{Row: []string{string(s.Set), "converged"}, Column: s.Graph, Text: report.Percent(s.F1)})
		} else if s.Parameter == iterations && s.Value == 150 {
			cells = append(cells, report.Cell{Row: []string{string(s.Set), "150"}, Column: s.Graph, Text: report.Percent(s.F1)})
		}
	}
	r.Paragraph("Mean F1 in percent after 150 iterations, and in closed form (r = 0 in `sweep.csv`).")
	r.Table(report.Pivot(cells, "queries", "iterations"))
}

func (e *sweep) writeRefinement(r *report.Report) {
	records := where(e.settings, func(s settingRecord) bool { return s.Parameter == refinement })
	var cells []report.Cell
	add := func(graph, source string, precision []float64) {
		for round, p := range precision {
			cell := report.Cell{Row: []string{graph, source}, Column: "rw-tb †", Text: report.Fixed(p, 1)}
			if round > 0 {
				cell.Column, cell.Text = fmt.Sprint("round ", round), strings.Replace(fmt.Sprintf("%+.1f", p-precision[round-1]), "-0.0", "+0.0", 1)
			}
			cells = append(cells, cell)
		}
	}
	for _, first := range where(records, func(s settingRecord) bool { return s.Value == 0 }) {
		if first.published != nil && first.Set == uniform {
			add(first.Graph, "paper", first.published.precision[:])
		}
		rounds := where(records, func(s settingRecord) bool { return s.Graph == first.Graph && s.Set == first.Set })
		add(first.Graph, string(first.Set), sample(rounds, func(s settingRecord) float64 { return 100 * s.Precision }))
	}
	r.Paragraph("Precision in percent, and the points that each round of refinement adds.")
	r.Table(report.Pivot(cells, "graph", "queries"))
}
