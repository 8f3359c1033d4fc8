// Package complete writes a program's completions for bash, zsh and fish. They come from its
// sets of flags and its help, and so cannot fall behind those.
package complete

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/spf13/pflag"

	"github.com/cks-graph/cks/internal/program/cli"
)

// Command is a program, or one of its subcommands.
type Command struct {
	// Name is "" for the program itself.
	Name, Summary string
	Flags         *pflag.FlagSet
	// Help has a line for each flag, whose start describes it.
	Help string
	// Files says that its arguments are paths, and Words holds them if they are few.
	Files bool
	Words []string
}

// Shells holds those that [Script] knows.
var Shells = []string{"bash", "zsh", "fish"}

// Script returns the completions of a program that is one command, or that has several.
func Script(shell, program string, commands []Command) (string, error) {
	write := map[string]func(string, []Command) string{"bash": bash, "zsh": zsh, "fish": fish}[shell]
	if write == nil {
		return "", fmt.Errorf("completions are for bash, zsh or fish, not %q", shell)
	}
	return write(program, commands), nil
}

type flag struct {
	long, short, summary string
	// hasValue is false of a switch. The value is a path, one of some words, or else free.
	hasValue, isPath bool
	words            string
}

func (f flag) spellings() []string {
	switch f.short {
	case "":
		return []string{"--" + f.long}
	case f.long:
		return []string{"-" + f.short}
	}
	return []string{"--" + f.long, "-" + f.short}
}

func (c Command) flags() []flag {
	all := []flag{{long: "help", summary: "show the manual"}}
	c.Flags.VisitAll(func(f *pflag.Flag) {
		words, isPath := cli.ValuesOf(f)
		all = append(all, flag{f.Name, f.Shorthand, c.describe(f.Name), f.NoOptDefVal == "", isPath, strings.Join(words, " ")})
	})
	return all
}

// describe returns the first clause of a flag's help, without what a shell would take for its own.
func (c Command) describe(name string) string {
	entry := regexp.MustCompile(`(?m)^  (?:-\w, )?--?` + name + `(?: [A-Z,]+)? +(.*(?:\n {10,}.*)*)`).FindStringSubmatch(c.Help)
	if entry == nil {
		return ""
	}
	clause := regexp.MustCompile(`[.;:]( |$)| \(|, such as`).Split(strings.ReplaceAll(strings.Join(strings.Fields(entry[1]), " "), " (default)", ""), 2)[0]
	return strings.NewReplacer("'", "’", "[", "(", "]", ")", `\`, "", ":", " ").Replace(clause)
}
