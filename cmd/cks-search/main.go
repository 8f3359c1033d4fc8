// Cks-search finds the key-members of a node's community, from an index that
// cks-index built or straight from a graph file.
//
// Run it with --help, or see docs/cks-search.md.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime"
	"slices"
	"syscall"
	"time"

	"github.com/spf13/pflag"

	"github.com/cks-graph/cks/internal/base/await"
	"github.com/cks-graph/cks/internal/program/cli"
	"github.com/cks-graph/cks/query"
)

const program = "cks-search"

// The exit statuses.
const (
	exitAnswered   = 0
	exitUnanswered = 1
	exitError      = 2
)

// cleanUpTime is how long an interrupted -g may take to remove its index. Work
// that takes longer is stuck on its input, and has no file to remove.
const cleanUpTime = 500 * time.Millisecond

// errUnanswered says that some query had no answer, which the output has shown.
var errUnanswered = errors.New("no answer")

func main() {
	switch err := run(context.Background(), os.Args[1:], os.Stdin, output{cli.Output(os.Stdout)}, os.Stderr); {
	case err == nil:
		os.Exit(exitAnswered)
	case errors.Is(err, errUnanswered):
		os.Exit(exitUnanswered)
	default:
		cli.Report(os.Stderr, program, err)
		os.Exit(exitError)
	}
}

func run(ctx context.Context, args []string, stdin io.Reader, stdout output, stderr io.Writer) error {
	o, err := parseArgs(args)
	switch {
	case errors.Is(err, pflag.ErrHelp):
		_, err = io.WriteString(stdout, help())
		return err
	case err != nil:
		return fmt.Errorf("%w; see %s --help", err, program)
	case o.version:
		_, err = fmt.Fprintln(stdout, cli.Version(program))
		return err
	case o.completion != "":
		_, err = io.WriteString(stdout, o.completion)
		return err
	case o.serve.address != "":
		return serve(ctx, o, stdin, stdout, stderr)
	}
	s := searcher{options: o, stdin: stdin, queryFile: stdin, stdout: stdout, stderr: stderr}
	if o.queries != "" && o.queries != "-" {
		f, err := os.Open(o.queries) // before a build, which may be long
		if err != nil {
			return err
		}
		defer f.Close()
		s.queryFile = f
	}
	if o.within != "" && o.within != "-" {
		if _, err := os.Stat(o.within); err != nil {
			return err
		}
	}
	if o.index != "" {
		s.engine, err = query.Open(o.index, o.open)
	} else {
		// A signal that is ignored, as under nohup, stays so.
		heeded := slices.DeleteFunc([]os.Signal{os.Interrupt, syscall.SIGHUP}, signal.Ignored)
		interruptible, stop := signal.NotifyContext(ctx, append(heeded, syscall.SIGTERM)...)
		defer stop()
		s.engine, err = openGraph(interruptible, o, stdin, stderr)
		if runtime.GOOS == "windows" {
			ctx = interruptible // the file stays until Close
		} else {
			stop() // the file is gone, so a signal may end the process at once
		}
	}
	if err != nil {
		return err
	}
	defer s.engine.Close()
	return s.answer(ctx)
}

// openGraph builds the temporary index of -g, and shows its progress.
func openGraph(ctx context.Context, o *options, stdin io.Reader, stderr io.Writer) (*query.Engine, error) {
	progress := cli.NewProgress(stderr, o.quiet || !cli.IsTerminal(stderr))
	defer progress.Close()
	options := query.GraphOptions{Options: o.open, Read: o.read}
	options.Build.NoClusters = o.serve.address == "" && !o.request.Clusters && o.request.Cluster == 0 && o.request.Scope != query.Cluster
	options.Read.Stdin, options.Read.Progress, options.Build.Progress = stdin, progress.Read, progress.Build

	patience, giveUp := context.WithCancel(context.WithoutCancel(ctx))
	defer giveUp()
	defer context.AfterFunc(ctx, func() { time.AfterFunc(cleanUpTime, giveUp) })()
	e, err := await.Result(patience, func() (*query.Engine, error) {
		e, err := query.OpenGraph(ctx, o.graphs, options)
		return e, cli.PointToPreview(err)
	})
	if err == nil && ctx.Err() != nil {
		return nil, errors.Join(ctx.Err(), e.Close())
	}
	return e, err
}
