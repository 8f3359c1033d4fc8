package paper

import (
	"context"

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
	answerSize = "n"
)

var parameters = []parameter{
	{"m", "hops m", []float64{1, 2, 3, 4}, true, func(s *setting, v float64) { s.request.Hops = int(v) }},
	{iterations, "iterations r", []float64{10, 50, 100, 150, 200, 0}, true, func(s *setting, v float64) { s.request.Iterations = new(int(v)) }},
	{"group", "query nodes", []float64{1, 2, 4, 8}, true, func(s *setting, v float64) { s.group = int(v) }},
	{refinement, "refinement rounds", []float64{0, 1, 2, 3}, true, func(s *setting, v float64) {
		s.request.Method, s.request.Refine = query.RWTBRF, new(int(v))
	}},
	{"alpha", "alpha", []float64{0, 0.5, 1, 1.5, 2}, false, func(s *setting, v float64) { s.request.Alpha = new(v) }},
	{answerSize, "n (% of true size)", []float64{10, 50, 100, 150, 200}, false, func(s *setting, v float64) { s.percent = int(v) }},
}

// sweptSets, which closeness also uses, are the queries that the paper names and
// those on which its walk works.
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
