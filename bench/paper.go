package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/spf13/pflag"

	"github.com/cks-graph/cks/bench/internal/generate"
	"github.com/cks-graph/cks/bench/internal/paper"
	"github.com/cks-graph/cks/bench/internal/report"
	"github.com/cks-graph/cks/index/graphfile"
	"github.com/cks-graph/cks/internal/program/cli"
	"github.com/cks-graph/cks/query/render"
)

// An evaluation is a command that runs some parts of the paper's experiments.
type evaluation struct {
	name  string
	parts []paper.Part
	about string
}

var (
	paperCommand = evaluation{"paper", []paper.Part{paper.Accuracy, paper.Sweep, paper.Features, paper.Closeness},
		`Rerun the evaluation of Wang et al., "Random Walk-based Community Key-members
Search over Large Graphs": the commands accuracy, sweep, features and closeness,
in one report. The paper's figures stand beside ours for the graphs that it has.`}
	accuracyCommand = evaluation{"accuracy", []paper.Part{paper.Accuracy},
		`Compare exact search with and without an index, the walks, and rankings by
influence and betweenness: precision, recall, F1, diameter, density and latency.
The run fails if two exact methods disagree.`}
	sweepCommand = evaluation{"sweep", []paper.Part{paper.Sweep},
		`Vary the hops, iterations, alpha, n, group size and refinement rounds of rw-tb,
and follow its distance to convergence.`}
	featuresCommand = evaluation{"features", []paper.Part{paper.Features},
		`Find how well mean support, skewness and bound tell key-members from the rest
of a community, by Box-Cox transformation, Gaussian copulas and Bayes's rule.`}
	closenessCommand = evaluation{"closeness", []paper.Part{paper.Closeness},
		`Correlate the precision of rw-tb with the path length and the trussness between
query and key-members, and work out two small Markov models of the walk.`}
)

// towns is the graph that is used when none is given: social graphs of several
// sizes, each tied to the last by one edge. One alone would have no local queries.
func towns(seed uint64) generate.Edges {
	return func(yield func(u, v uint32) bool) {
		var first uint32
		for _, nodes := range []int{800, 200, 150, 100} {
			for u, v := range generate.Social(nodes, seed) {
				if !yield(first+u, first+v) {
					return
				}
			}
			if first > 0 && !yield(first-1, first) {
				return
			}
			first += uint32(nodes)
		}
	}
}

func (e evaluation) help() string {
	return fmt.Sprintf(`%s

Usage:
  go run ./bench %[2]s [--out DIR] [flags] [GRAPH...]

Each GRAPH is one graph, in any format that cks-index reads. With none, a social
graph is generated. DIR gets CSV tables, SVG plots and %[3]s, which is also
printed. Everything but the timings follows from the seed.

Counts of queries are for each graph and each query set: uniform, near (next to
the graph's top truss) and local (with key-members elsewhere).

Example:
  go run ./bench %[2]s --out results facebook.txt.gz dblp.tsv.gz
`, e.about, e.name, report.PageName)
}

// A countFlag sizes the parts that use it.
type countFlag struct {
	name   string
	value  *int
	least  int
	usedBy []paper.Part
	usage  string
}

// mostCount keeps a slip of the keyboard from asking for all memory.
const mostCount = 100_000_000

func countFlags(c *paper.Config) []countFlag {
	accuracy := []paper.Part{paper.Accuracy}
	return []countFlag{
		{"queries", &c.Queries, 1, []paper.Part{paper.Accuracy, paper.Closeness}, "`N` queries for each method"},
		{"sweep-queries", &c.SweepQueries, 1, []paper.Part{paper.Sweep}, "`N` queries for each setting of a sweep"},
		{"timed-queries", &c.TimedQueries, 0, []paper.Part{paper.Accuracy, paper.Sweep}, "time a walk's first `N` queries one at a time; run the rest on all cores"},
		{"slow-queries", &c.SlowQueries, 0, accuracy, "`N` queries for each exact method with no index"},
		{"tcp-queries", &c.TCPQueries, 0, accuracy, "`N` queries for the TCP traversal"},
		{"influence-samples", &c.InfluenceSamples, 1, accuracy, "draw `N` reverse-reachable sets"},
		{"betweenness-sources", &c.BetweennessSources, 1, accuracy, "follow shortest paths from `N` nodes"},
		{"communities", &c.Communities, 1, []paper.Part{paper.Features}, "model the features of `N` communities of each graph"},
	}
}

func addReadFlags(flags *pflag.FlagSet, o *graphfile.Options) {
	cli.InputFlags(flags, o).VisitAll(func(f *pflag.Flag) { f.Usage = "as in cks-index build" })
}

func (e evaluation) run(ctx context.Context, args []string, stdout, stderr io.Writer) error {
	config := paper.Defaults()
	config.Progress = stderr
	flags := newFlags(e.help(), stdout)
	out := flags.StringP("out", "o", "", "write into `DIR` (default: a new temporary folder)")
	flags.Uint64Var(&config.Seed, "seed", config.Seed, "the seed `S` of all sampling")
	counts := countFlags(&config)
	for _, c := range counts {
		if slices.ContainsFunc(c.usedBy, func(p paper.Part) bool { return slices.Contains(e.parts, p) }) {
			flags.IntVar(c.value, c.name, *c.value, c.usage)
		}
	}
	addReadFlags(flags, &config.Read)
	if err := cli.Parse(flags, args); err != nil {
		return err
	}
	for _, c := range counts {
		if *c.value < c.least || *c.value > mostCount {
			return fmt.Errorf("--%s must be from %d to %d, not %d", c.name, c.least, mostCount, *c.value)
		}
	}
	page, dir, err := e.evaluate(ctx, config, flags.Args(), *out)
	if err != nil {
		return err
	}
	_, err = io.WriteString(stdout, page)
	fmt.Fprintf(stderr, "wrote %s, its tables and its plots\n", render.Printable(filepath.Join(dir, report.PageName)))
	return err
}

// evaluate supplies a graph and a folder where the user gave none.
func (e evaluation) evaluate(ctx context.Context, config paper.Config, graphs []string, out string) (page, dir string, err error) {
	if len(graphs) == 0 {
		scratch, err := os.MkdirTemp("", "cks-bench-")
		if err != nil {
			return "", "", err
		}
		defer os.RemoveAll(scratch)
		graphs = []string{filepath.Join(scratch, "generated.txt")}
		if _, err := writeGraphFile(ctx, graphs[0], towns(config.Seed)); err != nil {
			return "", "", err
		}
	}
	if dir = out; dir == "" {
		if dir, err = os.MkdirTemp("", "cks-"+e.name+"-"); err != nil {
			return "", "", err
		}
	}
	if page, err = paper.Run(ctx, config, e.parts, graphs, dir); err != nil && out == "" {
		err = errors.Join(err, os.RemoveAll(dir))
	}
	return page, dir, err
}
