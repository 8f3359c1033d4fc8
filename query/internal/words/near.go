package words

import (
	"bytes"
	"cmp"
	"maps"
	"math/bits"
	"slices"
	"unicode"

	"github.com/cks-graph/cks/query/internal/spelling"
)

// These bound the work for one query, whatever the size of the index.
const (
	mostKnown    = 100_000 // words that a misspelled one is compared with
	mostWords    = 8       // of a query
	mostMeant    = 8       // known words that are taken for one word of a query
	mostCompared = 500     // texts that have such a word
	longestWord  = 40      // in bytes
)

// knownWord is a distinct word of the texts.
type knownWord struct {
	place, length uint32
	letters       uint64
}

// lettersOf returns a set that has a bit for each character, which others may share.
// One edit changes two bits at most.
func lettersOf(word []byte) (set uint64) {
	for _, r := range string(word) {
		set |= 1 << (r % 64)
	}
	return set
}

// isSpelled reports whether a word can be misspelled. One that differs in a digit is another word.
func isSpelled(word []byte) bool {
	return len(word) <= longestWord && !bytes.ContainsFunc(word, unicode.IsDigit)
}

// listKnown returns the distinct words of the first texts.
func (x *Index) listKnown() (known []knownWord) {
	seen := map[string]bool{}
	for place := range x.wordStarts {
		word, _, _ := bytes.Cut(x.text[place:], []byte(" "))
		if isSpelled(word) && !seen[string(word)] {
			seen[string(word)] = true
			if known = append(known, knownWord{uint32(place), uint32(len(word)), lettersOf(word)}); len(known) == mostKnown {
				break
			}
		}
	}
	return known
}

// edits returns the mistakes that turn a word into the typed one, if they are few enough.
func edits(typed, word []byte) (n int, few bool) {
	if !isSpelled(typed) || !isSpelled(word) {
		return 0, bytes.Equal(typed, word)
	}
	return spelling.Edits(bytes.Runes(typed), bytes.Runes(word))
}

// meant returns the words that may have been meant, the likeliest first.
func (x *Index) meant(typed []byte) []string {
	mistakes := map[string]int{}
	letters, allowed := lettersOf(typed), spelling.Allowed(len(bytes.Runes(typed)))
	words := []string{string(typed)}
	for _, k := range x.known() {
		if bits.OnesCount64(k.letters^letters) > 2*allowed {
			continue
		}
		word := x.text[k.place : k.place+k.length]
		if n, few := edits(typed, word); few && n > 0 {
			mistakes[string(word)], words = n, append(words, string(word))
		}
	}
	slices.SortStableFunc(words, func(a, b string) int { return mistakes[a] - mistakes[b] })
	return words[:min(len(words), mostMeant)]
}

// Near returns up to limit numbers whose text has every word of query, or one that is a
// few edits from it. Those with the fewest edits come first.
func (x *Index) Near(query string, limit int) []uint32 {
	typed := bytes.Fields(appendWords(nil, []byte(query)))
	if len(typed) > mostWords {
		return nil
	}
	mistakes := map[uint32]int{}
	for _, anchor := range typed {
		for _, word := range x.meant(anchor) {
			compared := 0
			for owner, line := range x.lines(word, true) {
				if n, few := editsInAll(typed, line); few {
					mistakes[owner] = n
				}
				if compared++; compared == mostCompared {
					break
				}
			}
		}
	}
	near := slices.SortedFunc(maps.Keys(mistakes), func(a, b uint32) int { return cmp.Or(mistakes[a]-mistakes[b], cmp.Compare(a, b)) })
	return near[:min(len(near), limit)]
}

// editsInAll sums the edits from each typed word to the nearest word of a line.
func editsInAll(typed [][]byte, line []byte) (sum int, few bool) {
	for _, t := range typed {
		least := -1
		for word := range bytes.FieldsSeq(line) {
			if n, few := edits(t, word); few && (least < 0 || n < least) {
				least = n
			}
		}
		if least < 0 {
			return 0, false
		}
		sum += least
	}
	return sum, true
}
