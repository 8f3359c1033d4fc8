package main

import (
	"context"
	"io"
	"slices"
	"time"

	"github.com/cks-graph/cks/cmd/cks-index/internal/diff"
	"github.com/cks-graph/cks/internal/program/cli"
	"github.com/cks-graph/cks/internal/stored/model"
	"github.com/cks-graph/cks/store"
)

const diffHelp = `Usage: cks-index diff OLD NEW [--json | --what W] [flags]

Says what changed between two indexes, whose nodes are matched by id. A peak is
a class that holds no class of a higher level; an old and a new one are paired
if they share more than half of the smaller, the likest first.

Flags:
  --json             print the counts as one JSON object
  --what W           list as CSV, in place of the counts:
                       nodes     in both, whose key-members changed
                       groups    peaks that appeared, went, grew, shrank or
                                 changed, with who joined and who left
                       clusters  the same, and those that split or merged, and
                                 how their key-members changed
                       edges     in both, whose trussness, or coreness, changed
  --all              with nodes or edges, list those in only one index too
  --model M          truss (default) or core
  --connectivity C   edge (default) or triangle
  --raw-csv          do not guard cells that a spreadsheet would run as formulas

The exit status is 0 whether or not anything changed.

Examples:
  cks-index diff yesterday.cks graph.cks
  cks-index diff yesterday.cks graph.cks --what groups --connectivity triangle
`

// diffReport is what diff --json prints.
type diffReport struct {
	diff.Summary
	modelChoice
	OldBuildID string `json:"old_build_id"`
	NewBuildID string `json:"new_build_id"`
}

func runDiff(c *call) error {
	var options diff.Options
	var report diffReport
	report.addFlags(c)
	asJSON := c.flags.Bool("json", false, "")
	c.flags.Var(cli.Choice(&options.Table, diff.Nodes, diff.Groups, diff.Edges, diff.OfClusters), "what", "")
	c.flags.BoolVar(&options.All, "all", false, "")
	c.flags.BoolVar(&options.Raw, "raw-csv", false, "")
	paths, err := c.parse()
	switch {
	case err != nil:
		return err
	case len(paths) != 2:
		return c.usage("diff takes two index files, the old and the new, and was given %d", len(paths))
	case slices.Contains(paths, "-"):
		return c.usage("an index must be a file, not standard input")
	case *asJSON && options.Table != "":
		return c.usage("--what lists CSV and --json prints counts; give one of them")
	case options.Raw && options.Table == "":
		return c.usage("--raw-csv needs --what")
	case options.All && options.Table != diff.Nodes && options.Table != diff.Edges:
		return c.usage("--all needs --what nodes or --what edges")
	}
	chosen, err := report.choose(c)
	if err != nil {
		return err
	}
	ctx, stop := context.WithCancel(context.Background())
	defer stop()
	var readers [2]*store.Reader
	for i, path := range paths {
		if readers[i], err = store.Open(path); err != nil {
			return err
		}
		defer readers[i].Close()
		if err := needModel(readers[i], path, chosen); err != nil && (options.Table != "" || chosen == model.Core) {
			return err
		}
		if err := needClusters(readers[i], path); err != nil && options.Table == diff.OfClusters {
			return err
		}
		go keepEvicting(ctx, readers[i])
		// Damage that showed later could not be laid to one of the two files.
		if err := readers[i].VerifyChecksums(ctx); err != nil {
			return err
		}
	}
	pair := diff.Pair{Old: readers[0], New: readers[1], Model: chosen}
	if options.Table != "" {
		return pair.Write(c.stdout, options)
	}
	if report.Summary, err = pair.Summarize(); err != nil {
		return err
	}
	if *asJSON {
		report.OldBuildID, report.NewBuildID = pair.Old.Info().BuildID, pair.New.Info().BuildID
		return printJSON(c.stdout, report)
	}
	return printDiff(c.stdout, paths, &report)
}

// keepEvicting stops a pass over a mapped file from ending with all of it resident.
func keepEvicting(ctx context.Context, r *store.Reader) {
	const period = 10 * time.Millisecond // in which a pass reads about 10 MB
	for ticks := time.Tick(period); ctx.Err() == nil; <-ticks {
		r.Evict()
	}
}

func printDiff(out io.Writer, paths []string, r *diffReport) error {
	var s sheet
	s.title("From %s to %s, under %s connectivity", paths[0], paths[1], r.Connectivity)
	s.line("nodes", "%s added, %s removed", grouped(r.NodesAdded), grouped(r.NodesRemoved))
	s.line("edges", "%s added, %s removed", grouped(r.EdgesAdded), grouped(r.EdgesRemoved))
	if r.WeightsChanged != nil {
		s.line("weights", "those of %s changed", count(*r.WeightsChanged, "edge"))
	}
	if r.Answers == nil {
		s.line("level", "bounds: trussness and key-members cannot be compared")
		return s.print(out)
	}
	s.line("changed", "the trussness of %s, the key-members of %s", count(r.TrussnessChanged, "edge"), count(r.KeyMembersChanged, "node"))
	if r.CorenessChanged != nil {
		s.line("cores", "the coreness of %s changed; key-members and peaks are those of the k-cores", count(*r.CorenessChanged, "node"))
	}
	s.line("peaks", "%s appeared, %s went, %s grew, %s shrank, %s changed otherwise, %s stayed", grouped(r.PeaksAppeared),
		grouped(r.PeaksWent), grouped(r.PeaksGrew), grouped(r.PeaksShrank), grouped(r.PeaksChanged), grouped(r.PeaksUnchanged))
	if r.Clusters != nil {
		s.line("clusters", "%s appeared, %s went, %s split, %s came of mergers, %s gained or lost members, %s kept theirs", grouped(r.ClustersAppeared),
			grouped(r.ClustersWent), grouped(r.ClustersSplit), grouped(r.ClustersMerged), grouped(r.ClustersChanged), grouped(r.ClustersUnchanged))
	}
	return s.print(out)
}
