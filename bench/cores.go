package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/cks-graph/cks/bench/internal/cores"
	"github.com/cks-graph/cks/bench/internal/report"
	"github.com/cks-graph/cks/internal/program/cli"
)

const coresHelp = `Model the build of each graph on many cores, with only one. It runs every
thread's work in turn, times each part, and lays the parts out on the cores.
The report gives each phase's serial share and load balance, and the gain over
one thread. It is a model, which leaves out that cores share caches and memory.

Usage:
  go run ./bench cores GRAPH... [flags]
`

func runCores(ctx context.Context, args []string, stdout, _ io.Writer) error {
	flags := newFlags(coresHelp, stdout)
	counts := flags.IntSlice("cores", []int{16, 64}, "the numbers `N,...` of cores to model")
	runs := flags.Int("runs", 3, "take the median of `N` builds")
	noClusters := flags.Bool("no-clusters", false, "build without the clusters")
	switch err := cli.Parse(flags, args); {
	case err != nil:
		return err
	case flags.NArg() == 0 || slices.Contains(flags.Args(), "-"):
		return errors.New("name at least one graph, which is read many times and so cannot be standard input")
	case *runs < 1 || len(*counts) == 0 || slices.Min(*counts) < 2:
		return errors.New("--runs must be at least 1, and --cores at least 2")
	}
	for _, graph := range flags.Args() {
		one, err := cores.Rehearse(ctx, graph, 1, *runs, *noClusters)
		if err != nil {
			return err
		}
		var cells []report.Cell
		for _, p := range one.Phases {
			cells = append(cells, report.Cell{Row: []string{p.Name}, Column: "1 thread, ms", Text: report.Rough(1000 * p.Work.Seconds())})
		}
		gains := ""
		for _, n := range *counts {
			many, err := cores.Rehearse(ctx, graph, n, *runs, *noClusters)
			if err != nil {
				return err
			}
			cells = append(cells, coreCells(many)...)
			gains += fmt.Sprintf(" %.1f times on %d cores,", float64(one.Whole().Work)/float64(many.Whole().Model), n)
		}
		_, err = fmt.Fprintf(stdout, "## %s\n\n%s\n\nThe model gains%s which is no measurement.\n\n", report.Escape(graph), report.Pivot(cells, "phase").Markdown(), gains)
		if err != nil {
			return err
		}
	}
	return nil
}

func coreCells(b cores.Build) (cells []report.Cell) {
	for _, p := range b.Phases {
		add := func(column, text string) {
			cells = append(cells, report.Cell{Row: []string{p.Name}, Column: fmt.Sprint(b.Cores, ": ", column), Text: text})
		}
		add("work, ms", report.Rough(1000*p.Work.Seconds()))
		add("serial, %", report.Percent(p.SerialShare()))
		add("balance, %", report.Percent(p.Balance(b.Cores)))
		add("model, ms", report.Rough(1000*p.Model.Seconds()))
	}
	return cells
}
