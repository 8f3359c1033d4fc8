package paper

import (
	"math"

	"github.com/cks-graph/cks/index"
	"github.com/cks-graph/cks/query"
)

// published holds the figures that Wang et al. print for one graph, all for
// uniform queries with the true size given. Those that they only plot are absent.
type published struct {
	counts index.Stats
	// precision is that of rw-tb after 0, 1 and 2 rounds of refinement, in
	// percent, and milliseconds is its mean time on their machine.
	precision, milliseconds [3]float64
	// diameter and density are those of each of shapeMethods.
	diameter, density [8]float64
	// pearson is the correlation of precision with each factor.
	pearson map[factor]float64
	// meanPosterior and lowestPosterior are over key-members, or 0 if not printed.
	meanPosterior, lowestPosterior float64
}

var shapeMethods = []string{
	classTree, string(query.RWB), string(query.RWAS), string(query.RWSkew), string(query.RWTB), string(query.RWTBRF),
	influence, betweenness,
}

var publishedGraphs = []published{{
	// Facebook
	counts:    index.Stats{Nodes: 4039, Edges: 88_234, MaxDegree: 1045, MaxSupport: 293, MaxTrussness: 97, Triangles: 1_612_010},
	precision: [3]float64{98.56, 99.28, 99.28}, milliseconds: [3]float64{52, 54, 55},
	diameter:      [8]float64{2, 2.04, 2.02, 2, 2, 2, 3, 4},
	density:       [8]float64{64.7, 63.4, 63.7, 64.3, 64.3, 64.7, 0.71, 0.05},
	pearson:       map[factor]float64{linkTrussness: 0.07, pathLength: -0.76},
	meanPosterior: 0.9, lowestPosterior: 0.76,
}, {
	// GitHub
	counts:    index.Stats{Nodes: 37_700, Edges: 289_003, MaxDegree: 9458, MaxSupport: 2411, MaxTrussness: 24, Triangles: 523_809},
	precision: [3]float64{89.29, 95.62, 99.29}, milliseconds: [3]float64{215, 216, 217},
	diameter: [8]float64{2, 3.64, 3.22, 3.18, 2.94, 2.08, 3, 4},
	density:  [8]float64{17.7, 8.9, 9.8, 10.1, 10.9, 16, 0.32, 0.03},
	pearson:  map[factor]float64{linkTrussness: 0.24, pathLength: -0.73},
}, {
	// Artist
	counts:    index.Stats{Nodes: 50_515, Edges: 819_306, MaxDegree: 1469, MaxSupport: 735, MaxTrussness: 23, Triangles: 2_273_700},
	precision: [3]float64{79.07, 85.68, 87.85}, milliseconds: [3]float64{244, 245, 246},
	diameter: [8]float64{2, 2.16, 2, 2.03, 2, 2, 4, 4},
	density:  [8]float64{13.3, 7.8, 8.6, 10.4, 10.7, 13.3, 0.23, 0.02},
	pearson:  map[factor]float64{linkTrussness: 0.41, pathLength: -0.67},
}, {
	// DBLP
	counts:    index.Stats{Nodes: 317_080, Edges: 1_049_866, MaxDegree: 343, MaxSupport: 213, MaxTrussness: 114, Triangles: 2_224_385},
	precision: [3]float64{92.63, 98.89, 98.89}, milliseconds: [3]float64{18, 19, 20},
	diameter: [8]float64{2, 2.5, 2.1, 2.08, 2.08, 2, 3, 4},
	density:  [8]float64{56.5, 48.5, 52.4, 53.1, 54.1, 56.3, 2.67, 0.64},
	pearson:  map[factor]float64{linkTrussness: 0.17, pathLength: -0.81},
}, {
	// Orkut
	counts:    index.Stats{Nodes: 3_072_441, Edges: 117_185_082, MaxDegree: 33_313, MaxSupport: 9145, MaxTrussness: 78, Triangles: 627_584_176},
	precision: [3]float64{93.86, 98.16, 98.39}, milliseconds: [3]float64{161, 162, 163},
	diameter: [8]float64{2, 2.03, 2.02, 2, 2, 2, 3, 4},
	density:  [8]float64{55.35, 54.23, 54.34, 55.02, 55.25, 55.34, 0.98, 0.81},
}, {
	// LiveJournal
	counts:    index.Stats{Nodes: 3_997_962, Edges: 34_681_189, MaxDegree: 14_815, MaxSupport: 1393, MaxTrussness: 352, Triangles: 177_820_130},
	precision: [3]float64{98.31, 99.24, 99.24}, milliseconds: [3]float64{192, 196, 197},
	diameter: [8]float64{2, 2.02, 2, 2, 2, 2, 3, 4},
	density:  [8]float64{182.64, 181.43, 181.79, 182.42, 182.59, 182.64, 4.36, 1.33},
}}

// findPublished knows the paper's graphs by their counts, whatever their files
// are called. The edges may differ a little, since the paper counts self-loops.
func findPublished(s index.Stats) *published {
	for i, p := range publishedGraphs {
		if s.Nodes == p.counts.Nodes && s.MaxTrussness == p.counts.MaxTrussness &&
			math.Abs(float64(s.Edges-p.counts.Edges)) < 0.001*float64(s.Edges) {
			return &publishedGraphs[i]
		}
	}
	return nil
}

// tolerance is how far below a published share ours may be, for that to count
// as reproduced.
const tolerance = 0.05

// verdict says whether a published share reproduces.
func verdict(ours, theirs float64) string {
	if ours >= theirs-tolerance {
		return "yes"
	}
	return "no"
}
