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

const exportHelp = `Usage: cks-index export INDEX --what TABLE [--connectivity C] [--raw-csv]

Writes a table to standard output, as CSV with a header. The same graph always
gives the same bytes.

Tables:
  edges         source,target,support,trussness
  nodes         id,name,degree,trussness,community,mean_support,skew,bound
  communities   id,parent,k,key_k,size,key_members (separated by semicolons)
  tcp           node,source,target,weight: the links of each node's TCP forest

Joining nodes.community to communities.id gives the exact answer for every
node. Under triangle connectivity a node may have several rows; its key-members
are then those of its communities with the largest key_k.

Flags:
  --what TABLE       edges, nodes, communities or tcp
  --connectivity C   edge (default) or triangle, for nodes and communities
  --raw-csv          do not put an apostrophe before an id or name that a
                     spreadsheet would run as a formula

Examples:
  cks-index export graph.cks --what edges > trussness.csv
  cks-index export graph.cks --what nodes --connectivity triangle > nodes.csv
`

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
