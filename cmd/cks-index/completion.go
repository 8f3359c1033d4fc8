package main

import (
	"io"
	"maps"
	"regexp"
	"slices"

	"github.com/cks-graph/cks/internal/program/complete"
)

const completionHelp = `Usage: cks-index completion bash|zsh|fish

Prints the script by which a shell completes the commands and flags of cks-index.

Examples:
  source <(cks-index completion bash)
  cks-index completion fish > ~/.config/fish/completions/cks-index.fish
`

func runCompletion(c *call) error {
	args, err := c.parse()
	if err != nil {
		return err
	} else if len(args) != 1 {
		return c.usage("completion takes the name of one shell: bash, zsh or fish")
	}
	var all []complete.Command
	for _, name := range slices.Sorted(maps.Keys(commands())) {
		command, probe := commands()[name], newCall(name, []string{"--help"}, io.Discard, io.Discard)
		_ = command.run(probe) // which defines the flags, and stops at --help
		own := complete.Command{Name: name, Flags: probe.flags, Help: command.help, Files: name != c.name}
		if own.Summary = regexp.MustCompile(`(?m)^  cks-index ` + name + ` .*  (.*)$`).FindStringSubmatch(mainHelp)[1]; !own.Files {
			own.Words = complete.Shells
		}
		all = append(all, own)
	}
	script, err := complete.Script(args[0], program, all)
	if err == nil {
		_, err = io.WriteString(c.stdout, script)
	}
	return err
}
