package layout

import (
	"math"

	"github.com/cks-graph/cks/index/graphfile/internal/table"
)

// reading is what a sample looks like if two of its columns are the endpoints.
type reading struct {
	columns [2]int
	// values counts each column's distinct values, and overlap is the share of them that both have.
	values  [2]int
	overlap float64
	// loops counts the rows with one value twice, and chanceLoops is how many
	// there would be if the columns had nothing to do with each other.
	loops       int
	chanceLoops float64
	// edges counts the other rows, but for those whose pair has come before in the same order.
	edges, triangles int
}

func readingOf(rows []table.Row, columns [2]int) reading {
	r := reading{columns: columns}
	numbers, pairs := map[string]int{}, map[[2]int]bool{}
	var counts [][2]int // of each value, in each column
	for _, row := range rows {
		if row.Field(columns[0]) == "" || row.Field(columns[1]) == "" {
			continue
		}
		var pair [2]int
		for side, c := range columns {
			n, known := numbers[row.Field(c)]
			if !known {
				n, counts = len(counts), append(counts, [2]int{})
				numbers[row.Field(c)] = n
			}
			pair[side] = n
			counts[n][side]++
		}
		if pair[0] == pair[1] {
			r.loops++
		} else {
			pairs[pair] = true
		}
	}
	r.edges = len(pairs)
	for _, count := range counts {
		r.values[0], r.values[1] = r.values[0]+min(1, count[0]), r.values[1]+min(1, count[1])
		r.chanceLoops += float64(count[0]*count[1]) / float64(len(rows))
	}
	if r.overlap = float64(r.values[0]+r.values[1]-len(counts)) / float64(max(1, len(counts))); r.overlap > 0 {
		r.triangles = countTriangles(len(counts), pairs)
	}
	return r
}

func countTriangles(nodes int, pairs map[[2]int]bool) (triangles int) {
	higher := make([][]int, nodes)
	for p := range pairs {
		if p[0] < p[1] || !pairs[[2]int{p[1], p[0]}] {
			u := min(p[0], p[1])
			higher[u] = append(higher[u], max(p[0], p[1]))
		}
	}
	marks := make([]int, nodes)
	for u, list := range higher {
		for _, v := range list {
			marks[v] = u + 1
		}
		for _, v := range list {
			for _, w := range higher[v] {
				if marks[w] == u+1 {
					triangles++
				}
			}
		}
	}
	return triangles
}

// merit rates how much a reading is like a graph. Endpoints come from one set of nodes, so their
// columns share values; they make triangles and many edges; and unlike unrelated columns they
// hardly ever agree within a row.
func (r reading) merit() float64 {
	avoided := 1 - min(1, float64(r.loops)/(r.chanceLoops+1))
	return math.Log1p(float64(r.edges)) + (2*r.overlap+math.Log1p(float64(r.triangles)))*(1+avoided)/2 + math.Log1p(avoided*r.chanceLoops)/2
}

// beats reports whether r is clearly more like a graph than another reading is.
func (r reading) beats(other reading) bool {
	const margin = 1.2
	return r.overlap > 0 && r.isPlausible() && r.merit() > other.merit()+margin
}

// isPlausible is false of two columns that have few values, or too many self-loops for a graph.
func (r reading) isPlausible() bool {
	fewer := min(r.values[0], r.values[1])
	return fewer >= 2 && r.edges >= 3 && (!r.agreesByChance() || 4*r.loops < r.edges && 2*r.loops < fewer)
}

// agreesByChance reports whether the columns agree about as often as attributes would.
func (r reading) agreesByChance() bool { return 2*float64(r.loops) > r.chanceLoops }

// avoidsLoops reports whether they never agree, where chance would give that once in a thousand tables.
func (r reading) avoidsLoops() bool { return r.loops == 0 && r.chanceLoops >= 7 }
