package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/cks-graph/cks/bench/internal/audit"
	"github.com/cks-graph/cks/internal/program/cli"
	"github.com/cks-graph/cks/store"
)

const checkHelp = `Check a sample of an index's supports and trussness against the edge list that
it was built from, with none of the build's code. EDGES has two integers a line,
as generate writes them; - is standard input.

A support is recounted. A trussness k is proved by finding a k-truss that holds
the edge, and by peeling the edge out of the (k+1)-truss. Every list that a proof
reads is compared with EDGES. A wrong value is an error.

Usage:
  go run ./bench check INDEX EDGES [flags]

Example:
  go run ./bench generate social | go run ./bench check social.cks -
`

func runCheck(ctx context.Context, args []string, stdout, _ io.Writer) error {
	flags, opts := newFlags(checkHelp, stdout), audit.Options{Samples: 200, Budget: 20_000}
	flags.Var(cli.Int(&opts.Samples, 1, 100_000_000), "samples", "draw `N` edges, uniformly")
	flags.Uint64Var(&opts.Seed, "seed", 1, "the seed `S` of the draw")
	flags.Var(cli.Int(&opts.Budget, 1, 1_000_000_000), "budget", "leave a proof undecided after `N` edges")
	if err := cli.Parse(flags, args); err != nil {
		return err
	}
	if flags.NArg() != 2 {
		return errors.New("name an index and its edge list")
	}
	r, err := store.Open(flags.Arg(0))
	if err != nil {
		return err
	}
	defer r.Close()
	source := os.Stdin
	if flags.Arg(1) != "-" {
		if source, err = os.Open(flags.Arg(1)); err != nil {
			return err
		}
		defer source.Close()
	}
	result, err := audit.Run(ctx, r, source, opts)
	if err != nil {
		return err
	}
	_, err = fmt.Fprintf(stdout, `supports   %d recounted, all right
trussness  %d proved right (%d in triangles, up to k=%d), %d undecided
lists      those of %d nodes agree with the %d lines of the edge list
`, result.Supports, result.Proved, result.InTriangles, result.Highest, result.Undecided, result.Lists, result.Lines)
	return err
}
