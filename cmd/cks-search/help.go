package main

import (
	"fmt"
	"strings"

	"github.com/cks-graph/cks/internal/base/option"
	"github.com/cks-graph/cks/internal/program/cli"
)

func help() string { return helpStart + searchHelp() + helpEnd }

// searchHelp sets the options table in two columns.
func searchHelp() string {
	const margin, width = 20, 84
	var text strings.Builder
	for _, o := range option.OfferedIn(option.Flags) {
		if o.Section != "" {
			fmt.Fprintf(&text, "\n%s:\n", o.Section)
		}
		line := fmt.Sprintf("  %-*s", margin-2, o.Flag())
		for word := range strings.FieldsSeq(strings.ReplaceAll(o.Describe(), "`", "")) {
			if len(line)+len(word) >= width {
				fmt.Fprintln(&text, line)
				line = strings.Repeat(" ", margin)
			}
			line += " " + word
		}
		fmt.Fprintln(&text, line)
	}
	return text.String()
}

const helpStart = `cks-search finds the key-members of a node's community.

Usage:
  cks-search (-i INDEX | -g GRAPH) (NODE... | --queries FILE | --all | --top N) [flags]
  cks-search (-i INDEX | -g GRAPH) (--cluster ID | --peak N) [flags]
  cks-search (-i INDEX | -g GRAPH) --serve ADDR [flags]

In a k-truss, every edge is in at least k-2 triangles. The community of some
nodes is the connected k-truss that holds them all, with k as large as it can be.
Its key-members are the nodes of its densest part, which is a key_k-truss.
With --model core, read k-core for k-truss.

A NODE is an id or a display name. Several are one group query. Put -- before a
node that starts with a dash. A FILE or GRAPH of - is standard input.

Where to search:
  -i, --index INDEX  An index that cks-index built.
  -g, --graph GRAPH  A graph file or folder, indexed for this run only. Repeat it
                     for several files.
  --added FILE       Edges that arrived after the build. A node that is on one of
                     them is answered by a walk, or exactly under a scope.
`

const helpEnd = `  -q, --quiet        No progress or notes on standard error.
  --version          Print the version.
  --completion SHELL Print the completions for bash, zsh or fish.

` + serveHelp + `
Reading a graph, with -g:
` + cli.InputHelp + `
Exit status: 0 if every query was answered, 1 if some had no answer, 2 on an error.

Examples:
  cks-search -g docs/example.csv dormouse --explain
  cks-search -i friends.cks --top 5 --scope cluster
  cks-search -i friends.cks --clusters 2000
  cks-search -i friends.cks --scope circle --rank 2000
  cks-search -i friends.cks --connectivity triangle 2000 2005
  cks-search -i friends.cks --all --json > truth.jsonl
  cks-search -i friends.cks --output svg 2000 > answer.svg
  cks-search -i friends.cks --serve 8080
`
