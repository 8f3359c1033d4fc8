package main

const mainHelp = `cks-index builds the index that cks-search finds key-members in.

Usage:
  cks-index build GRAPH... -o INDEX   index a graph
  cks-index preview GRAPH...          show how a graph would be read
  cks-index update INDEX --changes F  add and remove edges
  cks-index diff OLD NEW              say what changed between two indexes
  cks-index info INDEX                show its counts, and how it was built
  cks-index verify INDEX              check the whole file
  cks-index export INDEX --what W     write a table of edges, nodes or groups
  cks-index completion SHELL          print completions for bash, zsh or fish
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
