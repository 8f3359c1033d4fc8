package main

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"text/tabwriter"

	"github.com/cks-graph/cks/bench/internal/groups"
	"github.com/cks-graph/cks/bench/internal/report"
	"github.com/cks-graph/cks/bench/internal/score"
	"github.com/cks-graph/cks/internal/program/cli"
	"github.com/cks-graph/cks/query"
	"github.com/cks-graph/cks/query/render"
)

const scoreHelp = `Grade another program's answers against an exact index.

Usage:
  go run ./bench score -i INDEX [--connectivity C] [--json | --each] ANSWERS...

ANSWERS has one JSON object a line, as cks-search --json prints. It may be
compressed with gzip, and - is standard input. Two fields are needed:

  {"query":["a"],"key_members":["b","c","d"]}

Ids are strings or numbers. For no answer give [] or "status":"no_community".
The means of precision, recall and F1 are given for each file and "method", over
all queries and over the local ones, whose key-members are not the top truss.
An answer is right if it has exactly the true key-members, and the true k, key_k
and community_size where it states them. Bad lines are listed, with no grades.

Example:
  cks-search -i graph.cks --all --method walk --json |
    go run ./bench score -i graph.cks -
`

func runScore(ctx context.Context, args []string, stdout, stderr io.Writer) error {
	var grader score.Grader
	flags := newFlags(scoreHelp, stdout)
	path := flags.StringP("index", "i", "", "the `INDEX` that holds the true answers")
	flags.StringVar((*string)(&grader.Connectivity), "connectivity", "", "grade under `C`, edge or triangle (default: as each line says, else edge)")
	asJSON := flags.Bool("json", false, "print the means as JSON lines, from 0 to 1")
	each := flags.Bool("each", false, "print each line's grade as CSV, in place of the means")
	if err := cli.Parse(flags, args); err != nil {
		return err
	}
	switch {
	case *path == "" || flags.NArg() == 0:
		return errors.New("name an index with -i, and at least one file of answers")
	case *asJSON && *each:
		return errors.New("use --json or --each, not both")
	}
	err := query.Request{Connectivity: grader.Connectivity}.Validate()
	if err != nil {
		return err
	}
	if grader.Engine, err = openExact(*path); err != nil {
		return err
	}
	defer grader.Engine.Close()
	var grades []score.Grade
	for _, file := range flags.Args() {
		more, fault := gradeFile(ctx, &grader, file)
		grades, err = append(grades, more...), errors.Join(err, fault)
	}
	if err != nil {
		return err
	}
	if i := slices.IndexFunc(grades, func(g score.Grade) bool { return g.Unknown > 0 }); i >= 0 {
		fmt.Fprintf(stderr, "warning: key-members that are not in the index count as wrong; the first is at %s:%d\n",
			render.Printable(grades[i].File), grades[i].Line)
	}
	if *each {
		_, err := stdout.Write(report.CSV(grades))
		return err
	}
	return printScores(stdout, score.Summarize(grades), *asJSON)
}

func gradeFile(ctx context.Context, grader *score.Grader, path string) ([]score.Grade, error) {
	if path == "-" {
		return grader.Read(ctx, "standard input", os.Stdin)
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", render.Printable(path), errors.Unwrap(err))
	}
	defer file.Close()
	return grader.Read(ctx, path, file)
}

func printJSONLines[T score.Summary | groups.Score](w io.Writer, rows []T) error {
	for _, row := range rows {
		if err := json.NewEncoder(w).Encode(row); err != nil {
			return err
		}
	}
	return nil
}

func printScores(w io.Writer, summaries []score.Summary, asJSON bool) error {
	if asJSON {
		return printJSONLines(w, summaries)
	}
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "file\tmethod\tconnectivity\tset\tqueries\tright\tprecision\trecall\tF1")
	for _, s := range summaries {
		fmt.Fprintf(table, "%s\t%s\t%s\t%s\t%d\t%d\t%.1f%%\t%.1f%%\t%.1f%%\n", render.Printable(s.File), render.Printable(cmp.Or(s.Method, "-")),
			s.Connectivity, s.Set, s.Queries, s.Right, 100*s.Precision, 100*s.Recall, 100*s.F1)
	}
	return table.Flush()
}
