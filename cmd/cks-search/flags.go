package main

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/cks-graph/cks/index/graphfile"
	"github.com/cks-graph/cks/internal/program/cli"
	"github.com/cks-graph/cks/query"
	"github.com/cks-graph/cks/query/render"
)

// options holds a command line that makes sense.
type options struct {
	index   string
	graphs  []string
	read    graphfile.Options
	open    query.Options
	queries string
	all     bool
	top     int
	within  string
	request query.Request
	output  render.Options
	serve   serveOptions

	quiet, version bool
}

func (o *options) batch() bool { return o.all || o.queries != "" }

// parseArgs returns [pflag.ErrHelp] if the manual is wanted.
func parseArgs(args []string) (*options, error) {
	o := &options{output: render.Options{Format: render.Text}}
	flags := cli.NewFlagSet(program)
	flags.VarP(pathFlag{&o.index}, "index", "i", "")
	flags.StringArrayVarP(&o.graphs, "graph", "g", nil, "")
	flags.Var(pathFlag{&o.open.AddedFile}, "added", "")
	flags.BoolVarP(&o.quiet, "quiet", "q", false, "")
	flags.BoolVar(&o.version, "version", false, "")
	inputFlags := cli.InputFlags(flags, &o.read)
	searchFlags, finish := o.searchFlags()
	flags.AddFlagSet(searchFlags)
	flags.StringVar(&o.serve.address, "serve", "", "")
	serveFlags := o.serve.flags()
	flags.AddFlagSet(serveFlags)

	if err := cli.Parse(flags, args); err != nil {
		return nil, withHint(err)
	}
	if o.version {
		return o, nil
	}
	o.request.Nodes = flags.Args()
	if err := o.checkSource(firstGiven(inputFlags)); err != nil {
		return nil, err
	}
	if flags.Changed("serve") {
		return o, o.checkServe(firstGiven(searchFlags))
	}
	if name := firstGiven(serveFlags); name != "" {
		return nil, fmt.Errorf("%s needs --serve", name)
	}
	if err := finish(); err != nil {
		return nil, err
	}
	return o, o.checkSearch()
}

// searchFlags returns the flags that shape queries and their output, and a
// function that completes o once they have been parsed.
func (o *options) searchFlags() (flags *pflag.FlagSet, finish func() error) {
	var iterations, refine int
	var alpha float64
	flags, req := cli.NewFlagSet(program), &o.request
	flags.Var(pathFlag{&o.queries}, "queries", "")
	flags.BoolVar(&o.all, "all", false, "")
	flags.Var(cli.Int(&o.top, 1, math.MaxInt32), "top", "")
	flags.Var(cli.Choice(&req.Scope, query.WholeGraph, query.Ego, query.Circle), "scope", "")
	flags.Var(cli.Int(&req.MaxSize, 1, math.MaxInt32), "max-size", "")
	flags.Var(pathFlag{&o.within}, "within", "")
	flags.Var(cli.Int(&req.K, 2, math.MaxInt32), "k", "")
	flags.BoolVar(&req.Levels, "levels", false, "")
	flags.BoolVar(&req.Rank, "rank", false, "")
	flags.StringVar((*string)(&req.Connectivity), "connectivity", "", "")
	flags.StringVar((*string)(&req.Method), "method", "", "")
	flags.VarP(cli.Int(&req.N, 1, math.MaxInt32), "n", "n", "")
	flags.Var(cli.Int(&req.Hops, 1, math.MaxInt32), "hops", "")
	flags.Var(cli.Int(&iterations, 0, math.MaxInt32), "iterations", "")
	flags.Var(cli.Float(&alpha, 0, 2), "alpha", "")
	flags.Var(cli.Int(&refine, 0, math.MaxInt32), "refine", "")
	flags.BoolVar(&req.Community, "community", false, "")
	flags.BoolVar(&req.Explain, "explain", false, "")
	flags.Var(cli.Choice(&o.output.Format, render.Text, render.JSON, render.CSV, render.GraphML, render.SVG, render.Edges), "output", "")
	flags.BoolVar(&o.output.RawCSV, "raw-csv", false, "")
	json := flags.Bool("json", false, "")

	return flags, func() error {
		if flags.Changed("iterations") {
			req.Iterations = &iterations
		}
		if flags.Changed("alpha") {
			req.Alpha = &alpha
		}
		if flags.Changed("refine") {
			req.Refine = &refine
		}
		if *json {
			if flags.Changed("output") && o.output.Format != render.JSON {
				return fmt.Errorf("--json contradicts --output %s", o.output.Format)
			}
			o.output.Format = render.JSON
		}
		if o.within != "" {
			req.Within = new(query.NodeSet) // until there is an engine to make it
		}
		o.output.OneLine = o.batch()
		req.Classes = o.output.Format == render.Text && len(req.Nodes) > 0
		return o.output.Fit(req)
	}
}

// checkSource checks where the graph comes from. inputFlag is one of the flags
// for reading a graph, if any was given.
func (o *options) checkSource(inputFlag string) error {
	switch {
	case o.index == "" && len(o.graphs) == 0:
		return errors.New("give an index with -i INDEX, or a graph file with -g GRAPH")
	case o.index != "" && len(o.graphs) > 0:
		return errors.New("give -i or -g, not both")
	case o.index == "-":
		return errors.New("an index must be a file, not standard input")
	case o.index != "" && inputFlag != "":
		return fmt.Errorf("%s says how to read a graph, so it goes with -g or with cks-index build, not with -i", inputFlag)
	case count("-", slices.Concat(o.graphs, []string{o.queries, o.within, o.open.AddedFile, o.read.NamesFile})...) > 1:
		return errors.New("only one file can be standard input")
	}
	return nil
}

func (o *options) checkSearch() error {
	format := o.output.Format
	switch sources := count(true, len(o.request.Nodes) > 0, o.queries != "", o.all, o.top > 0); {
	case sources == 0:
		return errors.New("give a NODE to search for, or --queries FILE, or --all, or --top N")
	case sources > 1:
		return errors.New("give only one of NODE, --queries, --all and --top")
	case format.Single() && len(o.request.Nodes) == 0:
		return fmt.Errorf("--output %s shows one answer, so it cannot go with --queries, --all or --top", format)
	case format.Draws() && o.request.Community:
		return fmt.Errorf("--output %s shows a sample of the community, so it cannot go with --community", format)
	case o.output.RawCSV && format != render.CSV && format != render.Edges:
		return errors.New("--raw-csv needs --output csv or edges")
	case o.top > 0:
		return o.request.ValidateTop()
	}
	return o.request.Validate()
}

func count[T comparable](wanted T, values ...T) (n int) {
	for _, value := range values {
		if value == wanted {
			n++
		}
	}
	return n
}

// firstGiven returns the first of a set's flags that the command line had, or "".
func firstGiven(flags *pflag.FlagSet) (name string) {
	flags.VisitAll(func(flag *pflag.Flag) {
		if flag.Changed && name == "" {
			name = "--" + flag.Name
		}
	})
	return name
}

// withHint helps with a node such as -5, which reads as a flag.
func withHint(err error) error {
	if unknown, ok := errors.AsType[*pflag.NotExistError](err); ok && unknown.GetSpecifiedShortnames() != "" {
		return fmt.Errorf("%w (put -- before a node that starts with a dash)", err)
	}
	return err
}

// pathFlag is a flag that names one file. It refuses an empty name, as from an
// unset shell variable, and a second one, which would silently replace the first.
type pathFlag struct{ path *string }

func (f pathFlag) Type() string   { return "file" }
func (f pathFlag) String() string { return *f.path }

func (f pathFlag) Set(path string) error {
	switch {
	case strings.TrimSpace(path) == "":
		return errors.New("want the name of a file")
	case *f.path != "":
		return errors.New("it can be given only once")
	}
	*f.path = path
	return nil
}
