// Package words finds texts by any word in them, in any letter case and with or without accents.
package words

import (
	"bytes"
	"iter"
	"slices"
	"sync"
)

// maxBytes bounds the text that an index holds: some 3 million names.
const maxBytes = 48 << 20

// Index holds the words of numbered texts. It never changes once made.
type Index struct {
	// text has a line for each text, and a space before and after each word.
	text   []byte
	starts []uint32 // of each line, and then the end
	owners []uint32 // of each line
	// places[buckets[b]:buckets[b+1]] are the rising offsets of the words that
	// start with the two bytes b.
	buckets, places []uint32
	// known lists the distinct words, at first need.
	known func() []knownWord
}

// New indexes the texts that come before the size limit. It takes linear time.
// A number may have several texts.
func New(texts iter.Seq2[uint32, []byte]) *Index {
	x := &Index{buckets: make([]uint32, 1<<16+2)}
	x.known = sync.OnceValue(x.listKnown)
	for owner, text := range texts {
		if len(x.text)+len(text) > maxBytes {
			break
		}
		x.starts, x.owners = append(x.starts, uint32(len(x.text))), append(x.owners, owner)
		x.text = append(appendWords(x.text, text), '\n')
	}
	x.starts = append(x.starts, uint32(len(x.text)))
	for i := range x.wordStarts {
		x.buckets[bucket(x.text[i:])+2]++
	}
	for b := 1; b < len(x.buckets); b++ {
		x.buckets[b] += x.buckets[b-1]
	}
	x.places = make([]uint32, x.buckets[len(x.buckets)-1])
	for i := range x.wordStarts {
		next := &x.buckets[bucket(x.text[i:])+1]
		x.places[*next] = uint32(i)
		*next++
	}
	return x
}

func (x *Index) wordStarts(yield func(int) bool) {
	for i := 1; i < len(x.text); i++ {
		if x.text[i-1] == ' ' && x.text[i] != '\n' && !yield(i) {
			return
		}
	}
}

func bucket(word []byte) int { return int(word[0])<<8 | int(word[1]) }

// Whole returns the first limit numbers whose text has every word of query.
func (x *Index) Whole(query string, limit int) []uint32 { return x.find(query, limit, true) }

// Begun returns the first limit numbers whose text has, for every word of query,
// a word that starts with it. It needs one word of two bytes or more.
func (x *Index) Begun(query string, limit int) []uint32 { return x.find(query, limit, false) }

func (x *Index) find(query string, limit int, whole bool) (found []uint32) {
	for owner := range x.lines(query, whole) {
		if len(found) >= limit {
			break
		} else if !slices.Contains(found, owner) {
			found = append(found, owner)
		}
	}
	return found
}

// lines yields, in order and perhaps repeatedly, each line that has the words of query, with its number.
func (x *Index) lines(query string, whole bool) iter.Seq2[uint32, []byte] {
	var wanted [][]byte // each with the space before it, and if whole the one after
	var rarest []byte
	var places []uint32
	for word := range bytes.FieldsSeq(appendWords(nil, []byte(query))) {
		if word = slices.Concat([]byte(" "), word, []byte(" ")); !whole {
			word = word[:len(word)-1]
		}
		wanted = append(wanted, word)
		if len(word) > 2 {
			b := bucket(word[1:])
			if p := x.places[x.buckets[b]:x.buckets[b+1]]; rarest == nil || len(p) < len(places) {
				rarest, places = word[1:], p
			}
		}
	}
	return func(yield func(uint32, []byte) bool) {
		for _, place := range places {
			if !bytes.HasPrefix(x.text[place:], rarest) {
				continue
			}
			after, _ := slices.BinarySearch(x.starts, place) // no word starts a line
			if line := x.text[x.starts[after-1]:x.starts[after]]; hasAll(line, wanted) && !yield(x.owners[after-1], line) {
				return
			}
		}
	}
}
