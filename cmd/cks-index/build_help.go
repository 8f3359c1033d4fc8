package main

import "github.com/cks-graph/cks/internal/program/cli"

const buildHelp = `Usage: cks-index build GRAPH... -o INDEX [flags]

Reads a graph and writes its index. A GRAPH is a file, a folder of part files,
or - for standard input, plain or compressed; several are one graph. Direction is
ignored, repeated edges merge and self-loops are dropped. The edges' weights and
the nodes' attributes are stored, for cks-search to filter by.

The old INDEX stays whole and answering until the new one is complete, whatever
stops the build. Its permissions carry over. A second build of the same INDEX
stops at once.

Flags:
  -o, --output INDEX    the file to write
  --level L             exact (default), or bounds: a quicker build whose
                        queries are answered by walks, approximately
  --no-clusters         leave out the clusters, which saves time
  --threads N           the number of threads (default: all cores)
  --memory SIZE         the most memory to use, such as 500MB or 8GiB (default:
                        what the cgroup or the machine has available)
  --max-shrink PERCENT  keep the old index if the new graph has lost more than
                        this share of its edges
  --force               replace a file that is not an index
  --json                print the summary as JSON, with each phase's seconds
  -q, --quiet           show no progress

How a graph is read is told from its content, and stated in the summary;
cks-index preview shows it without a build. To override that:
` + cli.InputHelp + `
Examples:
  cks-index build edges.txt.gz -o graph.cks
  cks-index build follows.csv --columns user,friend --names users.csv -o graph.cks
  cks-index build log.csv --repeats count --nodes people.csv -o graph.cks
  cks-index build parts/ -o graph.cks --max-shrink 10 --quiet --json
  zcat dump.tsv.gz | cut -f 2,3 | cks-index build - -o graph.cks
`
