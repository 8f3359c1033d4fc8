package layout

import (
	"slices"
	"strings"
	"unicode"

	"github.com/cks-graph/cks/index/graphfile/internal/scan"
	"github.com/cks-graph/cks/index/graphfile/internal/source"
	"github.com/cks-graph/cks/index/graphfile/internal/table"
)

// Words in column names, each list with a space at both ends.
const (
	sourceWords = " source src from "
	targetWords = " target tgt trg dst dest destination to "
	firstWords  = sourceWords + "start origin orig head sender follower parent child caller citing subject left row out tail "
	secondWords = targetWords + "end sink tail receiver recipient followee followed following child parent callee cited object right col column in head "
	// nodeWords may go with those in the name of an endpoint's column.
	nodeWords = " id ids idx index key node nodes vertex n name label user page account entity protein gene person author actor character interactor "
	// otherWords are in the names of columns that hold no endpoint.
	otherWords = " weight value count type kind time timestamp date datetime year port lat lon lng latitude longitude score rating amount "
	// tieWords name a node by its tie to another, and so say nothing of its kind.
	tieWords = " friend contact neighbor neighbour nbr adjacent adjacency adj peer partner alter ego other choice nominee nomination colleague " +
		"coauthor collaborator parent father mother child children spouse sibling boss manager supervisor mentor mentee advisor report " +
		"follow follower followee following know like link connection reference ref citation cite cited reply next previous prev related similar " +
		"best second third pick referrer inviter opponent supplier owner investor source target origin destination dst dest to "
	// traitWords name what a table of nodes says about each.
	traitWords = " age gender sex birth born birthday height income salary class group category community cluster department dept club grade " +
		"color colour size degree status country city region role description attribute feature "
)

// Words cuts a column's name into words in lower case, at punctuation, at
// digits and at camel case. It drops the group in Neo4j's ":START_ID(Person)".
func Words(name string) (list []string) {
	if before, _, found := strings.Cut(name, "ID("); found {
		name = before + "ID"
	}
	var word []rune
	for _, r := range name + " " {
		inWord := unicode.IsLetter(r) || unicode.IsDigit(r)
		if n := len(word); n > 0 && (!inWord || unicode.IsDigit(r) != unicode.IsDigit(word[n-1]) || unicode.IsUpper(r) && unicode.IsLower(word[n-1])) {
			list, word = append(list, unglue(strings.ToLower(string(word)))...), word[:0]
		}
		if inWord {
			word = append(word, r)
		}
	}
	return list
}

// unglue cuts a word such as "fromnodeid".
func unglue(word string) []string {
	for _, suffix := range [...]string{"id", "node", "name"} {
		if stem, ok := strings.CutSuffix(word, suffix); ok && stem != "" {
			if list := unglue(stem); scan.IsAmong(list[0], firstWords+secondWords+nodeWords) {
				return append(list, suffix)
			}
		}
	}
	return []string{word}
}

// pairRank says how surely two names are those of the endpoints' columns.
type pairRank int

const (
	noPair pairRank = iota
	// possiblePair is like "p1" and "p2", or "u" and "v", which may also be ids.
	possiblePair
	// likelyPair is like "sender" and "recipient", or "node_1" and "node_2".
	likelyPair
	// certainPair is like "source" and "target", or ":START_ID" and ":END_ID".
	certainPair
)

// rankPair rates names whose words are a and b. They must differ in one word.
func rankPair(a, b []string) pairRank {
	if len(a) != len(b) {
		return noPair
	}
	var x, y string
	ofNodes := true
	for i := range a {
		switch {
		case a[i] != b[i] && x == "":
			x, y = a[i], b[i]
		case a[i] != b[i] || scan.IsAmong(a[i], otherWords):
			return noPair
		case !scan.IsAmong(a[i], nodeWords):
			ofNodes = false
		}
	}
	roles := scan.IsAmong(x, firstWords) && scan.IsAmong(y, secondWords)
	numbered := len(a) > 1 && scan.IsAmong(x+y, " 12 01 ab xy ")
	switch {
	case ofNodes && (scan.IsAmong(x, sourceWords) && scan.IsAmong(y, targetWords) || x+y == "startend" && len(a) > 1):
		return certainPair
	case ofNodes && (roles && x+y != "startend" || numbered):
		return likelyPair
	case roles || numbered || x+y == "uv" || x+y == "ij":
		return possiblePair
	}
	return noPair
}

// namedPair returns the columns whose names best say that they are the
// endpoints; of equals, the first.
func namedPair(names []string) (pair [2]int, best pairRank) {
	if !slices.ContainsFunc(names, func(name string) bool { return !scan.IsNumeric(name) }) {
		return pair, noPair
	}
	if pair = [2]int{slices.Index(names, "_start"), slices.Index(names, "_end")}; min(pair[0], pair[1]) >= 0 {
		return pair, certainPair // as Neo4j's APOC writes
	}
	pair = [2]int{}
	var lists [][]string
	for _, name := range names[:min(len(names), table.MaxNamed)] {
		lists = append(lists, Words(name[:min(len(name), source.HeadSize)]))
	}
	for i, a := range lists {
		for j, b := range lists {
			if rank := rankPair(a, b); rank > best {
				pair, best = [2]int{i, j}, rank
			}
		}
	}
	return pair, best
}

// NamesEndpoints reports whether two columns' names say that the second holds another node.
func NamesEndpoints(names []string, ends [2]int) bool {
	a, b := nameAt(names, ends[0]), nameAt(names, ends[1])
	_, rank := namedPair([]string{a, b})
	return rank != noPair || hasWord(b, tieWords) || kindOf(a) != noKind && kindOf(a) == kindOf(b)
}

// NamesATie is true of the name of a column that says whether a pair is joined.
func NamesATie(name string) bool {
	return hasWord(name, " tie tied edge link linked connected connection adjacent exist present friend friendship know related interact nominated ")
}

var totalWord = scan.Pattern(`(?i)^(\(?((grand|sub)[ -]?)?(totals?|totale|totaal|totalt|sum|summe|summa|suma|somme|soma|gesamt(summe|ergebnis)?|razem|всего|итого|[合总總][计計]|average|mean|count|all)( (of|général|general|rows|edges)\b.*)?[:)]?|.*\btotal:?|\(\d+|rows?\))$`)

// IsTotal is true of the label of a row that sums a table up.
func IsTotal(label string) bool {
	return len(label) < 60 && !scan.IsNumeric(label) && totalWord().MatchString(label)
}

// Key returns a column's name in lower case, without punctuation.
func Key(name string) string { return strings.Join(Words(name[:min(len(name), source.HeadSize)]), "") }

// hasWord reports whether a column's name has a word of the list, or its plural.
func hasWord(name, list string) bool {
	return slices.ContainsFunc(Words(name[:min(len(name), source.HeadSize)]), func(word string) bool {
		return scan.IsAmong(word, list) || scan.IsAmong(strings.TrimSuffix(word, "s"), list) || scan.IsAmong(strings.TrimSuffix(word, "es"), list)
	})
}

// usualNames counts the names that have a word common in headers.
func usualNames(names []string) (count int) {
	for _, name := range names[:min(len(names), table.MaxNamed)] {
		if len(name) > 1 && (hasWord(name, firstWords+secondWords+nodeWords+otherWords+tieWords+traitWords) || kindOf(name) != noKind) {
			count++
		}
	}
	return count
}

func nameAt(names []string, column int) string { return table.Row{Fields: names}.Field(column) }
