package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"runtime"
	"runtime/debug"
	"strings"
	"syscall"
	"time"

	"github.com/spf13/pflag"

	"github.com/cks-graph/cks/index"
	"github.com/cks-graph/cks/index/graphfile"
	"github.com/cks-graph/cks/internal/cli"
	"github.com/cks-graph/cks/query/render"
	"github.com/cks-graph/cks/store"
)

// maxThreads stops a slip of the finger from allocating buffers for a million threads.
const maxThreads = 4096

// build is the flags of a build, and then its progress.
type build struct {
	graphs             []string
	output             string
	read               graphfile.Options
	level              index.Level
	threads            int
	maxShrink          float64
	force, json, quiet bool

	progress *cli.Progress
	report   buildReport
}

// buildReport is what build --json prints.
type buildReport struct {
	store.Info
	Seconds struct {
		Read      float64 `json:"read"`
		Trussness float64 `json:"trussness"`
		Bounds    float64 `json:"bounds"`
		Forests   float64 `json:"forests"`
		Trees     float64 `json:"trees"`
		Write     float64 `json:"write"`
		Total     float64 `json:"total"`
	} `json:"seconds"`
	Warnings []string `json:"warnings"`
}

func runBuild(c *call) error {
	b, err := parseBuild(c)
	if err != nil {
		return err
	}
	if b.threads > 0 && b.threads < runtime.GOMAXPROCS(0) {
		runtime.GOMAXPROCS(b.threads) // so that the limit holds for the collector and the writer too
	}
	signals := []os.Signal{os.Interrupt, syscall.SIGTERM}
	if !signal.Ignored(syscall.SIGHUP) { // as it is under nohup
		signals = append(signals, syscall.SIGHUP)
	}
	ctx, stop := signal.NotifyContext(context.Background(), signals...)
	defer stop()

	b.progress = cli.NewProgress(c.stderr, b.quiet)
	err = b.run(ctx)
	b.progress.Close()
	for _, warning := range b.report.Warnings {
		fmt.Fprintf(c.stderr, "%s: warning: %s\n", program, render.Printable(warning))
	}
	switch {
	case err != nil:
		return err
	case b.json:
		return printJSON(c.stdout, b.report)
	}
	return printSummary(c.stdout, b.output, &b.report)
}

func parseBuild(c *call) (*build, error) {
	b := &build{level: index.Exact, maxShrink: 100, report: buildReport{Warnings: []string{}}}
	c.flags.StringVarP(&b.output, "output", "o", "", "")
	c.flags.Var(cli.Choice(&b.level, index.Exact, index.Bounds), "level", "")
	c.flags.Var(cli.Int(&b.threads, 0, maxThreads), "threads", "")
	c.flags.Var(percent{cli.Float(&b.maxShrink, 0, 100)}, "max-shrink", "")
	c.flags.BoolVar(&b.force, "force", false, "")
	c.flags.BoolVar(&b.json, "json", false, "")
	c.flags.BoolVarP(&b.quiet, "quiet", "q", false, "")
	cli.InputFlags(c.flags, &b.read)
	var err error
	switch b.graphs, err = c.parse(); {
	case err != nil:
		return nil, err
	case len(b.graphs) == 0:
		return nil, c.usage("build needs a graph file, or - for standard input")
	case b.output == "":
		return nil, c.usage("build needs -o INDEX, the file to write")
	case b.output == "-":
		return nil, c.usage("an index must be a file, not standard output")
	}
	return b, b.checkOutputIsNoInput()
}

// percent is a flag whose number may end in a percent sign.
type percent struct{ pflag.Value }

func (p percent) Set(text string) error { return p.Value.Set(strings.TrimSuffix(text, "%")) }

// checkOutputIsNoInput holds even with --force.
func (b *build) checkOutputIsNoInput() error {
	target, _ := os.Stat(b.output)
	for _, path := range append([]string{b.read.NamesFile}, b.graphs...) {
		input, _ := os.Stat(path)
		if path == "-" {
			input, _ = os.Stdin.Stat()
		}
		if os.SameFile(input, target) {
			return fmt.Errorf("%s: the index cannot replace a file that it is built from", b.output)
		}
	}
	return nil
}

// run leaves the reading and the computing behind when ctx is done, so that an
// interrupt never waits for them. Only the writing has anything to clean up.
func (b *build) run(ctx context.Context) error {
	start, seconds := time.Now(), &b.report.Seconds
	w, err := store.Create(b.output, store.Options{Force: b.force, Threads: b.threads, Progress: b.progress.Write})
	if err != nil {
		return err
	}
	defer w.Abort()

	b.progress.Read(0, 0)
	b.read.Threads, b.read.Progress = b.threads, b.progress.Read
	in, err := cli.Await(ctx, func() (*graphfile.Input, error) { return graphfile.Read(ctx, b.graphs, b.read) })
	if err != nil {
		return err
	}
	seconds.Read = time.Since(start).Seconds()
	b.report.Warnings = append(b.report.Warnings, in.Warnings...)
	if err := b.checkShrink(w, in.Graph.Edges()); err != nil {
		return err
	}

	idx, err := cli.Await(ctx, func() (*index.Index, error) {
		if runtime.GOOS == "linux" {
			// Build hands its scratch pages back itself here. Were they collected,
			// the runtime would clear them for reuse on one thread, for no gain.
			defer debug.SetGCPercent(debug.SetGCPercent(-1))
		}
		return index.Build(ctx, in.Graph, index.Options{Level: b.level, Threads: b.threads, Consume: true, Progress: b.progress.Build})
	})
	if err != nil {
		return err
	}
	if idx.Stats.Triangles == 0 {
		b.warn("the graph has no triangles, so every community is a whole component with k=2; is it bipartite, or were the wrong columns read?")
	}
	seconds.Trussness, seconds.Bounds = idx.Times.Trussness.Seconds(), idx.Times.Bounds.Seconds()
	seconds.Forests, seconds.Trees = idx.Times.Forests.Seconds(), idx.Times.Trees.Seconds()

	writing := time.Now()
	b.report.Info, err = w.Commit(ctx, in, idx)
	seconds.Write, seconds.Total = time.Since(writing).Seconds(), time.Since(start).Seconds()
	return err
}

// checkShrink lets the build go on if there is nothing sound to compare with,
// so that a nightly build heals a damaged index.
func (b *build) checkShrink(w *store.Writer, edges int) error {
	if b.maxShrink == 100 {
		return nil
	}
	err := w.CheckShrink(edges, b.maxShrink)
	switch {
	case errors.Is(err, store.ErrShrunk):
		return fmt.Errorf("%w by --max-shrink; the old index stays", err)
	case errors.Is(err, store.ErrDamaged), errors.Is(err, store.ErrNotIndex):
		b.warn(fmt.Sprintf("--max-shrink has nothing to compare with: %v", err))
	case err != nil:
		return fmt.Errorf("--max-shrink cannot read the old index: %w", err)
	}
	return nil
}

func (b *build) warn(warning string) { b.report.Warnings = append(b.report.Warnings, warning) }
