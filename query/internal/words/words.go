// Package words finds texts by any word in them, in any letter case.
package words

import (
	"bytes"
	"iter"
	"slices"
	"unicode"
	"unicode/utf8"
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
}

// New indexes the texts that come before the size limit. It takes linear time.
// A number may have several texts.
func New(texts iter.Seq2[uint32, []byte]) *Index {
	x := &Index{buckets: make([]uint32, 1<<16+2)}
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

// appendWords appends a space, then each word in lower case with a space after
// it. A word is a run of letters and digits, and also ends where a capital
// follows a small letter, and after a character of a script without spaces.
func appendWords(dst, text []byte) []byte {
	dst = append(dst, ' ')
	endWord := func() {
		if dst[len(dst)-1] != ' ' {
			dst = append(dst, ' ')
		}
	}
	previous := ' '
	for _, r := range string(text) {
		switch {
		case !unicode.IsLetter(r) && !unicode.IsDigit(r) && !unicode.IsMark(r):
			endWord()
		case unicode.IsLower(previous) && unicode.IsUpper(r), previous >= utf8.RuneSelf && unicode.Is(unicode.Han, previous):
			endWord()
			fallthrough
		default:
			dst = utf8.AppendRune(dst, unicode.ToLower(unicode.ToUpper(r)))
		}
		previous = r
	}
	endWord()
	return dst
}

// Whole returns the first limit numbers whose text has every word of query.
func (x *Index) Whole(query string, limit int) []uint32 { return x.find(query, limit, true) }

// Begun returns the first limit numbers whose text has, for every word of query,
// a word that starts with it. It needs one word of two bytes or more.
func (x *Index) Begun(query string, limit int) []uint32 { return x.find(query, limit, false) }

func (x *Index) find(query string, limit int, whole bool) (found []uint32) {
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
	for _, place := range places {
		if len(found) >= limit {
			break
		}
		if !bytes.HasPrefix(x.text[place:], rarest) {
			continue
		}
		after, _ := slices.BinarySearch(x.starts, place) // no word starts a line
		line, owner := x.text[x.starts[after-1]:x.starts[after]], x.owners[after-1]
		lacks := func(word []byte) bool { return !bytes.Contains(line, word) }
		if !slices.ContainsFunc(wanted, lacks) && !slices.Contains(found, owner) {
			found = append(found, owner)
		}
	}
	return found
}
