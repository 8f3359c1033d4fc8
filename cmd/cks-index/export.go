package main

import (
	"context"
	"fmt"
	"math"

	"github.com/cks-graph/cks/cmd/cks-index/internal/export"
	"github.com/cks-graph/cks/index"
	"github.com/cks-graph/cks/internal/program/cli"
	"github.com/cks-graph/cks/internal/stored/model"
	"github.com/cks-graph/cks/store"
)

func runExport(c *call) error {
	var options export.Options
	var choice modelChoice
	choice.addFlags(c)
	c.flags.Var(cli.Choice(&options.Table, export.Edges, export.Nodes, export.Communities, export.TCP, export.Clusters), "what", "")
	c.flags.Var(cli.Choice(&options.Format, export.CSV, export.Parquet), "output", "")
	c.flags.Var(cli.Int(&options.MinK, 1, math.MaxInt32), "min-k", "")
	c.flags.BoolVar(&options.Raw, "raw-csv", false, "")
	path, err := c.parseIndexPath()
	if err != nil {
		return err
	}
	switch options.Model, err = choice.choose(c); {
	case err != nil:
		return err
	case options.Table == export.TCP && options.Model == model.Core:
		return c.usage("a TCP forest is of trusses, so --what tcp cannot go with --model core")
	case options.MinK == 1 && options.Model != model.Core:
		return c.usage("--min-k must be at least 2, or 1 under --model core")
	case options.Table == "":
		return c.usage("export needs --what edges, nodes, communities, tcp or clusters")
	case options.Format == export.Parquet && options.Raw:
		return c.usage("--raw-csv cannot go with --output parquet, whose text is always raw")
	case options.Format == export.Parquet && cli.IsTerminal(c.stdout):
		return c.usage("Parquet is binary: send it to a file, as in > %s.parquet", options.Table)
	}
	r, err := store.Open(path)
	if err != nil {
		return err
	}
	defer r.Close()
	if err := needClusters(r, path); err != nil && options.Table == export.Clusters {
		return err
	}
	if options.NeedsModel() {
		if err := needModel(r, path, options.Model); err != nil {
			return err
		}
	} else if err := needModel(r, path, model.Core); err != nil && options.Table == export.Nodes && r.Info().Level == index.Exact {
		cli.Report(c.stderr, program, fmt.Errorf("warning: %w", err))
	}
	// Finding damage first spares a pipeline half a table.
	if err := r.VerifyChecksums(context.Background()); err != nil {
		return err
	}
	return export.Write(c.stdout, r, options)
}
