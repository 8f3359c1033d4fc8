package paper

import (
	"context"
	"fmt"

	"github.com/cks-graph/cks/bench/internal/report"
	"github.com/cks-graph/cks/query"
)

// sweep varies one parameter of rw-tb at a time, with the true size given.
type sweep struct {
	settings    []settingRecord
	convergence []convergenceRecord
}

type settingRecord struct {
	Graph     string   `csv:"graph"`
	Set       querySet `csv:"set"`
	Parameter string   `csv:"parameter"`
	Value     float64  `csv:"value"`
	summary
	published *published
}

// setting is one point of a sweep.
type setting struct {
	request query.Request
	percent int // of the true size
	group   int
}

// parameter is one axis of the sweep.
type parameter struct {
	name, axis string
	values     []float64
	// timed is false if the parameter has no bearing on the work.
	timed bool
	apply func(s *setting, value float64)
}

const (
	iterations = "r"
	refinement = "refine"
)

var parameters = []parameter{
	{"m", "hops m", []float64{1, 2, 3, 4}, true, func(s *setting, v float64) { s.request.Hops = int(v) }},
	{iterations, "iterations r", []float64{2, 10, 50, 150, 200, 0}, true, func(s *setting, v float64) { s.request.Iterations = new(int(v)) }},
	{"group", "query nodes", []float64{1, 2, 4, 8}, true, func(s *setting, v float64) { s.group = int(v) }},
	{refinement, "refinement rounds", []float64{0, 1, 2, 3}, true, func(s *setting, v float64) {
		s.request.Method, s.request.Refine = query.RWTBRF, new(int(v))
	}},
	{"alpha", "alpha", []float64{0, 0.5, 1, 1.5, 2}, false, func(s *setting, v float64) { s.request.Alpha = new(v) }},
	{"n", "n (% of true size)", []float64{10, 50, 100, 150, 200}, false, func(s *setting, v float64) { s.percent = int(v) }},
}

// sweptSets are the paper's queries, and those on which its walk works.
var sweptSets = []querySet{uniform, near}

func (e *sweep) measure(ctx context.Context, d *dataset) error {
	for _, set := range sweptSets {
		for _, p := range parameters {
			d.log("sweep: %s on %s queries", p.axis, set)
			for _, value := range p.values {
				if err := e.measureSetting(ctx, d, set, p, value); err != nil {
					return err
				}
			}
		}
	}
	d.log("sweep: convergence")
	records, err := measureConvergence(ctx, d)
	e.convergence = append(e.convergence, records...)
	return err
}

func (e *sweep) measureSetting(ctx context.Context, d *dataset, set querySet, p parameter, value float64) error {
	s := setting{request: query.Request{Method: query.RWTB}, percent: 100, group: 1}
	p.apply(&s, value)
	tasks, err := d.groupTasks(ctx, set, d.SweepQueries, s.group)
	if len(tasks) == 0 {
		return err
	}
	timed := 0
	if p.timed && set == uniform {
		timed = d.TimedQueries
	}
	outcomes, err := d.run(ctx, d.sizedWalk(s.request, s.percent), tasks, timed)
	e.settings = append(e.settings, settingRecord{d.name, set, p.name, value, summarize(outcomes), d.published})
	return err
}

func (e *sweep) write(r *report.Report, c Config) {
	report.WriteCSV(r, "sweep", e.settings)
	report.WriteCSV(r, "convergence", e.convergence)
	f1, times := report.Figure{Columns: 4, RowHeight: 135}, report.Figure{Columns: 3, RowHeight: 150}
	for _, p := range parameters {
		for _, set := range sweptSets {
			for _, s := range e.settings {
				// At r = 0 the walk has converged, which has no place on the axis.
				if s.Parameter != p.name || s.Set != set || p.name == iterations && s.Value == 0 {
					continue
				}
				f1.Add(report.Panel{Title: string(set), X: p.axis, Y: "mean F1 (%)", Scale: report.Share}, report.Mark{Series: s.Graph, X: s.Value, Y: s.F1})
				times.Add(report.Panel{X: p.axis, Y: "median (ms)", Scale: report.Log}, report.Mark{Series: s.Graph, X: s.Value, Y: s.P50})
			}
		}
	}
	for _, s := range e.convergence {
		times.Add(report.Panel{X: "iteration", Y: "distance to the last iteration", Scale: report.Log},
			report.Mark{Series: s.Graph, X: float64(s.Iteration), Y: s.Step})
		times.Add(report.Panel{X: "iteration", Y: "distance to convergence", Scale: report.Log},
			report.Mark{Series: s.Graph, X: float64(s.Iteration), Y: s.Remaining})
	}
	r.Section("Parameters")
	r.Paragraph("`rw-tb`"+` with the true size given, over %d queries of each set. One parameter varies at a time, from
m = 2, r = 150, alpha = 1, one query node and no refinement. The figures are in `+"`sweep.csv`"+`, where
r = 0 is the converged walk.`, c.SweepQueries)
	r.Plot("sweep", "Mean F1 against each parameter", f1)
	r.Paragraph("Latency on uniform queries, and the mean Euclidean distance between the walk's distributions.")
	r.Plot("sweep-cost", "Latency against each parameter, and distance to convergence", times)
	e.writeRefinement(r)
}

func (e *sweep) writeRefinement(r *report.Report) {
	records := where(e.settings, func(s settingRecord) bool { return s.Parameter == refinement })
	var cells []report.Cell
	add := func(graph, source string, precision []float64) {
		for round, p := range precision {
			cell := report.Cell{Row: []string{graph, source}, Column: "rw-tb †", Text: report.Fixed(p, 1)}
			if round > 0 {
				cell.Column, cell.Text = fmt.Sprint("round ", round), fmt.Sprintf("%+.1f", p-precision[round-1])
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
	r.Paragraph("Precision in percent with the true size given (†), and the points that each round of refinement adds.")
	r.Table(report.Pivot(cells, "graph", "queries"))
}
