package paper

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"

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
	e.writePlot(r)
	e.writeThreeStates(r)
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

// trussnessBins is how many equal ranges a graph's values of γ are cut into.
const trussnessBins = 5

func (e *closeness) writePlot(r *report.Report) {
	figure := report.Figure{Columns: 2, RowHeight: 160}
	for _, queries := range e.byGraph() {
		// line plots the mean of y for each value of x.
		line := func(panel report.Panel, queries []placeRecord, x func(placeRecord) int, y func(placeRecord) float64) {
			groups := map[int]stats.Sample{}
			for _, p := range queries {
				groups[x(p)] = append(groups[x(p)], y(p))
			}
			for _, at := range slices.Sorted(maps.Keys(groups)) {
				figure.Add(panel, report.Mark{Series: queries[0].Graph, X: float64(at), Y: groups[at].Mean()})
			}
		}
		precision := func(p placeRecord) float64 { return p.Precision }
		line(report.Panel{Title: "rw-tb, by path length", X: "hops to the nearest key-member", Y: "precision (%)", Scale: report.Share},
			queries, func(p placeRecord) int { return p.Hops }, precision)
		highest := max(1, slices.MaxFunc(queries, func(a, b placeRecord) int { return cmp.Compare(a.Gamma, b.Gamma) }).Gamma)
		line(report.Panel{Title: "rw-tb, by trussness", X: "γ, up to this % of the largest seen", Y: "precision (%)", Scale: report.Share},
			queries, func(p placeRecord) int { return (p.Gamma*trussnessBins + highest - 1) / highest * 100 / trussnessBins }, precision)
		for _, model := range []struct {
			title  string
			linked bool
		}{{"extended model, γ = 0", false}, {"extended model, γ > 0", true}} {
			line(report.Panel{Title: model.title, X: "hops through other nodes", Y: "visits to key-members (%)", Scale: report.Share},
				where(queries, func(p placeRecord) bool { return p.Detour > 0 && p.Gamma > 0 == model.linked }),
				func(p placeRecord) int { return p.Detour }, func(p placeRecord) float64 { return p.Extended })
		}
	}
	r.Plot("closeness", "Precision and visiting probability against closeness, over both sets", figure)
}

func (e *closeness) writeThreeStates(r *report.Report) {
	var cells []report.Cell
	for _, c := range []struct {
		name string
		has  func(placeRecord) bool
	}{
		{"γ below μ and β, β ≤ μ", func(p placeRecord) bool { return p.Gamma < min(p.Mu, p.Beta) && p.Beta <= p.Mu }},
		{"γ below μ and β, β > μ", func(p placeRecord) bool { return p.Gamma < min(p.Mu, p.Beta) && p.Beta > p.Mu }},
		{"γ from one to the other", func(p placeRecord) bool { return p.Gamma >= min(p.Mu, p.Beta) && p.Gamma <= max(p.Mu, p.Beta) }},
		{"γ above μ and β, β ≤ μ", func(p placeRecord) bool { return p.Gamma > max(p.Mu, p.Beta) && p.Beta <= p.Mu }},
		{"γ above μ and β, β > μ", func(p placeRecord) bool { return p.Gamma > max(p.Mu, p.Beta) && p.Beta > p.Mu }},
	} {
		for _, queries := range e.byGraph() {
			visits := sample(where(queries, func(p placeRecord) bool { return p.Hops > 0 && c.has(p) }), func(p placeRecord) float64 { return p.ThreeState })
			cells = append(cells, report.Cell{
				Row: []string{c.name}, Column: queries[0].Graph,
				Text: report.Percent(visits.Mean()) + " (" + strconv.Itoa(len(visits)) + ")",
			})
		}
	}
	r.Paragraph(`The key-members' stationary probability in the three-state model, in percent, with the number of
queries of both sets in each case. μ is the largest trussness between the query and the other nodes,
and β that between those and the key-members.`)
	r.Table(report.Pivot(cells, "case"))
}
