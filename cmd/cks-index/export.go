package main

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/cks-graph/cks/cmd/cks-index/internal/export"
	"github.com/cks-graph/cks/internal/program/cli"
	"github.com/cks-graph/cks/query"
	"github.com/cks-graph/cks/store"
)

func runExport(c *call) error {
	var options export.Options
	connectivity := query.Edge
	c.flags.Var(cli.Choice(&options.Table, export.Edges, export.Nodes, export.Communities, export.TCP), "what", "")
	c.flags.Var(cli.Choice(&connectivity, query.Edge, query.Triangle), "connectivity", "")
	c.flags.Var(cli.Choice(&options.Format, export.CSV, export.Parquet), "output", "")
	c.flags.Var(cli.Int(&options.MinK, 2, math.MaxInt32), "min-k", "")
	c.flags.BoolVar(&options.Raw, "raw-csv", false, "")
	path, err := c.parseIndexPath()
	if err != nil {
		return err
	}
	switch {
	case options.Table == "":
		return c.usage("export needs --what edges, nodes, communities or tcp")
	case options.Format == export.Parquet && options.Raw:
		return c.usage("--raw-csv cannot go with --output parquet, whose text is always raw")
	case options.Format == export.Parquet && cli.IsTerminal(c.stdout):
		return c.usage("Parquet is binary: send it to a file, as in > %s.parquet", options.Table)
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
