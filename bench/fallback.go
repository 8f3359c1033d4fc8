package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/cks-graph/cks/bench/internal/fallback"
	"github.com/cks-graph/cks/bench/internal/report"
	"github.com/cks-graph/cks/index"
	"github.com/cks-graph/cks/internal/program/cli"
	"github.com/cks-graph/cks/query"
	"github.com/cks-graph/cks/query/render"
)

const fallbackHelp = `Grade and time the method walk, which answers where an index has no trussness.

Usage:
  go run ./bench fallback [flags] INDEX...

Each INDEX is of level exact, for the true answers. The walk reads none of that,
and answers as it would on level bounds. A query is a random node (uniform), one
whose key-members are not the top truss (local), or three nodes (groups).

The result is a Markdown table. It has the mean F1 of the key-members, the share
of answers that state k, and the median and p99 in ms. A set with fewer queries
than asked for is noted on standard error. The run fails if a proof is wrong.

Example:
  go run ./bench fallback --sets uniform,local,groups web.cks social.cks
`

func runFallback(ctx context.Context, args []string, stdout, stderr io.Writer) error {
	var sample fallback.Sample
	flags := newFlags(fallbackHelp, stdout)
	names := flags.StringSlice("sets", []string{"uniform", "local"}, "the `SETS` of queries")
	flags.StringVar((*string)(&sample.Connectivity), "connectivity", string(query.Edge), "search under `C`, edge or triangle")
	flags.IntVar(&sample.Queries, "queries", 200, "`N` queries of each set")
	flags.Uint64Var(&sample.Seed, "seed", 1, "the seed `S` that picks them")
	if err := cli.Parse(flags, args); err != nil {
		return err
	}
	sets, err := findSets(*names)
	switch {
	case err != nil:
		return err
	case flags.NArg() == 0:
		return errors.New("name at least one index")
	case sample.Queries < 1:
		return fmt.Errorf("--queries must be at least 1, not %d", sample.Queries)
	}
	if err := (query.Request{Connectivity: sample.Connectivity}).Validate(); err != nil {
		return err
	}
	table := report.Table{{"graph"}}
	for _, set := range sets {
		table[0] = append(table[0], set.Name+" F1", "proven", "ms")
	}
	for _, path := range flags.Args() {
		row, err := fallbackRow(ctx, path, sets, sample, stderr)
		if err != nil {
			return err
		}
		table = append(table, row)
	}
	_, err = fmt.Fprintln(stdout, table.Markdown())
	return err
}

func findSets(names []string) (sets []fallback.Set, err error) {
	if len(names) == 0 {
		names = []string{""}
	}
	for _, name := range names {
		i := slices.IndexFunc(fallback.Sets, func(s fallback.Set) bool { return s.Name == name })
		if i < 0 {
			return nil, fmt.Errorf("--sets takes uniform, local and groups, not %q", name)
		}
		sets = append(sets, fallback.Sets[i])
	}
	return sets, nil
}

func fallbackRow(ctx context.Context, path string, sets []fallback.Set, sample fallback.Sample, stderr io.Writer) ([]string, error) {
	e, err := openExact(path)
	if err != nil {
		return nil, err
	}
	defer e.Close()
	row := []string{strings.TrimSuffix(filepath.Base(path), ".cks")}
	for _, sample.Set = range sets {
		s, err := fallback.Measure(ctx, e, sample)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", render.Printable(path), err)
		}
		if s.Queries < sample.Queries {
			fmt.Fprintf(stderr, "%s has only %d %s queries\n", render.Printable(path), s.Queries, sample.Set.Name)
		}
		if s.Queries == 0 {
			row = append(row, "-", "-", "-")
			continue
		}
		row = append(row, report.Fixed(s.F1, 3), report.Fixed(100*s.Proven, 0)+"%", report.Rough(1000*s.Median.Seconds())+"/"+report.Rough(1000*s.P99.Seconds()))
	}
	return row, nil
}

// openExact opens an index that holds the true answers.
func openExact(path string) (*query.Engine, error) {
	e, err := query.Open(path, query.Options{})
	if err == nil && e.Info().Level != index.Exact {
		return nil, errors.Join(fmt.Errorf("%s has no exact answers: build it with --level exact", render.Printable(path)), e.Close())
	}
	return e, err
}
