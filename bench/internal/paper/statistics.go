package paper

import (
	"context"
	"fmt"
	"strconv"

	"github.com/cks-graph/cks/bench/internal/report"
)

// statistics describes the graphs. Every run has it.
type statistics struct{ graphs []graphRecord }

type graphRecord struct {
	Graph        string `csv:"graph"`
	Nodes        int    `csv:"nodes"`
	Edges        int    `csv:"edges"`
	Triangles    int64  `csv:"triangles"`
	MaxDegree    int    `csv:"max_degree"`
	MaxSupport   int    `csv:"max_support"`
	MaxTrussness int    `csv:"max_trussness"`
	TopTruss     int    `csv:"top_truss_nodes"`
	Near         int    `csv:"near_nodes"`
	Local        int    `csv:"local_nodes"`
	published    *published
}

func (e *statistics) measure(_ context.Context, d *dataset) error {
	s := d.index.Stats
	e.graphs = append(e.graphs, graphRecord{
		d.name, s.Nodes, s.Edges, s.Triangles, s.MaxDegree, s.MaxSupport, s.MaxTrussness,
		len(d.topTruss), len(d.pools[near]), len(d.pools[local]), d.published,
	})
	return nil
}

func (e *statistics) write(r *report.Report, _ Config) {
	report.WriteCSV(r, "graphs", e.graphs)
	table := report.Table{{"graph", "nodes", "edges", "triangles", "max degree", "max support", "max trussness", "top truss", "near", "local"}}
	for _, g := range e.graphs {
		row := []string{g.Graph}
		for _, count := range []int64{
			int64(g.Nodes), int64(g.Edges), g.Triangles, int64(g.MaxDegree), int64(g.MaxSupport), int64(g.MaxTrussness),
			int64(g.TopTruss), int64(g.Near), int64(g.Local),
		} {
			row = append(row, strconv.FormatInt(count, 10))
		}
		if g.published != nil {
			p := g.published.counts
			for i, count := range []int64{int64(p.Nodes), int64(p.Edges), p.Triangles, int64(p.MaxDegree), int64(p.MaxSupport), int64(p.MaxTrussness)} {
				if row[1+i] != strconv.FormatInt(count, 10) {
					row[1+i] += fmt.Sprintf(" (%d)", count)
				}
			}
		}
		table = append(table, row)
	}
	r.Section("Graphs")
	r.Paragraph(`The top truss is the nodes on edges of the largest trussness. Queries are drawn from three sets:
*uniform*, all nodes with an edge; *near*, the top truss's neighbours; and *local*, the nodes whose
key-members are not in a truss of that level. The last three columns count nodes. A count in
parentheses is that of the paper (Wang et al.), where it differs.`)
	r.Table(table)
}
