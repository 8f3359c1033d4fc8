// Bench generates graphs and measures the speed and accuracy of CKS on them.
//
// Usage:
//
//	go run ./bench COMMAND [flags] [arguments]
//
// "go run ./bench --help" lists the commands, and each has a --help of its own.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/pflag"
)

// A command writes its results to stdout, and progress and notes to stderr.
type command struct {
	name    string
	summary string
	run     func(ctx context.Context, args []string, stdout, stderr io.Writer) error
}

var commands = []command{
	{"generate", "write a seeded graph as an edge list", runGenerate},
	{"check", "prove a sample of an index's supports and trussness from its edge list", runCheck},
	{"speed", "time builds and queries, side by side with peers", runSpeed},
	{"cores", "model a build on many cores: serial shares and load balance", runCores},
	{"serve", "load the HTTP server with wrk, through swaps of its index", runServe},
	{"paper", "rerun the paper's whole evaluation: the next four in one report", paperCommand.run},
	{"accuracy", "compare the quality and latency of all methods", accuracyCommand.run},
	{"sweep", "vary the parameters of the paper's walk", sweepCommand.run},
	{"features", "model key-members by the walk's features", featuresCommand.run},
	{"closeness", "relate precision to the query's distance from the answer", closenessCommand.run},
	{"fallback", "grade and time the method walk on exact indexes", runFallback},
	{"score", "grade another program's answers against an index", runScore},
	{"groups", "score each scope, or other answers, against real groups", runGroups},
}

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // a second signal ends the process at once
	os.Exit(run(ctx, os.Args[1:], os.Stdout, os.Stderr))
}

// run runs the command that args name and returns the exit status.
func run(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	if len(args) == 0 {
		printUsage(stderr)
		return 2
	}
	name, args := args[0], args[1:]
	if name == "help" && len(args) > 0 {
		name, args = args[0], []string{"--help"}
	}
	if name == "help" || name == "--help" || name == "-h" {
		printUsage(stdout)
		return 0
	}
	for _, c := range commands {
		if c.name != name {
			continue
		}
		if err := c.run(ctx, args, stdout, stderr); err != nil && !errors.Is(err, pflag.ErrHelp) {
			fmt.Fprintf(stderr, "bench %s: %v\n", name, err)
			return 2
		}
		return 0
	}
	fmt.Fprintf(stderr, "bench: unknown command %q\n\n", name)
	printUsage(stderr)
	return 2
}

func printUsage(w io.Writer) {
	fmt.Fprint(w, `Generate graphs, and measure the speed and accuracy of CKS on them.

Usage:
  go run ./bench COMMAND [flags] [arguments]

Commands:
`)
	for _, c := range commands {
		fmt.Fprintf(w, "  %-10s %s\n", c.name, c.summary)
	}
	fmt.Fprint(w, `
"go run ./bench COMMAND --help" describes a command. Results go to standard
output and progress to standard error. The exit status is 0, or 2 on an error.
`)
}

// newFlags returns an empty flag set whose --help writes the given text, and
// then the flags, to stdout. A command returns the error of Parse as it is.
func newFlags(help string, stdout io.Writer) *pflag.FlagSet {
	flags := pflag.NewFlagSet("bench", pflag.ContinueOnError)
	flags.SortFlags = false
	flags.Usage = func() { fmt.Fprintf(stdout, "%s\nFlags:\n%s", help, flags.FlagUsagesWrapped(80)) }
	return flags
}
