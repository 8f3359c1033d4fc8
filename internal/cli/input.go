package cli

import (
	"encoding/csv"
	"errors"
	"strings"

	"github.com/spf13/pflag"

	"github.com/cks-graph/cks/index/graphfile"
)

// InputHelp describes the flags of [InputFlags], for a manual.
const InputHelp = `  --format F         auto (default), edgelist, adjlist, matrix, mtx, metis,
                     dimacs, pajek, gml, graphml, gexf or parquet
  --header H         whether a table's first row is a header: auto, yes or no
  --columns A,B      a table's two endpoint columns, by name or number from 1
  --separator S      tab, space, comma, semicolon or one character
  --encoding E       the text encoding, such as utf-16le or windows-1251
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
	own.StringVar(&options.NamesFile, "names", "", "")
	own.BoolVar(&options.SkipBadLines, "skip-bad-lines", false, "")
	flags.AddFlagSet(own)
	return own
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
