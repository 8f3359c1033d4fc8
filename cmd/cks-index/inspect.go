package main

import (
	"context"
	"fmt"

	"github.com/cks-graph/cks/query/render"
	"github.com/cks-graph/cks/store"
)

// These commands only read, so a signal may simply end them.

const infoHelp = `Usage: cks-index info INDEX [--json]

Shows an index's counts and level, and when, by which version and from which
files (with their SHA-256 digests) it was built. It reads only the manifest;
verify checks the rest.

Flags:
  --json   print one JSON object, which also counts the edges of each trussness

Example:
  cks-index info graph.cks --json | jq .edges
`

func runInfo(c *call) error {
	asJSON := c.flags.Bool("json", false, "")
	path, err := c.parseIndexPath()
	if err != nil {
		return err
	}
	r, err := store.Open(path)
	if err != nil {
		return err
	}
	defer r.Close()
	if *asJSON {
		return printJSON(c.stdout, r.Info())
	}
	return printInfo(c.stdout, path, r.Info())
}

const verifyHelp = `Usage: cks-index verify INDEX [--quiet]

Checks every checksum in an index, and that its arrays agree with each other.
The exit status is 0 if the file is sound, and 2 if not.

Flags:
  -q, --quiet   print nothing if the file is sound

Example:
  cks-index verify incoming.cks && mv incoming.cks graph.cks
`

func runVerify(c *call) error {
	quiet := c.flags.BoolP("quiet", "q", false, "")
	path, err := c.parseIndexPath()
	if err != nil {
		return err
	}
	r, err := store.Open(path)
	if err != nil {
		return err
	}
	defer r.Close()
	if err := r.Verify(context.Background()); err != nil || *quiet {
		return err
	}
	info := r.Info()
	_, err = fmt.Fprintf(c.stdout, "%s: ok (%s, %s, build %s)\n",
		render.Printable(path), count(info.Nodes, "node"), count(info.Edges, "edge"), info.BuildID)
	return err
}
