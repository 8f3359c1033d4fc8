package paper

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/cks-graph/cks/bench/internal/report"
	"github.com/cks-graph/cks/bench/internal/stats"
)

// factor is a measure of closeness.
type factor string

const (
	pathLength    factor = "path length"
	linkTrussness factor = "trussness"
)

func (p placeRecord) value(f factor) int {
	if f == pathLength {
		return p.Hops
	}
	return p.Gamma
}

// significance is the paper's threshold for the t-test.
const significance = 0.01

type correlationRecord struct {
	Graph   string   `csv:"graph"`
	Set     querySet `csv:"set"`
	Factor  factor   `csv:"factor"`
	Queries int      `csv:"queries"`
	R       float64  `csv:"pearson"`
	T       float64  `csv:"t"`
	P       float64  `csv:"p"`
	Paper   float64  `csv:"paper_pearson"`
}

// byGraph splits records, which come a graph at a time.
func (e *closeness) byGraph() [][]placeRecord {
	var graphs [][]placeRecord
	for i, p := range e.queries {
		if i == 0 || p.Graph != e.queries[i-1].Graph {
			graphs = append(graphs, nil)
		}
		graphs[len(graphs)-1] = append(graphs[len(graphs)-1], p)
	}
	return graphs
}

func (e *closeness) write(r *report.Report, c Config) {
	report.WriteCSV(r, "closeness-queries", e.queries)
	r.Section("Closeness to the key-members")
	e.writeCorrelations(r, c)
	e.writeThreeStates(r)
	e.writePlot(r)
}

func correlate(queries []placeRecord, set querySet, f factor) correlationRecord {
	record := correlationRecord{Graph: queries[0].Graph, Set: set, Factor: f, Paper: math.NaN()}
	if p := queries[0].published; p != nil && p.pearson != nil {
		record.Paper = p.pearson[f]
	}
	queries = where(queries, func(p placeRecord) bool { return p.Set == set })
	c := stats.Pearson(
		sample(queries, func(p placeRecord) float64 { return float64(p.value(f)) }),
		sample(queries, func(p placeRecord) float64 { return p.Precision }))
	record.Queries, record.R, record.T, record.P = len(queries), c.R, c.T, c.P
	return record
}

func (e *closeness) writeCorrelations(r *report.Report, c Config) {
	var records []correlationRecord
	var cells []report.Cell
	for _, queries := range e.byGraph() {
		for _, f := range []factor{pathLength, linkTrussness} {
			add := func(column, text string) {
				cells = append(cells, report.Cell{Row: []string{queries[0].Graph, string(f)}, Column: column, Text: text})
			}
			for _, set := range sweptSets {
				record := correlate(queries, set, f)
				records = append(records, record)
				text := report.Fixed(record.R, 2)
				if record.P < significance {
					text += fmt.Sprintf(" (p < %g)", significance)
				} else if !math.IsNaN(record.P) {
					text += fmt.Sprintf(" (p = %.2f)", record.P)
				}
				if !math.IsNaN(record.Paper) && set == uniform {
					add("paper", report.Fixed(record.Paper, 2))
				}
				add(string(set), text)
			}
		}
	}
	report.WriteCSV(r, "closeness", records)
	r.Paragraph("Pearson correlation, with its t-test, of the precision of `rw-tb`"+` (true size given) with the length of
the shortest path from the query to a key-member, and with the largest trussness γ of an edge between
them (0 with none), over %d queries of each set. There is none where either side is constant.`, c.Queries)
	r.Table(report.Pivot(cells, "graph", "factor"))
}

// steps is how many equal parts an axis of trussness is cut into.
const steps = 5

func (e *closeness) writePlot(r *report.Report) {
	figure := report.Figure{
		Columns: 2, RowHeight: 150,
		Note: "Uniform and near queries together. rw-tb was given the true size. Visits are the key-members' stationary probability.",
	}
	for _, queries := range e.byGraph() {
		plotPrecision(&figure, queries)
		plotModels(&figure, queries)
	}
	r.Plot("closeness", "Precision and visiting probability against closeness", figure)
}

// plotMeans draws the mean of y for each value of x, over one graph's queries.
func plotMeans(f *report.Figure, panel report.Panel, queries []placeRecord, point func(placeRecord) (x int, y float64)) {
	groups := map[int]stats.Sample{}
	for _, p := range queries {
		x, y := point(p)
		groups[x] = append(groups[x], y)
	}
	for _, x := range slices.Sorted(maps.Keys(groups)) {
		f.Add(panel, report.Mark{Series: queries[0].Graph, X: float64(x), Y: groups[x].Mean()})
	}
}

func plotPrecision(f *report.Figure, queries []placeRecord) {
	panel := report.Panel{Title: "rw-tb, by path length", X: "hops to the nearest key-member", Y: "precision (%)", Scale: report.Share}
	plotMeans(f, panel, queries, func(p placeRecord) (int, float64) { return p.Hops, p.Precision })
	panel.Title, panel.X = "rw-tb, by trussness", "γ, up to this % of key_k"
	plotMeans(f, panel, queries, func(p placeRecord) (int, float64) {
		return (p.Gamma*steps + p.KeyK - 1) / p.KeyK * 100 / steps, p.Precision
	})
}

// plotModels takes both models' instances from the queries but sets their γ,
// since real ones hardly vary: one node almost never has a γ above β, nor any γ
// with a long path.
func plotModels(f *report.Figure, queries []placeRecord) {
	queries = where(queries, func(p placeRecord) bool { return p.Detour > 0 })
	for _, order := range []string{"β ≥ μ", "β ≤ μ"} {
		panel := report.Panel{Title: "three-state model, " + order, X: "γ, set to this % of key_k", Y: "visits (%)"}
		for step := range steps + 1 {
			plotMeans(f, panel, queries, func(p placeRecord) (int, float64) {
				mu, beta := min(p.Mu, p.Beta), max(p.Mu, p.Beta)
				if order == "β ≤ μ" {
					mu, beta = beta, mu
				}
				return step * 100 / steps, 100 * stats.ThreeStateVisit(float64(p.KeyK*step)/steps, float64(mu), float64(beta))
			})
		}
	}
	for _, ratio := range []float64{0.5, 2} {
		panel := report.Panel{Title: fmt.Sprintf("extended model, γ set to %g η", ratio), X: "hops through other nodes", Y: "visits (%)"}
		plotMeans(f, panel, queries, func(p placeRecord) (int, float64) {
			return p.Detour, 100 * stats.PathVisit(ratio*float64(p.Eta), float64(p.Eta), p.Detour)
		})
	}
}

// order names the case of the three-state model that p is in.
func (p placeRecord) order() string {
	switch {
	case p.Gamma < min(p.Mu, p.Beta) && p.Beta > p.Mu:
		return "γ < μ < β"
	case p.Gamma < min(p.Mu, p.Beta):
		return "γ < β ≤ μ"
	case p.Gamma > max(p.Mu, p.Beta):
		return "μ, β < γ"
	}
	return "γ between μ and β"
}

func (e *closeness) writeThreeStates(r *report.Report) {
	var cells []report.Cell
	for _, queries := range e.byGraph() {
		cases := map[string]stats.Sample{}
		for _, p := range where(queries, func(p placeRecord) bool { return p.Hops > 0 }) {
			cases[p.order()] = append(cases[p.order()], p.ThreeState)
		}
		for _, name := range slices.Sorted(maps.Keys(cases)) {
			text := fmt.Sprintf("%s (%d)", report.Percent(cases[name].Mean()), len(cases[name]))
			cells = append(cells, report.Cell{Row: []string{name}, Column: queries[0].Graph, Text: text})
		}
	}
	r.Paragraph(`In the Markov models, μ is the largest trussness between the query and the other nodes, β that between
those and the key-members, and η that on a shortest path through them. The table has the key-members'
stationary probability in the three-state model, in percent, and the number of queries in each case.`)
	r.Table(report.Pivot(cells, "case"))
}
