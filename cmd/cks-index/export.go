package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/cks-graph/cks/cmd/cks-index/internal/export"
	"github.com/cks-graph/cks/internal/cli"
	"github.com/cks-graph/cks/query"
	"github.com/cks-graph/cks/store"
)

func runExport(c *call) error {
	var options export.Options
	connectivity := query.Edge
	c.flags.Var(cli.Choice(&options.Table, export.Edges, export.Nodes, export.Communities, export.TCP), "what", "")
	c.flags.Var(cli.Choice(&connectivity, query.Edge, query.Triangle), "connectivity", "")
	c.flags.BoolVar(&options.Raw, "raw-csv", false, "")
	path, err := c.parseIndexPath()
	if err != nil {
		return err
	}
	if options.Table == "" {
		return c.usage("export needs --what edges, nodes, communities or tcp")
	}
	options.Triangle = connectivity == query.Triangle
	r, err := store.Open(path)
	if err != nil {
		return err
	}
	defer r.Close()
	// Finding damage first spares a pipeline half a table.
	if err := r.VerifyChecksums(context.Background()); err != nil {
		return err
	}
	err = export.Write(c.stdout, r, options)
	if errors.Is(err, export.ErrNotExact) {
		return fmt.Errorf("%s: %w", path, err)
	}
	return err
}
