// Package paper reruns the experiments of Wang et al., "Random Walk-based
// Community Key-members Search over Large Graphs", on any graphs.
//
// Every figure but the timings follows from the graph and the [Config], at any
// number of cores, whichever other parts and graphs are in the run.
package paper

import (
	"context"
	"errors"
	"fmt"
	"io"
	"runtime"
	"slices"
	"time"

	"github.com/cks-graph/cks/bench/internal/report"
	"github.com/cks-graph/cks/index/graphfile"
	"github.com/cks-graph/cks/query/render"
)

// Part names a group of experiments.
type Part string

// The parts, in the order of the report.
const (
	// Accuracy compares the quality and latency of all methods.
	Accuracy Part = "accuracy"
	// Sweep varies the parameters of the paper's walk.
	Sweep Part = "sweep"
	// Features is the Bayesian analysis of the walk's features.
	Features Part = "features"
	// Closeness relates precision to how near the query is to its key-members.
	Closeness Part = "closeness"
)

// Config sets the size of a run. Counts of queries are for each query set of
// each graph. A set that has fewer nodes is used whole.
type Config struct {
	Seed uint64
	// Queries is the count for Accuracy and Closeness.
	Queries int
	// SweepQueries is the count for each setting in Sweep.
	SweepQueries int
	// TimedQueries is how many of those run alone, for their latency.
	TimedQueries int
	// SlowQueries is the count for exact search with no index. 0 leaves it out.
	SlowQueries int
	// TCPQueries is the count for the traversal of TCP forests. 0 leaves it out.
	TCPQueries int
	// Communities is how many Features models.
	Communities int
	// InfluenceSamples is the number of reverse-reachable sets.
	InfluenceSamples int
	// BetweennessSources is the number of nodes that shortest paths start from.
	BetweennessSources int

	// Read says how to read the graphs.
	Read graphfile.Options
	// Progress gets a line at each step.
	Progress io.Writer
}

// Defaults returns the default sizes.
func Defaults() Config {
	return Config{
		Seed: 1, Queries: 300, SweepQueries: 50, TimedQueries: 100, SlowQueries: 3, TCPQueries: 30,
		Communities: 10, InfluenceSamples: 200_000, BetweennessSources: 128, Progress: io.Discard,
	}
}

// An experiment gathers records from one graph after another, then reports them.
type experiment interface {
	measure(context.Context, *dataset) error
	write(*report.Report, Config)
}

func newExperiment(p Part) experiment {
	return map[Part]experiment{Accuracy: &accuracy{}, Sweep: &sweep{}, Features: &features{}, Closeness: &closeness{}}[p]
}

// Run runs the parts on each graph file, writes the results into dir, and
// returns the report's text. It fails if two exact methods disagree.
func Run(ctx context.Context, c Config, parts []Part, paths []string, dir string) (string, error) {
	r, err := report.Create(dir, "Evaluation")
	if err != nil {
		return "", err
	}
	start := time.Now()
	datasets, err := readAll(ctx, c, paths, start)
	if err != nil {
		return "", err
	}
	experiments := []experiment{&statistics{}}
	for _, p := range parts {
		experiments = append(experiments, newExperiment(p))
	}
	for i, d := range datasets {
		datasets[i] = nil // one index is in memory at a time
		if err := measureGraph(ctx, d, experiments); err != nil {
			return "", fmt.Errorf("%s: %w", render.Printable(d.name), err)
		}
	}
	r.Paragraph("Seed %d. Measured in %.0f s on %d cores (%s/%s, %s).",
		c.Seed, time.Since(start).Seconds(), runtime.GOMAXPROCS(0), runtime.GOOS, runtime.GOARCH, runtime.Version())
	for _, e := range experiments {
		e.write(r, c)
	}
	return r.Close()
}

func measureGraph(ctx context.Context, d *dataset, experiments []experiment) (err error) {
	defer func() { err = errors.Join(err, d.close()) }()
	if err := d.build(ctx); err != nil {
		return err
	}
	if d.index.Stats.Triangles == 0 {
		d.log("warning: the graph has no triangles, so only its counts are reported")
		experiments = experiments[:1]
	}
	for _, e := range experiments {
		if err := e.measure(ctx, d); err != nil {
			return err
		}
	}
	return nil
}

// where returns the records that keep accepts.
func where[Record any](records []Record, keep func(Record) bool) []Record {
	return slices.DeleteFunc(slices.Clone(records), func(r Record) bool { return !keep(r) })
}
