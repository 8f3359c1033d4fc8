package words

import (
	"bytes"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// appendWords appends a space, then each word, folded, with a space after it. A word
// is a run of letters and digits, and also ends where a capital follows a small
// letter, and after a character of a script without spaces.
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
		case isAccent(r):
			continue
		case !unicode.IsLetter(r) && !unicode.IsDigit(r) && !unicode.IsMark(r):
			endWord()
		case unicode.IsLower(previous) && unicode.IsUpper(r), previous >= utf8.RuneSelf && unicode.Is(unicode.Han, previous):
			endWord()
			fallthrough
		default:
			dst = appendFolded(dst, r)
		}
		previous = r
	}
	endWord()
	return dst
}

// isAccent reports whether r is a mark that people leave out when they type. The marks
// of other scripts than Latin, Greek and Cyrillic are often vowels, and are none.
func isAccent(r rune) bool { return 0x300 <= r && r <= 0x36f }

// plainLetters holds the Latin letters that Unicode does not take apart.
var plainLetters = map[rune]string{'ø': "o", 'ł': "l", 'đ': "d", 'ð': "d", 'ħ': "h", 'ß': "ss", 'æ': "ae", 'œ': "oe", 'þ': "th"}

// appendFolded appends r in lower case and without accents.
func appendFolded(dst []byte, r rune) []byte {
	if r = unicode.ToLower(unicode.ToUpper(r)); r < utf8.RuneSelf {
		return append(dst, byte(r))
	} else if plain, ok := plainLetters[r]; ok {
		return append(dst, plain...)
	}
	for _, part := range norm.NFD.String(string(r)) {
		if !isAccent(part) {
			dst = utf8.AppendRune(dst, part)
		}
	}
	return dst
}

// Matcher returns a test of whether a text holds each word of query, perhaps within a
// longer one. A query that has no words must be there as it is. The test is for one goroutine.
func Matcher(query string) func(text []byte) bool {
	wanted := bytes.Fields(appendWords(nil, []byte(query)))
	if len(wanted) == 0 {
		return func(text []byte) bool { return bytes.Contains(text, []byte(query)) }
	}
	var folded []byte
	return func(text []byte) bool {
		folded = folded[:0]
		for _, r := range string(text) {
			folded = appendFolded(folded, r)
		}
		return hasAll(folded, wanted)
	}
}

func hasAll(text []byte, parts [][]byte) bool {
	for _, part := range parts {
		if !bytes.Contains(text, part) {
			return false
		}
	}
	return true
}
