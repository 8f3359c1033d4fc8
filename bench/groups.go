package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"text/tabwriter"

	"github.com/spf13/pflag"

	"github.com/cks-graph/cks/bench/internal/groups"
	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/graphfile"
	"github.com/cks-graph/cks/internal/program/cli"
	"github.com/cks-graph/cks/internal/stored/indexfile"
	"github.com/cks-graph/cks/query"
	"github.com/cks-graph/cks/query/render"
)

const groupsHelp = `Score each scope, and other programs' answers and clusters, against real groups.

Usage:
  go run ./bench groups GRAPH GROUPS [flags]

GROUPS has the ids of one group on each line. A group's key-members are the nodes of
the highest truss of the subgraph that it induces. Key F1 is the best F1 between
an answer's key-members and those of a group that holds the query. Inside is the
largest share of the key-members that one such group holds. Both are means over
the queries, and no answer scores 0. Match is the mean, over the groups, of the best
F1 with one cluster. Times are of whole searches, on a warm index.

The queries are those of --queries, or else those of the first --answers, or
else random members of random groups. A file of answers has one JSON object a
line, with key-members or with a found set, whose key-members are then taken:

  {"query":["a"],"key_members":["b","c","d"]}
  {"query":["e"],"members":["e","f","g","h"]}

A file of clusters has the ids of one on each line. A query is answered within the
first that holds it.

Any file may be compressed with gzip. The graph is read with the input flags of
cks-index build, such as --format and --columns.

Example:
  go run ./bench groups mail.csv departments.txt --scope circle --answers lte.jsonl
`

type groupsOptions struct {
	read             graphfile.Options
	request          query.Request
	scopes, answers  []string
	clusters         []string
	queries          string
	sample, together int
	seed             uint64
	asJSON           bool
}

func runGroups(ctx context.Context, args []string, stdout, stderr io.Writer) error {
	var o groupsOptions
	flags := o.flags(stdout)
	if err := cli.Parse(flags, args); err != nil {
		return err
	}
	if err := o.check(flags); err != nil {
		return err
	}
	input, err := graphfile.Read(ctx, flags.Args()[:1], o.read)
	if err != nil {
		return err
	}
	for _, warning := range input.Warnings {
		fmt.Fprintln(stderr, "warning:", render.Printable(warning))
	}
	truth, err := groups.Read(flags.Arg(1), input.Graph, input.IDs)
	if err != nil {
		return err
	}
	if truth.Unknown > 0 {
		fmt.Fprintf(stderr, "warning: members of groups that are not in the graph, and are left out: %d\n", truth.Unknown)
	}
	answers := make([]groups.Answers, len(o.answers))
	for i, path := range o.answers {
		if answers[i], err = truth.ReadAnswers(ctx, path); err != nil {
			return err
		}
	}
	queries, err := o.chooseQueries(truth, answers)
	if err != nil {
		return err
	}
	scores, err := o.scoreScopes(ctx, input, truth, queries)
	if err != nil {
		return err
	}
	for i, path := range o.answers {
		score, err := truth.ScoreAnswers(ctx, queries, answers[i])
		if err != nil {
			return err
		}
		score.Method = path
		scores = append(scores, score)
	}
	return printGroupScores(stdout, scores, o.asJSON)
}

func (o *groupsOptions) flags(stdout io.Writer) *pflag.FlagSet {
	flags := newFlags(groupsHelp, stdout)
	flags.StringSliceVar(&o.scopes, "scope", []string{"graph", "ego", "circle", "cluster"}, "the `SCOPES` to score")
	flags.StringVar((*string)(&o.request.Connectivity), "connectivity", "edge", "search under `C`, edge or triangle")
	flags.IntVar(&o.request.MaxSize, "max-size", 0, "cap a circle at `N` nodes")
	flags.StringArrayVar(&o.answers, "answers", nil, "also score the answers in `FILE`; may be repeated")
	flags.StringArrayVar(&o.clusters, "clusters", nil, "also score the clusters in `FILE`; may be repeated")
	flags.StringVar(&o.queries, "queries", "", "read one query a line from `FILE`")
	flags.IntVar(&o.sample, "sample", 300, "draw `N` queries")
	flags.IntVar(&o.together, "together", 1, "draw `N` members of a group for each query")
	flags.Uint64Var(&o.seed, "seed", 1, "draw with the seed `S`")
	flags.BoolVar(&o.asJSON, "json", false, "print JSON lines")
	cli.InputFlags(flags, &o.read).VisitAll(func(f *pflag.Flag) { f.Hidden = true })
	return flags
}

func (o *groupsOptions) check(flags *pflag.FlagSet) error {
	switch {
	case flags.NArg() != 2:
		return errors.New("name a graph and a file of groups")
	case len(o.scopes) == 0 || slices.Contains(o.scopes, ""):
		return errors.New("--scope needs some of graph, ego, circle and cluster")
	case o.sample < 1 || o.together < 1:
		return errors.New("--sample and --together must be at least 1")
	case (o.queries != "" || o.answers != nil) && slices.ContainsFunc([]string{"sample", "together", "seed"}, flags.Changed):
		return errors.New("--sample, --together and --seed draw queries, so they cannot go with --queries or --answers")
	case o.request.MaxSize != 0 && !slices.Contains(o.scopes, string(query.Circle)):
		return errors.New("--max-size needs the scope circle")
	}
	for _, scope := range o.scopes {
		if err := o.under(scope).Validate(); err != nil {
			return err
		}
	}
	return nil
}

// under returns the settings of a search under a scope.
func (o *groupsOptions) under(scope string) query.Request {
	req := o.request
	if req.Scope = query.Scope(scope); req.Scope != query.Circle {
		req.MaxSize = 0
	}
	return req
}

func (o *groupsOptions) chooseQueries(truth *groups.Truth, answers []groups.Answers) ([]groups.Set, error) {
	switch {
	case o.queries != "":
		return truth.ReadQueries(o.queries)
	case len(answers) > 0:
		return answers[0].Queries, nil
	}
	queries := truth.Sample(o.sample, o.together, o.seed)
	if len(queries) == 0 {
		return nil, fmt.Errorf("no group has %d members", o.together)
	}
	return queries, nil
}

// scoreScopes builds a temporary index, and scores its answers under each scope, and
// within other programs' clusters.
func (o *groupsOptions) scoreScopes(ctx context.Context, input *graphfile.Input, truth *groups.Truth, queries []groups.Set) ([]groups.Score, error) {
	dir, err := os.MkdirTemp("", "cks-groups-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)
	// A build uses up its graph, and the truth still needs it.
	own := *input
	own.Graph = &graph.Graph{Offsets: slices.Clone(input.Graph.Offsets), Targets: slices.Clone(input.Graph.Targets)}
	path := filepath.Join(dir, "graph.cks")
	load := func(context.Context) (*graphfile.Input, error) { return &own, nil }
	if _, err := indexfile.Write(ctx, path, load, indexfile.Options{}); err != nil {
		return nil, err
	}
	engine, err := query.Open(path, query.Options{})
	if err != nil {
		return nil, err
	}
	defer engine.Close()
	scores := make([]groups.Score, len(o.scopes))
	for i, scope := range o.scopes {
		if scores[i], err = truth.ScoreEngine(ctx, queries, engine, o.under(scope)); err != nil {
			return nil, err
		}
		if scores[i].Method = scope; scope == string(query.Cluster) {
			stored, err := groups.StoredClusters(path)
			if err != nil {
				return nil, err
			}
			scores[i].Match = new(truth.Match(stored))
		}
	}
	for _, file := range o.clusters {
		clusters, err := truth.ReadClusters(file)
		if err != nil {
			return nil, err
		}
		score, err := truth.ScoreClusters(ctx, queries, clusters, engine, o.under(string(query.WholeGraph)))
		if err != nil {
			return nil, err
		}
		score.Method = file
		scores = append(scores, score)
	}
	return scores, nil
}

func printGroupScores(w io.Writer, scores []groups.Score, asJSON bool) error {
	if asJSON {
		return printJSONLines(w, scores)
	}
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "method\tqueries\tanswered\tkey F1\tinside\tmedian ms\tp99 ms\tmatch")
	for _, s := range scores {
		times, match := "-\t-", "-"
		if s.Match != nil {
			match = fmt.Sprintf("%.3f", *s.Match)
		}
		if s.P99MS > 0 {
			times = fmt.Sprintf("%.3f\t%.3f", s.MedianMS, s.P99MS)
		}
		fmt.Fprintf(table, "%s\t%d\t%d\t%.3f\t%.3f\t%s\t%s\n", render.Printable(s.Method), s.Queries, s.Answered, s.KeyF1, s.Inside, times, match)
	}
	return table.Flush()
}
