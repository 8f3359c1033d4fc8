package main

const exportHelp = `Usage: cks-index export INDEX --what TABLE [flags]

Writes a table to standard output. Within a release, the same graph always gives
the same rows.

Tables:
  edges         source,target,support,trussness
  nodes         id,name,degree,trussness,community,mean_support,skew,bound,coreness
  communities   id,parent,k,key_k,size,key_members,group_key
  tcp           node,source,target,weight: the links of each node's TCP forest
  clusters      cluster,node,main,key_member: a row for each membership

Joining nodes.community to communities.id gives the exact answer for every
node. Under triangle connectivity a node may have several rows; its key-members
are then those of its communities with the largest key_k.

Flags:
  --what TABLE       edges, nodes, communities, tcp or clusters
  --model M          truss (default) or core, whose classes nodes and communities
                     then list; edges gains coreness, the lower of its ends'
  --connectivity C   edge (default) or triangle, for nodes, communities and clusters
  --min-k K          only the rows whose level, k or weight is at least K;
                     for edges, that is the K-truss, or the K-core, and
                     for clusters, those whose key-members reach level K
  --output F         csv (default), with a header and semicolons in a list, or
                     parquet, with typed columns
  --raw-csv          do not put an apostrophe before an id or name that a
                     spreadsheet would run as a formula

Examples:
  cks-index export graph.cks --what edges > trussness.csv
  cks-index export graph.cks --what edges --min-k 5 --output parquet > 5-truss.parquet
  cks-index export graph.cks --what nodes --connectivity triangle > nodes.csv
`
