package layout

import (
	"errors"
	"fmt"
	"slices"

	"github.com/cks-graph/cks/index/graphfile/internal/report"
	"github.com/cks-graph/cks/index/graphfile/internal/table"
)

// guessed is a table, and the columns that have been guessed to hold its endpoints.
type guessed struct {
	names []string
	rows  []table.Row
	// candidates holds the columns that may hold endpoints.
	candidates []int
	ends       [2]int
	// index is Options.Index.
	index []int
	// values counts each one's distinct values, and stamps marks those that number or time the rows.
	values map[int]int
	stamps map[int]bool
}

func newGuess(names []string, rows []table.Row, skip int, index []int) *guessed {
	g := &guessed{names: withoutSpans(names, rows), rows: rows, index: index}
	g.candidates = withIndex(candidateColumns(g.names, rows, skip), rows, index)
	g.ends = guessColumns(g.names, rows, g.candidates)
	return g
}

// BestEnds returns the likeliest endpoints, even where [Choose] would ask. Two that share no
// value yield to any that make triangles.
func BestEnds(names []string, rows []table.Row, opts Options) [2]int {
	g := newGuess(names, rows, NoColumn, opts.Index)
	if rival, found := g.rival(); found {
		return rival
	}
	own := readingOf(rows, g.ends)
	for _, c := range g.candidates {
		if own.overlap > 0 || slices.Contains(g.ends[:], c) {
			continue
		}
		for _, end := range g.ends {
			if r := readingOf(rows, [2]int{end, c}); r.triangles > 0 && r.loops == 0 && r.beats(own) {
				return r.columns
			}
		}
	}
	return g.ends
}

// check asks of every kind of table whether what the guess leaves unexplained
// suggests another graph. If so, its error names the flag that settles it, by the columns' own names.
func (g *guessed) check(names []string) error {
	if _, rank := namedPair(g.names); rank != certainPair {
		switch {
		case isMeasure(nameAt(g.names, g.ends[0])) || isMeasure(nameAt(g.names, g.ends[1])):
			return fmt.Errorf("the columns %s do not seem to hold two endpoints; give --columns", report.QuoteAll(g.names))
		case isGrid(g.rows) || g.names == nil && isGrid(pastFirst(g.rows)):
			return errors.New("this looks like an adjacency matrix, but its first row and first column do not hold the same ids; correct that, or give --columns if the rows are edges")
		case isNodeHeader(g.names, g.rows, g.ends):
			return ErrNodeTable(g.names)
		}
	}
	rival, found := g.rival()
	if found && !g.explainsAway(rival) {
		err := fmt.Errorf("the endpoints may be in columns %d and %d, or in %d and %d; give --columns %[1]d,%[2]d or --columns %[3]d,%[4]d",
			g.ends[0]+1, g.ends[1]+1, rival[0]+1, rival[1]+1)
		if names != nil {
			err = fmt.Errorf("%w (by name, %s or %s)", err, EndsFlag(g.ends, names), EndsFlag(rival, names))
		}
		return err
	} else if found {
		g.ends = rival
	}
	return nil
}

// rival returns two columns that make a better graph than the guess, if there are any.
func (g *guessed) rival() (columns [2]int, found bool) {
	const widest = 10
	candidates := g.candidates[:min(len(g.candidates), widest)]
	if len(candidates) < 3 || len(g.rows) < 3 {
		return columns, false
	}
	g.values, g.stamps = map[int]int{}, map[int]bool{}
	for _, c := range slices.Concat(candidates, g.ends[:]) {
		g.values[c] = len(table.Values(g.rows, c))
		g.stamps[c] = isTime(g.rows, c) || isCounter(g.rows, c) || g.isKey(c) || isYear(g.rows, c)
	}
	own := readingOf(g.rows, g.ends)
	var best reading
	for j, b := range candidates {
		for _, a := range candidates[:j] {
			pair := [2]int{a, b}
			if !areAlike(g.rows, pair) || isSpanName(nameAt(g.names, a)) || isSpanName(nameAt(g.names, b)) || !g.mayYield(pair, own) {
				continue
			}
			if r := readingOf(g.rows, pair); g.isOutdone(own, r) && (!found || r.merit() > best.merit()) {
				best, found = r, true
			}
		}
	}
	return best.columns, found
}

// mayYield reports whether each guessed column that a pair would displace looks like a layer, a
// relation, a time or a key. Otherwise weights and attributes, which overlap by chance, would be rivals.
func (g *guessed) mayYield(pair [2]int, own reading) bool {
	const fewValues = 8
	displaced := g.displacedBy(pair)
	fewer, more := min(g.values[pair[0]], g.values[pair[1]]), max(g.values[pair[0]], g.values[pair[1]])
	switch {
	case displaced == nil, own.avoidsLoops() && own.overlap > 0.5 && own.values[0] > fewValues && !g.leavesSpan(pair):
		return false
	case g.leavesSpan(pair), !own.isPlausible() && own.loops > 0:
		return true
	case own.overlap == 0 && (!isNumber(g.rows, pair[0]) || !areAlike(g.rows, g.ends)): // the guess shows no sign of being a graph
		return true
	}
	return !slices.ContainsFunc(displaced, func(c int) bool {
		return !g.stamps[c] && !rises(g.rows, c) && 3*g.values[c] > 2*fewer && (g.values[c] > fewValues || g.values[c] >= more)
	})
}

// isOutdone weighs the guess's reading against another. Names that say which the endpoints are yield only to strong evidence.
func (g *guessed) isOutdone(own, r reading) bool {
	a, b := r.columns[0], r.columns[1]
	switch _, rank := namedPair([]string{nameAt(g.names, g.ends[0]), nameAt(g.names, g.ends[1])}); {
	case g.leavesSpan(r.columns):
		return r.isPlausible() && r.overlap > 0 && (r.triangles > own.triangles || r.loops < own.loops || r.loops == own.loops && rank != certainPair)
	case rank >= likelyPair, len(g.index) > 1 && g.ends == [2]int(g.index) && own.overlap > 0:
		return r.beats(own) && r.loops == 0 && r.triangles > own.triangles && 2*float64(own.loops) >= own.chanceLoops
	case !r.isPlausible() || g.stamps[a] && g.stamps[b] && !g.stamps[g.ends[1]]:
		return false
	case own.overlap == 0 && r.overlap > 0 && (!isNumber(g.rows, a) || !areAlike(g.rows, g.ends)):
		return true
	case r.overlap > max(0.1, 4*own.overlap) && (own.overlap == 0 || r.loops <= own.loops && r.edges >= own.edges && !slices.ContainsFunc(g.displacedBy(r.columns), func(c int) bool { return g.values[c] > 1 && rises(g.rows, c) })):
		return true
	}
	// A sample of a large graph has no overlap to show, but its endpoints are no stamps.
	afterStamp := g.stamps[g.ends[0]] && (a == g.ends[1] || g.stamps[g.ends[1]] || g.values[g.ends[1]] < g.values[a]) && b == a+1 && !g.stamps[b] && 4*g.values[b] >= g.values[a]
	return r.beats(own) || afterStamp && (own.overlap == 0 || r.merit() > own.merit())
}

func (g *guessed) displacedBy(pair [2]int) (columns []int) {
	for _, c := range g.ends {
		if c != pair[0] && c != pair[1] {
			columns = append(columns, c)
		}
	}
	return columns
}

// leavesSpan reports whether the guess may be a span, and a pair is apart from it.
func (g *guessed) leavesSpan(pair [2]int) bool {
	return len(g.displacedBy(pair)) == 2 && isSpan(g.names, g.rows, g.ends)
}

func (g *guessed) isKey(c int) bool { return isKeyName(nameAt(g.names, c)) && isUnique(g.rows, c) }

// explainsAway reports whether the columns that a rival displaces are known to be
// something else, so that there is nothing to ask.
func (g *guessed) explainsAway(rival [2]int) bool {
	isIndex := func(c int) bool { return slices.Contains(g.index, c) }
	if 4*min(g.values[rival[0]], g.values[rival[1]]) < len(g.rows) && overlap(g.rows, rival[0], rival[1]) == 0 {
		return false // they are as likely two attributes of a key
	}
	return g.leavesSpan(rival) || isIndex(rival[0]) || isIndex(rival[1]) || !slices.ContainsFunc(g.displacedBy(rival), func(c int) bool {
		return !g.isKey(c) && !isIndex(c) && (!isDate(g.rows, c) || rival[0] > slices.Max(g.ends[:])+1 || overlap(g.rows, rival[0], rival[1]) == 0)
	})
}
