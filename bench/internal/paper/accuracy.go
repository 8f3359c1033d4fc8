package paper

import (
	"context"
	"slices"

	"github.com/cks-graph/cks/bench/internal/exact"
	"github.com/cks-graph/cks/bench/internal/quality"
	"github.com/cks-graph/cks/query"
)

// accuracy compares all methods on each query set.
type accuracy struct {
	methods []methodRecord
	queries []queryRecord
}

// trial names one method on one query set.
type trial struct {
	Graph        string             `csv:"graph"`
	Set          querySet           `csv:"set"`
	Method       string             `csv:"method"`
	Connectivity query.Connectivity `csv:"connectivity"`
	SizeGiven    bool               `csv:"size_given"`
}

type methodRecord struct {
	trial
	summary
	// Answered counts the answers that are not empty. The shape is a mean over
	// those of them that have at most largestShape nodes.
	Answered  int     `csv:"answered"`
	Diameter  float64 `csv:"diameter"`
	Density   float64 `csv:"density"`
	Connected float64 `csv:"connected"`
	exact     bool
	published *published
}

type queryRecord struct {
	trial
	Query     string  `csv:"query"`
	K         int     `csv:"true_k"`
	KeyK      int     `csv:"true_key_k"`
	TrueSize  int     `csv:"true_size"`
	Size      int     `csv:"size"`
	Precision float64 `csv:"precision"`
	Recall    float64 `csv:"recall"`
	F1        float64 `csv:"f1"`
}

// largestShape bounds the answers whose diameter is measured, at cubic cost.
const largestShape = 2000

// entry is a method with the number of queries that it answers, and of those timed.
type entry struct {
	method
	queries, timed int
}

func (e *accuracy) measure(ctx context.Context, d *dataset) error {
	slow := []entry{
		{d.noIndex(bottomUp, exact.BottomUp), d.SlowQueries, d.SlowQueries},
		{d.noIndex(topDown, exact.TopDown), d.SlowQueries, d.SlowQueries},
		{d.noIndex(decompose, exact.Decompose), d.SlowQueries, d.SlowQueries},
	}
	tree := entry{d.engineMethod(classTree, query.Exact), d.Queries, d.Queries}
	tcp := entry{d.engineMethod(string(query.TCP), query.TCP), d.TCPQueries, d.TCPQueries}
	byEdges, byTriangles := slices.Concat(slow, []entry{tree}), slices.Concat(slow, []entry{tcp, tree})
	approximate, err := d.approximateMethods(ctx)
	if err != nil {
		return err
	}
	for _, m := range approximate {
		timed := d.TimedQueries
		if m.fixed {
			timed = min(timed, 1)
		}
		byEdges = append(byEdges, entry{m, d.Queries, timed})
	}
	for _, set := range querySets {
		if err := e.compare(ctx, d, set, query.Triangle, byTriangles); err != nil {
			return err
		}
		if err := e.compare(ctx, d, set, query.Edge, byEdges); err != nil {
			return err
		}
	}
	return nil
}

func (e *accuracy) compare(ctx context.Context, d *dataset, set querySet, c query.Connectivity, entries []entry) error {
	all, err := d.tasks(ctx, set, max(d.Queries, d.SlowQueries, d.TCPQueries), c)
	if err != nil {
		return err
	}
	for _, m := range entries {
		tasks := all[:min(len(all), m.queries)]
		if len(tasks) == 0 {
			continue
		}
		d.log("accuracy: %d %s queries by %s, %s connectivity", len(tasks), set, m.name, c)
		outcomes, err := d.run(ctx, m.method, tasks, m.timed)
		if err != nil {
			return err
		}
		t := trial{d.name, set, m.name, c, m.sizeGiven}
		record := methodRecord{trial: t, summary: summarize(outcomes), exact: m.exact, published: d.published}
		if err := record.measureShapes(ctx, d, outcomes); err != nil {
			return err
		}
		e.methods = append(e.methods, record)
		for i, o := range outcomes {
			truth := tasks[i].truth
			e.queries = append(e.queries, queryRecord{
				t, d.ids.At(tasks[i].nodes[0]), truth.K, truth.KeyK, len(truth.KeyMembers), len(o.answer), o.Precision, o.Recall, o.F1,
			})
		}
	}
	return nil
}

func (r *methodRecord) measureShapes(ctx context.Context, d *dataset, outcomes []outcome) error {
	answered := where(outcomes, func(o outcome) bool { return len(o.answer) > 0 })
	measured := where(answered, func(o outcome) bool { return len(o.answer) <= largestShape })
	shapes := make([]quality.Shape, len(measured))
	err := inParallel(ctx, len(measured), func(_ context.Context, i int) error {
		shapes[i] = quality.ShapeOf(d.graph, measured[i].answer)
		return nil
	})
	r.Answered = len(answered)
	r.Diameter = sample(shapes, func(s quality.Shape) float64 { return float64(s.Diameter) }).Mean()
	r.Density = sample(shapes, func(s quality.Shape) float64 { return s.Density }).Mean()
	r.Connected = float64(len(where(shapes, func(s quality.Shape) bool { return s.Connected }))) / float64(len(shapes))
	return err
}
