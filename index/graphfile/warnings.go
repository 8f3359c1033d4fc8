package graphfile

import (
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/cks-graph/cks/index/graphfile/internal/report"
	"github.com/cks-graph/cks/index/graphfile/internal/scan"
)

// warnOfIDs looks for ids that are probably not what the user means.
func (r *reader) warnOfIDs() {
	if r.input.IDs.Numbers() == nil {
		r.warnOfTwins()
		r.warnOfStrays()
	}
	r.warnOfHiddenNames()
}

// warnOfTwins looks for one node spelled twice. Only an id in an unusual
// spelling costs a look-up, and only so many of those are looked up.
func (r *reader) warnOfTwins() {
	const lookups = 1 << 16
	ids, left := r.input.IDs, lookups
	var twins report.Tally
	for node := uint32(0); int(node) < ids.Len() && left > 0; node++ {
		id := ids.At(node)
		for _, usual := range usualSpellings(id) {
			if usual == id || usual == "" {
				continue
			}
			left--
			if _, ok := ids.Find(usual); ok {
				twins.Add(0, func() string { return quoteExactly(usual) + " and " + quoteExactly(id) })
				break
			}
		}
	}
	if twins.Count > 0 {
		r.log.Warn("the ids %s are different nodes, but look like one node spelled twice (%s found)", twins.Example, report.Counted(twins.Count, "such pair"))
	}
}

// quoteExactly also tells a letter and its accent from the two composed.
func quoteExactly(id string) string {
	if !norm.NFC.IsNormalString(id) {
		return strconv.QuoteToASCII(id[:min(len(id), 60)])
	}
	return report.Quote(id)
}

// usualSpellings returns what id may stand for: the integer in "12.0", "012" or
// "1.2e1", or the text without padding, in lower case or with its accents composed.
func usualSpellings(id string) [2]string {
	bare := strings.Trim(id, " \t'\",;")
	if scan.IsNumeric(bare) && len(bare) < 32 && (bare[0] == '0' || strings.ContainsAny(bare, ".+eE")) {
		if x, err := strconv.ParseFloat(bare, 64); err == nil && x == float64(int64(x)) && (x < 1<<53 || !scan.IsInteger(bare)) {
			return [2]string{strconv.FormatInt(int64(x), 10)}
		}
	}
	if strings.ContainsFunc(bare, func(r rune) bool { return r >= utf8.RuneSelf }) {
		bare = norm.NFC.String(bare)
	}
	return [2]string{bare, strings.ToLower(bare)}
}

// warnOfStrays looks for what is no id at all: a missing value, a row of totals
// among numbers, or rows that a stray quote has joined.
func (r *reader) warnOfStrays() {
	ids := r.input.IDs
	for _, null := range scan.Nulls {
		if node, ok := ids.Find(null); ok {
			r.log.Warn("%s was read as a node, with %s; if it stands for a missing value, remove its rows", report.Quote(null), report.Counted(int(r.input.Graph.Degree(node)), "edge"))
			return
		}
	}
	var words, broken report.Tally
	for node := range uint32(ids.Len()) {
		id := ids.At(node)
		if !scan.IsNumeric(id) {
			words.Add(0, func() string { return report.Quote(id) })
		}
		if strings.IndexByte(id, '\n') >= 0 {
			broken.Add(0, func() string { return report.Quote(id) })
		}
	}
	if words.Count > 0 && words.Count <= 4 && 5*words.Count < int64(ids.Len()) {
		r.log.Warn("all ids are numbers but %d, such as %s; check that no header or row of totals was read as an edge", words.Count, words.Example)
	}
	if broken.Count > 0 {
		r.log.Warn("the id %s holds a line break (%s found); check its quotes", broken.Example, report.Counted(broken.Count, "such id"))
	}
}

// warnOfHiddenNames looks for names that are other nodes' ids, as where
// networkx has saved nodes named by numbers as GML or Pajek.
func (r *reader) warnOfHiddenNames() {
	var hidden report.Tally
	for node, name := range r.input.Names {
		if other, ok := r.input.IDs.Find(name); ok && int(other) != node {
			hidden.Add(0, func() string { return report.Quote(name) + " of node " + report.Quote(r.input.IDs.At(uint32(node))) })
		}
	}
	if hidden.Count > 0 {
		r.log.Warn("the name %s is also another node's id, and a query takes the id (%s found)", hidden.Example, report.Counted(hidden.Count, "such name"))
	}
}
