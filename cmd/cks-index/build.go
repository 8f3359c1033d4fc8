package main

import (
	"context"
	"fmt"
	"os"

	"github.com/cks-graph/cks/index"
	"github.com/cks-graph/cks/index/graphfile"
	"github.com/cks-graph/cks/internal/base/ceiling"
	"github.com/cks-graph/cks/internal/program/cli"
)

// build is the flags of a build.
type build struct {
	writing
	graphs []string
	read   graphfile.Options
}

func runBuild(c *call) error {
	b, err := parseBuild(c)
	if err != nil {
		return err
	}
	report, err := b.write(c, func(ctx context.Context) (*graphfile.Input, error) {
		b.progress.Read(0, 0)
		b.read.Threads = b.Threads
		b.read.Progress = func(done, total int64) {
			ceiling.NoteProgress(ctx, done, total)
			b.progress.Read(done, total)
		}
		in, err := graphfile.Read(ctx, b.graphs, b.read)
		return in, cli.PointToPreview(err)
	})
	switch {
	case err != nil:
		return err
	case b.json:
		return printJSON(c.stdout, *report)
	}
	return printSummary(c.stdout, b.output, report)
}

func parseBuild(c *call) (*build, error) {
	b := &build{}
	b.Level = index.Exact
	b.addFlags(c.flags)
	c.flags.Var(cli.Choice(&b.Level, index.Exact, index.Bounds), "level", "")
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

// checkOutputIsNoInput holds even with --force.
func (b *build) checkOutputIsNoInput() error {
	target, _ := os.Stat(b.output)
	for _, path := range append([]string{b.read.NamesFile, b.read.NodesFile}, b.graphs...) {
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
