package main

import "github.com/cks-graph/cks/internal/cli"

const mainHelp = `cks-index builds the index that cks-search finds key-members in.

Usage:
  cks-index build GRAPH... -o INDEX   index a graph
  cks-index info INDEX                show its counts, and how it was built
  cks-index verify INDEX              check the whole file
  cks-index export INDEX --what W     write edges, nodes, communities or tcp as CSV
  cks-index COMMAND --help            a command's flags and examples
  cks-index --version

An index is one file. It holds the trussness of every edge and the tree of all
k-truss communities, so a query is a look-up. It is safe to rebuild an index
that is in use: the new file replaces the old one only when it is whole.

Examples:
  cks-index build friends.csv -o friends.cks
  cks-search -i friends.cks alice
  cks-index export friends.cks --what communities > communities.csv

Results go to standard output; progress and warnings to standard error.
The exit status is 0, or 2 after an error.
`

const buildHelp = `Usage: cks-index build GRAPH... -o INDEX [flags]

Reads a graph and writes its index. A GRAPH is a file, a folder of part files,
or - for standard input, plain or compressed; several are one graph. Direction
and weights are ignored, repeated edges merge and self-loops are dropped.

The old INDEX stays whole and answering until the new one is complete, whatever
stops the build. Its permissions carry over. A second build of the same INDEX
stops at once.

Flags:
  -o, --output INDEX    the file to write
  --level L             exact (default), or bounds: a quicker build whose
                        queries are answered by walks, approximately
  --threads N           the number of threads (default: all cores)
  --max-shrink PERCENT  keep the old index if the new graph has lost more than
                        this share of its edges
  --force               replace a file that is not an index
  --json                print the summary as JSON, with each phase's seconds
  -q, --quiet           show no progress

How a graph is read is told from its content, and stated in the summary. To
override that:
` + cli.InputHelp + `
Examples:
  cks-index build edges.txt.gz -o graph.cks
  cks-index build follows.csv --columns user,friend --names users.csv -o graph.cks
  cks-index build parts/ -o graph.cks --max-shrink 10 --quiet --json
  zcat dump.tsv.gz | cut -f 2,3 | cks-index build - -o graph.cks
`

const infoHelp = `Usage: cks-index info INDEX [--json]

Shows an index's counts and level, and when, by which version and from which
files (with their SHA-256 digests) it was built. It reads only the manifest;
verify checks the rest.

Flags:
  --json   print one JSON object, which also counts the edges of each trussness

Example:
  cks-index info graph.cks --json | jq .edges
`

const verifyHelp = `Usage: cks-index verify INDEX [--quiet]

Checks every checksum in an index, and that its arrays agree with each other.
The exit status is 0 if the file is sound, and 2 if not.

Flags:
  -q, --quiet   print nothing if the file is sound

Example:
  cks-index verify incoming.cks && mv incoming.cks graph.cks
`
