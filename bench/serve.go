package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/cks-graph/cks/bench/internal/load"
	"github.com/cks-graph/cks/internal/program/cli"
)

const serveHelp = `Load a cks-search server with wrk, on loopback, with exact queries for random
nodes: first steadily, then while its index is replaced again and again. Then load
a handler that returns a constant. The report is Markdown tables. It needs wrk on
PATH. Run it inside the checkout, with nothing else running.

Usage:
  go run ./bench serve INDEX [flags]

The server reads a copy of INDEX, which is left as it is. A failed request is an
error, reported after the tables.
`

func runServe(ctx context.Context, args []string, stdout, stderr io.Writer) error {
	config := load.Config{Progress: stderr}
	flags := newFlags(serveHelp, stdout)
	flags.DurationVar(&config.Duration, "duration", 10*time.Second, "the `TIME` of each steady run, in whole seconds")
	flags.IntVar(&config.Connections, "connections", 16, "keep `N` connections busy")
	flags.IntVar(&config.Swaps, "swaps", 20, "replace the index `N` times")
	flags.Uint64Var(&config.Seed, "seed", 1, "the seed `S` that picks the query nodes")
	flags.StringVar(&config.Bin, "bin", "", "take cks-search from `DIR`, instead of building it")
	switch err := cli.Parse(flags, args); {
	case err != nil:
		return err
	case flags.NArg() != 1:
		return errors.New("give one INDEX")
	case config.Duration < time.Second || config.Connections < 1 || config.Swaps < 1:
		return errors.New("--duration must be at least 1s, and --connections and --swaps at least 1")
	}
	config.Index = flags.Arg(0)
	report, err := load.Run(ctx, config)
	if err != nil {
		return err
	}
	if _, err := io.WriteString(stdout, report.Markdown()); err != nil {
		return err
	}
	if failed := report.Constant.Failed + report.Exact.Failed + report.Swapping.Failed; failed > 0 {
		return fmt.Errorf("%d requests failed", failed)
	}
	return nil
}
