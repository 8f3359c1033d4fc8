package paper

import (
	"context"
	"fmt"
	"runtime"
	"slices"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/cks-graph/cks/bench/internal/exact"
	"github.com/cks-graph/cks/bench/internal/quality"
	"github.com/cks-graph/cks/bench/internal/stats"
)

// outcome is what a method made of one task.
type outcome struct {
	quality.Overlap
	answer []uint32
	took   time.Duration
	// timed says that nothing else ran meanwhile.
	timed bool
}

// run answers the first timed tasks one at a time, and the rest on all cores.
func (d *dataset) run(ctx context.Context, m method, tasks []task, timed int) ([]outcome, error) {
	outcomes := make([]outcome, len(tasks))
	one := func(ctx context.Context, i int) error {
		t := tasks[i]
		got, took, err := m.answer(ctx, t)
		if err == nil && m.exact {
			err = d.check(got, t.truth)
		}
		if err != nil {
			return fmt.Errorf("%s, %s connectivity, query %q: %w", m.name, t.connectivity, d.idsOf(t.nodes), err)
		}
		outcomes[i] = outcome{quality.Compare(got.KeyMembers, t.truth.KeyMembers), got.KeyMembers, took, i < timed}
		return nil
	}
	if timed = min(timed, len(tasks)); timed > 0 {
		runtime.GC() // of the method before
	}
	for i := range timed {
		if err := one(ctx, i); err != nil {
			return nil, err
		}
	}
	return outcomes, inParallel(ctx, len(tasks)-timed, func(ctx context.Context, i int) error { return one(ctx, timed+i) })
}

// check fails unless an exact method's answer is the class tree's.
func (d *dataset) check(got, want exact.Answer) error {
	if got.K == want.K && got.KeyK == want.KeyK && got.CommunitySize == want.CommunitySize && slices.Equal(got.KeyMembers, want.KeyMembers) {
		return nil
	}
	describe := func(a exact.Answer) string {
		return fmt.Sprintf("k=%d, a community of %d, key_k=%d and key-members %q", a.K, a.CommunitySize, a.KeyK, d.idsOf(a.KeyMembers))
	}
	return fmt.Errorf("exact methods disagree: this one has %s; the class tree has %s", describe(got), describe(want))
}

// inParallel calls do for each number below n, on all cores, until one fails.
func inParallel(ctx context.Context, n int, do func(ctx context.Context, i int) error) error {
	group, inner := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i := 0; i < n && inner.Err() == nil; i++ {
		group.Go(func() error { return do(inner, i) })
	}
	if err := group.Wait(); err != nil {
		return err
	}
	return ctx.Err()
}

// summary holds the means of some outcomes, and their latency in milliseconds.
type summary struct {
	Queries   int     `csv:"queries"`
	Precision float64 `csv:"precision"`
	Recall    float64 `csv:"recall"`
	F1        float64 `csv:"f1"`
	F1Margin  float64 `csv:"f1_margin_95"`
	Timed     int     `csv:"timed_queries"`
	P50       float64 `csv:"p50_ms"`
	P90       float64 `csv:"p90_ms"`
	P99       float64 `csv:"p99_ms"`
}

func summarize(outcomes []outcome) summary {
	f1 := sample(outcomes, func(o outcome) float64 { return o.F1 })
	times := sample(where(outcomes, func(o outcome) bool { return o.timed }), func(o outcome) float64 { return o.took.Seconds() * 1000 })
	return summary{
		Queries:   len(outcomes),
		Precision: sample(outcomes, func(o outcome) float64 { return o.Precision }).Mean(),
		Recall:    sample(outcomes, func(o outcome) float64 { return o.Recall }).Mean(),
		F1:        f1.Mean(),
		F1Margin:  f1.Margin(),
		Timed:     len(times),
		P50:       times.Quantile(0.5),
		P90:       times.Quantile(0.9),
		P99:       times.Quantile(0.99),
	}
}

// sample takes one observation from each record.
func sample[Record any](records []Record, observe func(Record) float64) stats.Sample {
	s := make(stats.Sample, len(records))
	for i, r := range records {
		s[i] = observe(r)
	}
	return s
}
