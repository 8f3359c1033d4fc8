package main

import "github.com/cks-graph/cks/internal/program/cli"

const updateHelp = `Usage: cks-index update INDEX [--add FILE] [--remove FILE] [--changes FILE] [flags]

Rebuilds an index from its own graph, names, weights and attributes, plus changes.
The answers are those of a fresh build. A node that loses its last edge goes. As with
build, the old INDEX stays whole and answering until the new one is complete.

A FILE is anything that build reads. Files apply in the order given, and each
flag may be repeated. With no FILE, the graph stays as it is, and the index
gains the columns that the version which built it did not write.

Flags:
  --add FILE            edges to add
  --remove FILE         edges to remove
  --changes FILE        a table with a column such as op or action, which says
                        add, insert, +, remove, delete or -; rows apply in order
  -o, --output INDEX    write here, and leave the old index as it is
  --level L             exact or bounds (default: that of the old index)
  --no-clusters         leave out the clusters (default: as the old index did);
                        --no-clusters=false adds them
  --threads N           the number of threads (default: all cores)
  --memory SIZE         the most memory to use, such as 500MB or 8GiB
  --max-shrink PERCENT  stop if the graph has lost more than this share of the
                        old index's edges
  --force               let -o replace a file that is not an index
  --json                print the summary as JSON, with each phase's seconds
  -q, --quiet           show no progress

These hold for every FILE. Added rows combine by the index's own --repeats. --names
and --nodes add to the index's names and attributes or replace them, --min-weight
goes with --add alone, and --project is refused:
` + cli.InputHelp + `
Examples:
  cks-index update graph.cks
  cks-index update graph.cks --changes today.csv --max-shrink 10
  cks-index update graph.cks --remove gone.txt --add new.txt -o next.cks
`
