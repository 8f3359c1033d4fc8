package main

import "github.com/cks-graph/cks/internal/program/cli"

const help = `cks-search finds the key-members of a node's community.

Usage:
  cks-search (-i INDEX | -g GRAPH) (NODE... | --queries FILE | --all | --top N) [flags]
  cks-search (-i INDEX | -g GRAPH) --serve ADDR [flags]

In a k-truss, every edge is in at least k-2 triangles. The community of some
nodes is the connected k-truss that holds them all, with k as large as it can be.
Its key-members are the nodes of its densest part, which is a key_k-truss.

A NODE is an id or a display name. Several are one group query. Put -- before a
node that starts with a dash. A FILE or GRAPH of - is standard input.

Where to search:
  -i, --index INDEX  an index that cks-index built
  -g, --graph GRAPH  a graph file or folder, indexed for this run only;
                     repeat it for several files
  --added FILE       edges that arrived after the build; a node that is on one
                     of them is answered by a walk, or exactly under a scope

What to ask:
  --queries FILE     one query a line, its nodes separated by tabs (or by commas
                     or spaces); one result a line, in order
  --all              every node of the index, in id order
  --top N            no node: the graph's N densest peaks
  --scope S          graph (default)  the whole graph, where most nodes share
                                      one answer
                     circle           the close-knit group around the query
                     ego              the query and its neighbours
  --max-size N       the most nodes in a circle
  --within FILE      only the query and the nodes that FILE lists
  --k K              the community at level K (default: the highest with one)
  --levels           also the community's size at each level, from its own down
  --rank             order the key-members by their triangles in the scope
  -n N               only the first N in that order; for a walk, how many
  --connectivity C   edge (default): any path holds a community together
                     triangle: only a chain of triangles does
  --method M         auto (default)  exact where the index can, else a walk
                     exact           never a walk
                     tcp             follow stored triangle links; implies triangle
                     walk            the bound-guided walk
                     rw-b, rw-as, rw-skew, rw-tb, rw-tb-rf
                                     the random walks of Wang et al.

Walks:
  --hops M           rw-*: how far from the query to walk (default 2)
  --iterations R     rw-*: how many steps, or 0 to converge (default 150)
  --alpha A          rw-skew, rw-tb, rw-tb-rf: skew correction, 0 to 2 (default 1)
  --refine ROUNDS    rw-tb-rf: rounds of refinement (default 2)

Output:
  --output F         text (default), json, csv, graphml or svg (both a sample of the
                     community), or edges (all of it, as CSV)
  --json             the same as --output json: one object a line
  --community        also list the community's members, and the scope's
  --explain          also show the key-members' ties, their density, diameter and
                     groups, and a shortest path to them
  --raw-csv          do not defuse cells that a spreadsheet would run as formulas
  -q, --quiet        no progress or notes on standard error
  --version          print the version

` + serveHelp + `
Reading a graph, with -g:
` + cli.InputHelp + `
Exit status: 0 if every query was answered, 1 if some had no answer, 2 on an error.

Examples:
  cks-search -g docs/example.csv dormouse --explain
  cks-search -i friends.cks --top 5 -n 10
  cks-search -i friends.cks --scope circle --rank 2000
  cks-search -i friends.cks --connectivity triangle 2000 2005
  cks-search -i friends.cks --all --json > truth.jsonl
  cks-search -i friends.cks --output svg 2000 > answer.svg
  cks-search -i friends.cks --serve 8080
`
