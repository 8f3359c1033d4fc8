// Command cks-index builds, updates, compares, checks and exports the index that
// cks-search answers from. Run it with --help for the manual.
package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/spf13/pflag"

	"github.com/cks-graph/cks/internal/program/cli"
)

const (
	program   = "cks-index"
	exitError = 2
)

// command is one subcommand. Its run function defines flags and calls parse.
type command struct {
	help string
	run  func(c *call) error
}

func commands() map[string]command {
	return map[string]command{
		"build":      {buildHelp, runBuild},
		"preview":    {previewHelp, runPreview},
		"update":     {updateHelp, runUpdate},
		"diff":       {diffHelp, runDiff},
		"info":       {infoHelp, runInfo},
		"verify":     {verifyHelp, runVerify},
		"export":     {exportHelp, runExport},
		"completion": {completionHelp, runCompletion},
	}
}

// call is one run of a subcommand.
type call struct {
	name           string
	args           []string
	flags          *pflag.FlagSet
	stdout, stderr io.Writer
}

func newCall(name string, args []string, stdout, stderr io.Writer) *call {
	return &call{name: name, args: args, flags: cli.NewFlagSet(name), stdout: stdout, stderr: stderr}
}

// errVersion is to --version what pflag.ErrHelp is to --help.
var errVersion = errors.New("version requested")

func main() {
	if err := run(os.Args[1:], cli.Output(os.Stdout), os.Stderr); err != nil {
		cli.Report(os.Stderr, program, err)
		os.Exit(exitError)
	}
}

func run(args []string, stdout, stderr io.Writer) error {
	if len(args) == 0 {
		fmt.Fprint(stderr, mainHelp+"\n")
		return errors.New("no command given")
	}
	name, args := args[0], args[1:]
	if name == "help" && len(args) > 0 {
		name, args = args[0], []string{"--help"}
	}
	help := mainHelp
	var err error
	switch command, known := commands()[name]; {
	case known:
		help = command.help
		err = command.run(newCall(name, args, stdout, stderr))
	case name == "help" || name == "--help" || name == "-h":
		err = pflag.ErrHelp
	case name == "version" || name == "--version":
		err = errVersion
	default:
		return fmt.Errorf("%q is not a command: start with build, preview, update, diff, info, verify or export (see %s --help)", name, program)
	}
	switch {
	case errors.Is(err, pflag.ErrHelp):
		_, err = fmt.Fprint(stdout, help)
	case errors.Is(err, errVersion):
		_, err = fmt.Fprintln(stdout, cli.Version(program))
	}
	return err
}

// usage returns an error about how the command was called.
func (c *call) usage(format string, args ...any) error {
	return fmt.Errorf("%s (see %s %s --help)", fmt.Sprintf(format, args...), program, c.name)
}

// parse sets the flags and returns the other arguments.
func (c *call) parse() ([]string, error) {
	version := c.flags.Bool("version", false, "")
	switch err := cli.Parse(c.flags, c.args); {
	case errors.Is(err, pflag.ErrHelp):
		return nil, err
	case err != nil:
		return nil, c.usage("%v", err)
	case *version:
		return nil, errVersion
	}
	return c.flags.Args(), nil
}

// parseIndexPath is parse for a command whose one argument is an index.
func (c *call) parseIndexPath() (string, error) {
	args, err := c.parse()
	switch {
	case err != nil:
		return "", err
	case len(args) == 0:
		return "", c.usage("%s needs an index file", c.name)
	case len(args) > 1:
		return "", c.usage("%s takes one index file, and was given %s", c.name, strings.Join(args, ", "))
	case args[0] == "-":
		return "", c.usage("an index must be a file, not standard input")
	}
	return args[0], nil
}
