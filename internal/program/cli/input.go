package cli

import (
	"encoding/csv"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/graphfile"
	"github.com/cks-graph/cks/internal/base/ceiling"
)

// InputHelp describes the flags of [InputFlags], for a manual.
const InputHelp = `  --format F         auto (default), edgelist, adjlist, columns, matrix, mtx,
                     metis, dimacs, pajek, gml, graphml, gexf, parquet, xlsx,
                     json, dot, gdf, dl, sif, tgf, lgl or tve
  --header H         whether a table's first row is a header: auto, yes or no
  --columns A,B      a table's two endpoint columns, by name or number from 1
  --separator S      tab, space, comma, semicolon or one character
  --encoding E       the text encoding, such as utf-16le or windows-1251
  --sheet NAME       the sheet of a workbook that holds the edges
  --project COLUMN   for two-mode data: join this column's values where they
                     share a value of the other
  --max-shared N     with --project, leave out what more than N nodes share
  --keep CONDITION   keep only the rows that meet it, such as kind=call or
                     'time>=2024-03-01'; may be repeated
  --weight COLUMN    the column of weights, if it is not named as one; or none
  --repeats R        a pair's weight is the max (default) or the sum of its
                     rows' weights, or their count
  --min-weight W     drop edges lighter than W, and keep their nodes
  --nodes FILE       a table of ids and the nodes' attributes
  --names FILE       a table of ids and display names
  --skip-bad-lines   count lines that hold no valid edge, and go on
`

// InputFlags adds the flags that say how to read a graph, which set options.
// It returns them as a set of their own, for a command that must know whether
// any was given.
func InputFlags(flags *pflag.FlagSet, options *graphfile.Options) *pflag.FlagSet {
	own := NewFlagSet("input")
	own.StringVar((*string)(&options.Format), "format", "", "")
	own.StringVar((*string)(&options.Header), "header", "", "")
	own.Var(&value{kind: "string", parse: func(text string) (err error) {
		options.Columns, err = parseColumns(text)
		return err
	}}, "columns", "")
	own.StringVar(&options.Separator, "separator", "", "")
	own.StringVar(&options.Encoding, "encoding", "", "")
	own.StringVar(&options.Sheet, "sheet", "", "")
	own.StringVar(&options.Project, "project", "", "")
	own.Var(&value{kind: "int", parse: func(text string) (err error) {
		if options.MaxShared, err = strconv.Atoi(text); err != nil || options.MaxShared < 2 {
			return errors.New("want a whole number, 2 or more")
		}
		return nil
	}}, "max-shared", "")
	own.Var(&value{kind: "float", parse: func(text string) error {
		weight, err := strconv.ParseFloat(text, 64)
		if err != nil || math.IsNaN(weight) {
			return errors.New("want a number, such as 0.5")
		}
		options.MinWeight = &weight
		return nil
	}}, "min-weight", "")
	own.StringVar(&options.Weight, "weight", "", "")
	own.StringVar((*string)(&options.Repeats), "repeats", "", "")
	own.StringArrayVar(&options.Keep, "keep", nil, "")
	own.Var(&value{kind: "file", parse: func(path string) error {
		if path == "" || options.NodesFile != "" {
			return errors.New("want the name of one file")
		}
		options.NodesFile = path
		return nil
	}}, "nodes", "")
	own.StringVar(&options.NamesFile, "names", "", "")
	own.BoolVar(&options.SkipBadLines, "skip-bad-lines", false, "")
	Offer(own, "format", graphfile.Formats()...)
	Offer(own, "header", graphfile.HeaderAuto, graphfile.HeaderYes, graphfile.HeaderNo)
	Offer(own, "separator", "tab", "space", "comma", "semicolon", "pipe")
	Offer(own, "repeats", graph.Max, graph.Sum, graph.Count)
	OfferPaths(own, "names")
	flags.AddFlagSet(own)
	return own
}

// PointToPreview adds to a reader's refusal the command that shows what the reader saw.
// A refusal is an error that advises a flag, or that names a line or a row.
func PointToPreview(err error) error {
	if err == nil || errors.As(err, new(*ceiling.Error)) || !slices.ContainsFunc([]string{" give ", ": line ", ": row "}, func(sign string) bool { return strings.Contains(err.Error(), sign) }) {
		return err
	}
	return fmt.Errorf("%w (see cks-index preview)", err)
}

// parseColumns reads a CSV record, so that a name may hold a comma.
func parseColumns(text string) ([]string, error) {
	reader := csv.NewReader(strings.NewReader(text))
	reader.TrimLeadingSpace = true
	columns, err := reader.Read()
	if err != nil || len(columns) != 2 || columns[0] == "" || columns[1] == "" {
		return nil, errors.New(`want two columns, such as 2,3 or from,to or '"Name, last",peer'`)
	}
	return columns, nil
}
