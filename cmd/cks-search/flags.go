package main

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/cks-graph/cks/index/graphfile"
	"github.com/cks-graph/cks/internal/base/decimal"
	"github.com/cks-graph/cks/internal/base/option"
	"github.com/cks-graph/cks/internal/program/cli"
	"github.com/cks-graph/cks/internal/program/complete"
	"github.com/cks-graph/cks/query"
	"github.com/cks-graph/cks/query/render"
)

// options holds a command line that makes sense.
type options struct {
	index  string
	graphs []string
	read   graphfile.Options
	open   query.Options
	serve  serveOptions

	quiet, version bool
	// completion is the script that --completion asks for.
	completion string

	// What the flags of the options table give.
	settings        option.Settings
	request         query.Request
	output          render.Options
	queries, within string
	warnings        []string
}

func (o *options) batch() bool { return o.settings.Get("all") != "" || o.queries != "" }

// parseArgs returns [pflag.ErrHelp] if the manual is wanted.
func parseArgs(args []string) (*options, error) {
	o := &options{}
	flags := cli.NewFlagSet(program)
	flags.VarP(pathFlag{&o.index}, "index", "i", "")
	flags.StringArrayVarP(&o.graphs, "graph", "g", nil, "")
	flags.Var(pathFlag{&o.open.AddedFile}, "added", "")
	flags.BoolVarP(&o.quiet, "quiet", "q", false, "")
	flags.BoolVar(&o.version, "version", false, "")
	var shell string
	flags.Var(cli.Choice(&shell, complete.Shells...), "completion", "")
	cli.OfferPaths(flags, "graph")
	inputFlags := cli.InputFlags(flags, &o.read)
	searchFlags := o.searchFlags()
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
	if shell != "" {
		var err error
		o.completion, err = complete.Script(shell, program, []complete.Command{{Flags: flags, Help: help()}})
		return o, err
	}
	o.request.Nodes, o.queries, o.within = flags.Args(), o.settings.Get("queries"), o.settings.Get("within")
	searchFlag := cli.FirstGiven(searchFlags)
	if least := inputFlags.Lookup("min-weight"); least.Changed && o.index != "" { // -g drops the light edges as it reads
		least.Changed, searchFlag = false, "--min-weight"
		o.settings = append(o.settings, option.Setting{Option: option.Named(least.Name), Text: decimal.Text(*o.read.MinWeight)})
	}
	if err := o.checkSource(cli.FirstGiven(inputFlags)); err != nil {
		return nil, err
	}
	if flags.Changed("serve") {
		return o, o.checkServe(searchFlag)
	}
	if name := cli.FirstGiven(serveFlags); name != "" {
		return nil, fmt.Errorf("%s needs --serve", name)
	}
	return o, o.makeSearch()
}

// searchFlags returns the flags that shape queries and their output.
func (o *options) searchFlags() *pflag.FlagSet {
	flags := cli.NewFlagSet(program)
	for _, row := range option.OfferedIn(option.Flags) {
		file := pathFlag{new("")}
		set := func(text string) error {
			if row.Kind == option.File {
				if err := file.Set(text); err != nil {
					return err
				}
			}
			return o.settings.Set(row, text, false)
		}
		switch {
		case row.Kind == option.Switch:
			flags.BoolFunc(row.Name, "", set)
		case row.Name == "n":
			flags.FuncP(row.Name, row.Name, "", set)
		default:
			flags.Func(row.Name, "", set)
		}
		if cli.Offer(flags, row.Name, row.Choices...); row.Kind == option.File {
			cli.OfferPaths(flags, row.Name)
		}
	}
	return flags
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
	case count("-", slices.Concat(o.graphs, []string{o.queries, o.within, o.open.AddedFile, o.read.NamesFile, o.read.NodesFile})...) > 1:
		return errors.New("only one file can be standard input")
	}
	return nil
}

var (
	requestFields = option.FieldsOf[query.Request]()
	outputFields  = option.FieldsOf[render.Options]()
)

// makeSearch checks the settings, and makes the request and the output from them.
func (o *options) makeSearch() (err error) {
	requestFields.Write(&o.request, o.settings)
	outputFields.Write(&o.output, o.settings)
	format, json := o.output.Format, o.settings.Get("json") != ""
	switch sources := count(true, len(o.request.Nodes) > 0, o.queries != "", o.settings.Get("all") != "", o.request.Top > 0, o.request.Peak > 0); {
	case sources == 0 && o.request.Cluster == 0:
		return errors.New("give a NODE to search for, or --queries FILE, or --all, or --top N, or --cluster ID")
	case sources > 1:
		return errors.New("give only one of NODE, --queries, --all, --top and --peak")
	case json && cmp.Or(format, render.JSON) != render.JSON:
		return fmt.Errorf("--json contradicts --output %s", format)
	case json:
		format = render.JSON
	}
	if o.warnings, err = o.settings.Check(); err != nil {
		return err
	}
	o.output.Format, o.output.OneLine = cmp.Or(format, render.Text), o.batch()
	o.request.Classes = o.output.Format == render.Text && len(o.request.Nodes) > 0
	return nil
}

func count[T comparable](wanted T, values ...T) (n int) {
	for _, value := range values {
		if value == wanted {
			n++
		}
	}
	return n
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
