package main

import (
	"context"
	"fmt"

	"github.com/cks-graph/cks/query/render"
	"github.com/cks-graph/cks/store"
)

// These commands only read, so a signal may simply end them.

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
