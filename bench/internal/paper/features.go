package paper

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/cks-graph/cks/bench/internal/report"
	"github.com/cks-graph/cks/bench/internal/stats"
	"github.com/cks-graph/cks/query"
)

// features asks how well mean support, skewness and bound tell a community's
// key-members from its other nodes.
type features struct {
	classes []classRecord
	bins    []binRecord
}

// The two classes of a community's nodes.
const (
	keyClass   = "key-members"
	otherClass = "others"
)

type classRecord struct {
	Graph string `csv:"graph"`
	Query string `csv:"query"`
	K     int    `csv:"k"`
	KeyK  int    `csv:"key_k"`
	Class string `csv:"class"`
	Nodes int    `csv:"nodes"`
	// A feature that is constant in the class has no lambda.
	SupportLambda float64 `csv:"mean_support_lambda"`
	SkewLambda    float64 `csv:"skew_lambda"`
	BoundLambda   float64 `csv:"bound_lambda"`
	SkewShift     float64 `csv:"skew_shift"`
	Prior         float64 `csv:"prior"`
	Mean          float64 `csv:"posterior_mean"`
	Min           float64 `csv:"posterior_min"`
	Q1            float64 `csv:"posterior_q1"`
	Median        float64 `csv:"posterior_median"`
	Q3            float64 `csv:"posterior_q3"`
	Max           float64 `csv:"posterior_max"`
	number        int     // of the community within its graph, from 1
	published     *published
}

// binRecord is one bar of the histogram of mean support in a class.
type binRecord struct {
	Graph string  `csv:"graph"`
	Query string  `csv:"query"`
	Class string  `csv:"class"`
	From  float64 `csv:"mean_support_from"`
	To    float64 `csv:"mean_support_to"`
	Nodes int     `csv:"nodes"`
}

const histogramBins = 20

// measure models the first distinct communities of uniform queries that have
// nodes of both classes.
func (e *features) measure(ctx context.Context, d *dataset) error {
	d.log("features: fitting up to %d communities", d.Communities)
	tree := d.index.EdgeTree
	seen := map[uint32]bool{}
	fitted := 0
	for _, u := range d.pools[uniform] {
		class := d.home(u)
		if fitted == d.Communities {
			break
		}
		if seen[class] || tree.K[class] == tree.KeyK[class] {
			continue
		}
		seen[class] = true
		result, err := d.engine.Search(ctx, query.Request{Nodes: []string{d.ids.At(u)}, Method: query.Exact, Community: true})
		if err != nil {
			return err
		}
		if len(result.KeyMembers) == result.CommunitySize {
			continue
		}
		fitted++
		if err := e.fit(d, result, fitted); err != nil {
			return fmt.Errorf("features of the community of %q: %w", result.Query[0], err)
		}
	}
	return nil
}

func (e *features) fit(d *dataset, result query.Result, number int) error {
	keyMembers := d.nodesOf(result.KeyMembers)
	key := d.featuresOf(keyMembers)
	other := d.featuresOf(where(d.nodesOf(result.Community), func(u uint32) bool { return !holds(keyMembers, u) }))
	mixture, err := stats.FitMixture(key, other)
	if err != nil {
		return err
	}
	width := max(slices.Max(key[0]), slices.Max(other[0])) / histogramBins
	for _, class := range []struct {
		name     string
		features [][]float64
		model    []stats.Marginal
	}{{keyClass, key, mixture.Key.Marginals}, {otherClass, other, mixture.Other.Marginals}} {
		f := class.features
		posterior := make(stats.Sample, len(f[0]))
		var counts [histogramBins]int
		for i := range posterior {
			posterior[i] = mixture.Posterior([]float64{f[0][i], f[1][i], f[2][i]})
			counts[min(int(f[0][i]/width), histogramBins-1)]++
		}
		slices.Sort(posterior)
		e.classes = append(e.classes, classRecord{
			d.name, result.Query[0], result.K, result.KeyK, class.name, len(posterior),
			lambda(class.model[0]), lambda(class.model[1]), lambda(class.model[2]), class.model[1].Shift, mixture.Prior,
			posterior.Mean(), posterior[0], posterior.Quantile(0.25), posterior.Quantile(0.5), posterior.Quantile(0.75), posterior.Quantile(1),
			number, d.published,
		})
		for i, count := range counts {
			e.bins = append(e.bins, binRecord{d.name, result.Query[0], class.name, float64(i) * width, float64(i+1) * width, count})
		}
	}
	return nil
}

// featuresOf returns the mean support, skewness and bound of each of nodes.
func (d *dataset) featuresOf(nodes []uint32) [][]float64 {
	f := d.index.Features
	return [][]float64{
		sample(nodes, func(u uint32) float64 { return float64(f.SupportSum[d.rank[u]]) / float64(d.graph.Degree(u)) }),
		sample(nodes, func(u uint32) float64 { return float64(f.Skew[d.rank[u]]) }),
		sample(nodes, func(u uint32) float64 { return float64(f.Bound[d.rank[u]]) }),
	}
}

func lambda(m stats.Marginal) float64 {
	if m.Constant {
		return math.NaN()
	}
	return m.Lambda
}

// holds reports whether u is among nodes, which are in rising order.
func holds(nodes []uint32, u uint32) bool {
	_, found := slices.BinarySearch(nodes, u)
	return found
}

func (e *features) write(r *report.Report, _ Config) {
	report.WriteCSV(r, "features", e.classes)
	report.WriteCSV(r, "features-histogram", e.bins)
	r.Section("Features of key-members")
	if len(e.classes) == 0 {
		r.Paragraph("Every community is all key-members, so there is nothing to tell apart.")
		return
	}
	figure := report.Figure{Columns: 2, RowHeight: 160, Note: "A box spans the quartiles and its whiskers all nodes. The mark is the mean."}
	table := report.Table{{"graph", "communities", "prior", "key-members", "lowest key-member", "others"}}
	for _, c := range e.classes {
		figure.Add(report.Panel{Title: c.Graph, X: "community", Y: "posterior (%)", Kind: report.Boxes, Scale: report.Share},
			report.Mark{Series: c.Class, Label: strconv.Itoa(c.number), Y: c.Mean, Low: c.Min, Q1: c.Q1, Q3: c.Q3, High: c.Max})
		if c.number == 1 && c.Class == keyClass {
			table = append(table, e.graphRow(c))
		}
	}
	r.Paragraph(`The posterior probability, in percent, that a node is a key-member of its community, given its mean
support, skewness and bound. Each community's model is fitted to the nodes that it then scores. The
table has means over communities and, in parentheses, the paper's figure and whether it reproduces.`)
	r.Table(table)
	r.Plot("posterior", "Posterior of key-members and of other nodes, by community", figure)
}

// graphRow sums up the graph that first belongs to.
func (e *features) graphRow(first classRecord) []string {
	of := func(class string) []classRecord {
		return where(e.classes, func(c classRecord) bool { return c.Graph == first.Graph && c.Class == class })
	}
	keys, mean := of(keyClass), func(c classRecord) float64 { return c.Mean }
	var paper published
	if first.published != nil {
		paper = *first.published
	}
	beside := func(ours, theirs float64) string {
		if theirs == 0 {
			return report.Percent(ours)
		}
		return fmt.Sprintf("%s (%.0f: %s)", report.Percent(ours), 100*theirs, verdict(ours, theirs))
	}
	return []string{
		first.Graph, strconv.Itoa(len(keys)),
		report.Percent(sample(keys, func(c classRecord) float64 { return c.Prior }).Mean()),
		beside(sample(keys, mean).Mean(), paper.meanPosterior),
		beside(sample(keys, func(c classRecord) float64 { return c.Min }).Mean(), paper.lowestPosterior),
		report.Percent(sample(of(otherClass), mean).Mean()),
	}
}
