package layout

import (
	"math"
	"slices"
	"strconv"

	"github.com/cks-graph/cks/index/graphfile/internal/scan"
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
	// repeats counts the rows whose pair has come before, in the same order.
	repeats   int
	triangles int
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
		switch {
		case pair[0] == pair[1]:
			r.loops++
		case pairs[pair]:
			r.repeats++
		default:
			pairs[pair] = true
		}
	}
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

// flaws counts the rows that add nothing to a simple graph.
func (r reading) flaws() int { return r.loops + r.repeats }

// beats reports whether r is clearly more like a graph than first is. Weights
// overlap with small ids by chance, and then make a few triangles too, so no
// single sign is enough.
func (r reading) beats(first reading, rows int) bool {
	switch {
	case min(r.values[0], r.values[1]) < 3 || r.overlap == 0 || r.loops > first.loops && 2*float64(r.loops) >= r.chanceLoops:
		return false
	case r.loops == 0 && r.triangles > 0 && first.loops > 0 && first.flaws() >= 3*r.flaws()+2:
		// Real endpoints differ, where unrelated columns agree by chance.
		return true
	case r.loops == 0 && r.flaws() <= first.flaws() && r.triangles > 3*first.triangles+3:
		return true
	case first.flaws() >= 2*r.flaws()+max(2, rows/20):
		// A layer or a time is listed with the same node again and again.
		return r.overlap >= first.overlap && (r.triangles > 0 || r.overlap > 0.2 && first.triangles == 0) &&
			(r.triangles > first.triangles || r.overlap > 1.5*first.overlap || first.loops > r.loops)
	}
	return r.overlap > max(0.3, 3*first.overlap) && r.triangles > 2*first.triangles+min(2, int(10*first.overlap))
}

// betterReading returns two columns that make a better graph than the first two
// candidates do. Each column that they displace must look like a layer, a
// relation or a time.
func betterReading(rows []table.Row, candidates []int) (columns [2]int, found bool) {
	const widest, fewValues = 8, 8
	if candidates = candidates[:min(len(candidates), widest)]; len(candidates) < 3 || len(rows) < 3 {
		return columns, false
	}
	var values []int
	for _, c := range candidates {
		values = append(values, len(table.Values(rows, c)))
	}
	timed := [2]bool{isTime(rows, candidates[0]), isTime(rows, candidates[1])}
	ordered := [2]bool{rises(rows, candidates[0]), rises(rows, candidates[1])}
	var first, best *reading
	for j := 2; j < len(candidates); j++ {
		for i := range j {
			displaces := func(k int) bool {
				return k == i || timed[k] || ordered[k] || 3*values[k] <= 2*min(values[i], values[j]) ||
					values[k] <= fewValues && values[k] < max(values[i], values[j])
			}
			pair := [2]int{candidates[i], candidates[j]}
			if !displaces(0) || !displaces(1) || !areAlike(rows, pair) {
				continue
			}
			if first == nil {
				first = new(readingOf(rows, [2]int{candidates[0], candidates[1]}))
			}
			r := readingOf(rows, pair)
			// A sample of a large graph has no overlap to show.
			afterTime := timed[0] && j == i+1 && (i == 1 && !timed[1] || i == 2 && timed[1]) && !isTime(rows, pair[1]) &&
				first.overlap == 0 && 4*values[j] >= values[i] && values[j] >= 3
			if (afterTime || r.beats(*first, len(rows))) && (best == nil || r.flaws() <= best.flaws() && r.triangles > best.triangles) {
				best = &r
			}
		}
	}
	if best == nil {
		return columns, false
	}
	return best.columns, true
}

// areAlike reports whether two columns are filled, and both hold integers or neither does.
func areAlike(rows []table.Row, columns [2]int) bool {
	return table.Most(90, rows, func(r table.Row) bool {
		u, v := r.Field(columns[0]), r.Field(columns[1])
		return u != "" && v != "" && scan.IsInteger(u) == scan.IsInteger(v)
	})
}

// rises reports whether a column holds numbers that never fall.
func rises(rows []table.Row, column int) bool {
	before := math.Inf(-1)
	for _, r := range rows {
		now, err := strconv.ParseFloat(r.Field(column), 64)
		if err != nil || now < before {
			return false
		}
		before = now
	}
	return true
}

var dateOrClock = scan.Pattern(`^(\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.]\d{4}|\d\d?/\d\d?/\d\d|\d\d?:\d\d)($|[ T]|:\d\d($|[ .Z+-]))`)

// isTime reports whether a column holds dates, times of day, or Unix times from
// 1985 to 2040 in seconds or milliseconds.
func isTime(rows []table.Row, column int) bool {
	return table.Most(90, rows, func(r table.Row) bool {
		field := r.Field(column)
		if len(field) < len("0:00") || !scan.IsNumeric(field) {
			return false
		}
		x, err := strconv.ParseFloat(field, 64)
		if err != nil {
			return dateOrClock().MatchString(field)
		}
		return 4.8e8 < x && x < 2.2e9 || 4.8e11 < x && x < 2.2e12
	})
}

// isDate is [isTime] for a column that cannot as well hold numeric ids.
func isDate(rows []table.Row, column int) bool {
	return table.Most(90, rows, func(r table.Row) bool {
		return scan.IsNumeric(r.Field(column)) && dateOrClock().MatchString(r.Field(column))
	})
}

// withoutSpans renames a pair of columns such as "start" and "end" or "from"
// and "to" if it holds spans of time, and two other columns look like endpoints.
func withoutSpans(names []string, rows []table.Row) []string {
	for len(names) >= 4 && len(rows) > 0 {
		pair, rank := namedPair(names)
		if rank == noPair || !hasWord(names[pair[0]], " start from ") {
			break
		}
		rest := slices.Clone(names)
		rest[pair[0]], rest[pair[1]] = "time", "time"
		if !isSpan(rest, rows, pair, rank) {
			break
		}
		names = rest
	}
	return names
}

func isSpan(rest []string, rows []table.Row, pair [2]int, rank pairRank) bool {
	others, otherRank := namedPair(rest)
	if otherRank == noPair {
		candidates := candidateColumns(rest, rows, NoColumn)
		others = [2]int{candidates[0], candidates[1]}
	}
	if slices.Contains(pair[:], others[0]) || slices.Contains(pair[:], others[1]) {
		return false
	}
	years := true
	forward := table.Most(100, rows, func(r table.Row) bool {
		start, err := strconv.ParseFloat(r.Field(pair[0]), 64)
		end, err2 := strconv.ParseFloat(r.Field(pair[1]), 64)
		years = years && 1000 <= start && start <= 2100
		return err == nil && (err2 == nil && start <= end || scan.IsNull(r.Field(pair[1])))
	})
	dates := isDate(rows, pair[0])
	if !forward || dates {
		return dates
	}
	// An undirected edge is often written with its smaller id first, too.
	own, other := readingOf(rows, pair), readingOf(rows, others)
	if rank == certainPair && !years && !isTime(rows, pair[0]) {
		return other.triangles > own.triangles && others[0] < pair[0] && other.flaws() <= own.flaws()
	}
	if rank == certainPair || others[0] > pair[0] {
		return other.triangles > own.triangles || rank == certainPair && other.overlap > 0 && other.flaws() < own.flaws()
	}
	return other.triangles > own.triangles || other.overlap > 0 && other.flaws() <= own.flaws() || own.loops > other.loops && other.flaws() < own.flaws()
}
