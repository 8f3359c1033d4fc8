package graphfile

import (
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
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
	var twins tally
	for node := uint32(0); int(node) < ids.Len() && left > 0; node++ {
		id := ids.At(node)
		for _, usual := range usualSpellings(id) {
			if usual == id || usual == "" {
				continue
			}
			left--
			if _, ok := ids.Find(usual); ok {
				twins.add(0, func() string { return quoteExactly(usual) + " and " + quoteExactly(id) })
				break
			}
		}
	}
	if twins.count > 0 {
		r.warn("the ids %s are different nodes, but look like one node spelled twice (%s found)", twins.example, counted(twins.count, "such pair"))
	}
}

// quoteExactly also tells a letter and its accent from the two composed.
func quoteExactly(id string) string {
	if !norm.NFC.IsNormalString(id) {
		return strconv.QuoteToASCII(id[:min(len(id), 60)])
	}
	return quote(id)
}

// usualSpellings returns what id may stand for: the integer in "12.0", "012" or
// "1.2e1", or the text without padding, in lower case or with its accents composed.
func usualSpellings(id string) [2]string {
	bare := strings.Trim(id, " \t'\",;")
	if isNumeric(bare) && len(bare) < 32 && (bare[0] == '0' || strings.ContainsAny(bare, ".+eE")) {
		if x, err := strconv.ParseFloat(bare, 64); err == nil && x == float64(int64(x)) && (x < 1<<53 || !isInteger(bare)) {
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
	for _, null := range nulls {
		if node, ok := ids.Find(null); ok {
			r.warn("%s was read as a node, with %s; if it stands for a missing value, remove its rows", quote(null), counted(int(r.input.Graph.Degree(node)), "edge"))
			return
		}
	}
	var words, broken tally
	for node := range uint32(ids.Len()) {
		id := ids.At(node)
		if !isNumeric(id) {
			words.add(0, func() string { return quote(id) })
		}
		if strings.IndexByte(id, '\n') >= 0 {
			broken.add(0, func() string { return quote(id) })
		}
	}
	if words.count > 0 && words.count <= 4 && 5*words.count < int64(ids.Len()) {
		r.warn("all ids are numbers but %d, such as %s; check that no header or row of totals was read as an edge", words.count, words.example)
	}
	if broken.count > 0 {
		r.warn("the id %s holds a line break (%s found); check its quotes", broken.example, counted(broken.count, "such id"))
	}
}

// warnOfHiddenNames looks for names that are other nodes' ids, as where
// networkx has saved nodes named by numbers as GML or Pajek.
func (r *reader) warnOfHiddenNames() {
	var hidden tally
	for node, name := range r.input.Names {
		if other, ok := r.input.IDs.Find(name); ok && int(other) != node {
			hidden.add(0, func() string { return quote(name) + " of node " + quote(r.input.IDs.At(uint32(node))) })
		}
	}
	if hidden.count > 0 {
		r.warn("the name %s is also another node's id, and a query takes the id (%s found)", hidden.example, counted(hidden.count, "such name"))
	}
}
