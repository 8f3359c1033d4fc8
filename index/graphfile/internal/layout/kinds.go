package layout

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/cks-graph/cks/index/graphfile/internal/report"
	"github.com/cks-graph/cks/index/graphfile/internal/scan"
	"github.com/cks-graph/cks/index/graphfile/internal/source"
	"github.com/cks-graph/cks/index/graphfile/internal/table"
)

// kindWords holds, for each kind of thing that tables count on its own, the
// words that name it. Words that may be two names for one kind share a list.
var kindWords = [...]string{
	" user uid person people member customer client student pupil employee worker staff author writer actor actress director player artist " +
		"musician viewer reader listener reviewer rater voter buyer seller shopper patient doctor teacher tutor developer contributor inventor " +
		"character hero guest attendee participant visitor subscriber account senator legislator woman man researcher scientist ",
	" movie film show episode video item product sku asin book isbn song track album game app recipe joke anime article paper publication " +
		"document doc patent post page comic story photo news work title ",
	" group team club committee board company firm organization organisation org institution school university department band forum " +
		"channel subreddit community business store shop restaurant hotel hospital ",
	" event meeting session conference course class lecture match scene order basket transaction invoice thread playlist bill project repo repository ",
	" tag hashtag keyword topic genre category skill term word ingredient interest ",
	" place location venue city country station ",
	" gene protein ",
	" drug compound chemical ",
	" disease symptom diagnosis ",
	" plant flower ",
	" pollinator insect ",
}

const noKind = -1

// stemOf returns the words of a column's name without those that say "id".
func stemOf(name string) []string {
	return slices.DeleteFunc(Words(name[:min(len(name), source.HeadSize)]), func(word string) bool {
		return scan.IsAmong(word, " id ids idx index key no nr num number code name ")
	})
}

// kindOf returns the place in kindWords of what a column is named for, or noKind.
func kindOf(name string) int {
	stem := stemOf(name)
	if len(stem) == 0 {
		return noKind
	}
	word := strings.TrimSuffix(stem[len(stem)-1], "id")
	return slices.IndexFunc(kindWords[:], func(list string) bool { return hasWord(stem[len(stem)-1], list) || scan.IsAmong(word, list) })
}

// kinds says whether two endpoint columns hold one kind of thing.
type kinds int

const (
	oneKind kinds = iota
	// separateKinds is two kinds, with no id that both have.
	separateKinds
	// mixedKinds is two kinds, where one id stands for one of each.
	mixedKinds
)

// judgeKinds goes by the columns' names, and by the rows that hold one id twice.
// Two kinds that are numbered separately make those by chance, and the nodes of
// one kind seldom do.
func judgeKinds(names []string, rows []table.Row, columns [2]int) kinds {
	a, b := nameAt(names, columns[0]), nameAt(names, columns[1])
	if !mayNameTwoKinds(a, b) || !table.Most(90, rows, func(r table.Row) bool {
		return scan.IsInteger(r.Field(columns[0])) && scan.IsInteger(r.Field(columns[1]))
	}) {
		return oneKind
	}
	first, second := kindOf(a), kindOf(b)
	if first == second && first != noKind {
		return oneKind
	}
	r := readingOf(rows, columns)
	byChance := r.loops > 0 && math.Abs(float64(r.loops)-r.chanceLoops) <= 1+3*math.Sqrt(r.chanceLoops) &&
		(r.loops > 1 || 4*min(r.values[0], r.values[1]) < 3*max(r.values[0], r.values[1]) && max(r.values[0], r.values[1]) < len(rows)-1) && !isOrdered(rows, columns)
	rated := slices.ContainsFunc(names, func(name string) bool { return hasWord(name, " rating star quantity qty play grade ") })
	bothIDs := hasWord(a, " id ") && hasWord(b, " id ")
	oneKnown := first != noKind || second != noKind
	switch {
	case r.avoidsLoops():
		return oneKind
	case first != noKind && second != noKind, (oneKnown || bothIDs) && rated:
		if r.overlap == 0 {
			return separateKinds
		}
		return mixedKinds
	case byChance && (oneKnown || bothIDs || rated):
		return mixedKinds
	}
	return oneKind
}

// isOrdered reports whether the same column has the smaller id in every row, which
// makes sense only within one kind.
func isOrdered(rows []table.Row, columns [2]int) bool {
	var seen [3]bool
	for _, r := range rows {
		u, _ := scan.Count(r.Field(columns[0]))
		v, _ := scan.Count(r.Field(columns[1]))
		seen[1+cmp.Compare(u, v)] = true
	}
	return !seen[0] || !seen[2]
}

// mayNameTwoKinds is false of names that are related, as "rater" and "ratee" or
// "user" and "friend" are.
func mayNameTwoKinds(a, b string) bool {
	x, y := strings.Join(stemOf(a), ""), strings.Join(stemOf(b), "")
	if _, rank := namedPair([]string{a, b}); rank != noPair || len(x) < 2 || len(y) < 2 || hasWord(a, tieWords) || hasWord(b, tieWords) {
		return false
	}
	const root = 4
	return !strings.Contains(x, y) && !strings.Contains(y, x) && (len(x) < root || !strings.HasPrefix(y, x[:root]))
}

func errTwoKinds(names []string, columns [2]int) error {
	return fmt.Errorf("the columns %s and %s seem to hold two kinds of thing, whose ids overlap; "+
		"give --project %s or --project %s to join those of one kind that share one of the other, or --columns %[3]s,%[4]s if an id means the same in both",
		report.Quote(names[columns[0]]), report.Quote(names[columns[1]]), FlagValue(columns[0], names), FlagValue(columns[1], names))
}
