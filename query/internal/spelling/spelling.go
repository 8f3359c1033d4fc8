// Package spelling finds the entries of a sorted table that are near a
// misspelled text. It makes a bounded number of look-ups by prefix, so its cost
// does not grow with the table.
package spelling

import (
	"cmp"
	"slices"
	"sort"
	"strings"
)

const (
	// maxLength is the longest text, in characters, that gets near matches.
	maxLength = 200
	// maxPlaces is how many places in a text are tried as that of the mistake.
	maxPlaces = 16
	// window is how many entries that start like the text are compared with it.
	window = 32
	// alphabet holds the characters tried in place of a wrong or missing one,
	// besides those of the text itself.
	alphabet = "abcdefghijklmnopqrstuvwxyz0123456789 -_."
)

// Entry is a node and one of its spellings.
type Entry struct {
	Node uint32
	Text string
}

// Table returns the first entries, in sorted order, that start with prefix in
// any letter case.
type Table func(prefix string, limit int) []Entry

// Near returns up to limit nodes, best first, with an entry that is a few edits
// from text or that starts with it, in any letter case.
func Near(text string, limit int, tables ...Table) []uint32 {
	s := search{want: []rune(strings.ToLower(strings.TrimSpace(text)))}
	if len(s.want) == 0 || len(s.want) > maxLength {
		return nil
	}
	for _, table := range tables {
		s.tryAlike(table)
	}
	for _, table := range tables {
		if !slices.ContainsFunc(s.matches, func(m match) bool { return m.edits <= 1 }) {
			s.tryEdits(table)
		}
	}
	return s.best(limit)
}

type match struct {
	Entry
	edits int
}

type search struct {
	want    []rune // in lower case
	matches []match
}

// tryAlike considers the entries that share the longest prefix with the text.
func (s *search) tryAlike(table Table) {
	if n := sharedPrefix(table, s.want); n > 0 {
		s.consider(table(string(s.want[:n]), window))
	}
}

// tryEdits looks up the texts that are one edit away. A single mistake cannot
// lie beyond the longest prefix that some entry shares.
func (s *search) tryEdits(table Table) {
	text := s.want
	letters := append([]rune(alphabet), text...)
	slices.Sort(letters)
	letters = slices.Compact(letters)
	shared := min(sharedPrefix(table, text), len(text)-1)
	for i := shared; i >= 0 && i > shared-maxPlaces; i-- {
		head, here, tail := string(text[:i]), string(text[i]), string(text[i+1:])
		s.consider(table(head+tail, 1))
		if i+1 < len(text) {
			s.consider(table(head+string(text[i+1])+here+string(text[i+2:]), 1))
		}
		for _, letter := range letters {
			s.consider(table(head+string(letter)+tail, 1))
			s.consider(table(head+string(letter)+here+tail, 1))
		}
	}
}

func sharedPrefix(table Table, text []rune) int {
	return sort.Search(len(text), func(n int) bool { return len(table(string(text[:n+1]), 1)) == 0 })
}

func (s *search) consider(entries []Entry) {
	for _, entry := range entries {
		lower := strings.ToLower(entry.Text)
		if edits, few := Edits(s.want, []rune(lower)); few || strings.HasPrefix(lower, string(s.want)) {
			s.matches = append(s.matches, match{entry, edits})
		}
	}
}

func (s *search) best(limit int) []uint32 {
	slices.SortFunc(s.matches, func(a, b match) int {
		return cmp.Or(cmp.Compare(a.edits, b.edits), strings.Compare(a.Text, b.Text), cmp.Compare(a.Node, b.Node))
	})
	var nodes []uint32
	for _, m := range s.matches {
		if len(nodes) < limit && !slices.Contains(nodes, m.Node) {
			nodes = append(nodes, m.Node)
		}
	}
	return nodes
}

// Allowed returns the most edits at which something is near a typed text of a length.
func Allowed(length int) int { return min((length+1)/4, 3) }

// Edits returns the distance between two texts, and whether it is allowed. If their
// lengths alone rule that out, the distance is given as one more than is allowed.
func Edits(typed, meant []rune) (edits int, few bool) {
	allowed := Allowed(len(typed))
	if max(len(meant)-len(typed), len(typed)-len(meant)) > allowed {
		return allowed + 1, false
	}
	edits = distance(typed, meant)
	return edits, edits <= allowed
}

// distance counts the insertions, deletions, substitutions and swaps of
// neighbours that turn a into b.
func distance(a, b []rune) int {
	width := len(b) + 1
	rows := make([]int, 3*width)
	older, last, row := rows[:width], rows[width:2*width], rows[2*width:]
	for j := range last {
		last[j] = j
	}
	for i := range a {
		row[0] = i + 1
		for j := range b {
			cost := 1
			if a[i] == b[j] {
				cost = 0
			}
			row[j+1] = min(last[j]+cost, last[j+1]+1, row[j]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
		older, last, row = last, row, older
	}
	return last[len(b)]
}
