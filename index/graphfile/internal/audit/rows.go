package audit

import (
	"fmt"
	"math"
	"slices"

	"github.com/cks-graph/cks/index/graphfile/internal/layout"
	"github.com/cks-graph/cks/index/graphfile/internal/report"
	"github.com/cks-graph/cks/index/graphfile/internal/scan"
	"github.com/cks-graph/cks/index/graphfile/internal/table"
)

// firstRow doubts a row that may be a header, if its ids are on no other edge
// in a graph where that is unusual.
func firstRow(t *Table) []doubt {
	if !t.MayBeHeader {
		return nil
	}
	ids, lone := t.ids(t.Rows[0]), len(t.Rows) == 1
	text := fmt.Sprintf("%s %d: %s and %s are on no other edge, so this may be a header or an edge; give --header yes or --header no",
		t.Unit, t.Rows[0].Line, report.Quote(ids[0]), report.Quote(ids[1]))
	return []doubt{{text: text, judge: func(w *Whole) verdict {
		switch {
		case !w.isStray(ids[0]) || !w.isStray(ids[1]) || w.Light > 0: // a row that has met a threshold is no header
			return cleared
		case (w.Nodes() < 2*w.Edges() || lone) && !w.Fragment && w.LeftOut == 0:
			return refusal
		}
		return warning
	}}}
}

// FootRows is the number of rows at a table's end that may sum it up.
const FootRows = 3

// totals doubts the rows at either end of a table that are unlike the rest.
func totals(t *Table) (doubts []doubt) {
	body, foot := t.Rows, t.Last
	if t.Complete {
		foot = body
		body = body[:max(0, len(body)-FootRows)]
	}
	body = body[min(1, len(body)):]
	for i := max(0, len(foot)-FootRows); i <= len(foot); i++ {
		var own table.Row
		others := t.Rows
		switch {
		case i == len(foot) && t.Names == nil, i == 0 && t.Complete: // without a header, the first row has a check of its own
			continue
		case i == len(foot):
			own, others = others[0], others[1:]
		case t.Complete:
			own, others = foot[i], others[:i]
		default:
			own = foot[i]
		}
		if d, found := t.doubtRow(own, others, body); found {
			doubts = append(doubts, d)
		}
	}
	return doubts
}

// doubtRow counts the signs that a row sums the others up: a word such as "Total", a number
// in place of text or the reverse, and a sum, which counts twice if it is exact. Two signs refuse the table.
func (t *Table) doubtRow(own table.Row, others, body []table.Row) (d doubt, found bool) {
	const fewRows = 3
	ids, signs, odd := t.ids(own), 0, 0
	var words []string
	for side, id := range ids {
		if layout.IsTotal(id) {
			words, odd = append(words, id), side
		}
	}
	if len(body) >= fewRows && slices.ContainsFunc(t.Ends[:], func(c int) bool {
		return table.Most(100, body, func(r table.Row) bool { return scan.IsNumeric(r.Field(c)) != scan.IsNumeric(own.Field(c)) })
	}) {
		signs++
	}
	ends := 0
	for c := range min(len(own.Fields), table.MaxNamed) {
		isEnd := slices.Contains(t.Ends[:], c)
		if isEnd && !t.Complete { // only an exact sum counts there
			continue
		}
		value, _ := scan.Weight([]byte(own.Fields[c]))
		sum := columnSum(others, c)
		switch exact := t.Complete && math.Abs(value-sum) <= 1e-6*sum; {
		case isEnd:
			if exact {
				ends++
			}
		case exact:
			signs += 2
		case value >= sum:
			signs++
		}
	}
	if ends == len(ids) { // one may be by chance
		signs += 2
	}
	if signs += len(words); signs == 0 || ids[0] == "" || ids[1] == "" {
		return d, false
	}
	d.text = fmt.Sprintf("%s %d: %s and %s seem to be a row of totals, and no edge; remove the row, or give --keep %s",
		t.Unit, own.Line, report.Quote(ids[0]), report.Quote(ids[1]), report.Word(layout.FlagValue(t.Ends[odd], t.Names)+"!="+ids[odd][:min(len(ids[odd]), 200)]))
	strong := signs > 1 && t.isGuessed()
	if strong {
		d.text += "; if it is an edge, give " + layout.EndsFlag(t.Ends, t.Names)
	}
	d.judge = func(w *Whole) verdict {
		_, isNode := w.IDs.Find(ids[odd])
		alone := w.isStray(ids[0]) && w.isStray(ids[1])
		switch {
		case !alone && (signs < 2 || !slices.ContainsFunc(words, w.isStray)) && (len(words) < 2 || !isNode):
			return cleared
		case strong:
			return refusal
		}
		return warning
	}
	return d, true
}

// columnSum returns NaN unless the column holds numbers whose sum is far above each of them.
func columnSum(rows []table.Row, column int) float64 {
	const far = 4
	sum, largest := 0.0, 0.0
	for _, r := range rows {
		x, ok := scan.Weight([]byte(r.Field(column)))
		if !ok && !scan.IsNull(r.Field(column)) {
			return math.NaN()
		} else if ok {
			sum, largest = sum+x, max(largest, x)
		}
	}
	if sum <= far*largest || largest == 0 {
		return math.NaN()
	}
	return sum
}
