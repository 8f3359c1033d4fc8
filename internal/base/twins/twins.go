// Package twins finds ids that look like one node spelled twice.
package twins

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// Finder is shown ids, and counts the pairs that stand for the same thing.
type Finder struct {
	// Has reports whether a graph has an id, which need never be shown.
	Has func(id string) bool

	// noted holds an id by each thing that it may stand for.
	noted   map[string]string
	pairs   int
	example [2]string
}

// Scan looks for twins among all of a graph's ids. Only an id in an unusual spelling costs
// a look-up. Capitals are common, so only so many ids are compared for those alone.
func (f *Finder) Scan(count int, id func(i int) string) {
	const most, mostCapitals = 1 << 16, 1 << 14
	capitals, others := 0, 0
	for i := 0; i < count && others < most; i++ {
		own := id(i)
		switch usual := meanings(own); {
		case usual[0] != own:
			others++
		case capitals == mostCapitals || strings.ToLower(own) == own:
			continue
		default:
			capitals++
		}
		f.Match(own)
		f.Note(own)
	}
}

// Note keeps an id for [Finder.Match] to find.
func (f *Finder) Note(id string) {
	if f.noted == nil {
		f.noted = map[string]string{}
	}
	for _, usual := range meanings(id) {
		if usual != "" {
			f.noted[strings.ToLower(usual)] = id
		}
	}
}

// Match counts an id if it has a twin that was noted, or that the graph has.
func (f *Finder) Match(id string) {
	for _, usual := range meanings(id) {
		lower := strings.ToLower(usual)
		for i, twin := range [...]string{f.noted[lower], usual, lower} {
			if twin != "" && twin != id && (i == 0 || f.Has != nil && f.Has(twin)) {
				if f.pairs++; f.pairs == 1 {
					f.example = [2]string{twin, id}
				}
				return
			}
		}
	}
}

// Warning returns a line about the twins, or "" if there are none.
func (f *Finder) Warning() string {
	if f.pairs == 0 {
		return ""
	}
	found := "1 such pair"
	if f.pairs > 1 {
		found = fmt.Sprintf("%d such pairs", f.pairs)
	}
	return fmt.Sprintf("the ids %s and %s are different nodes, but look like one node spelled twice (%s found)", quote(f.example[0]), quote(f.example[1]), found)
}

// quote also tells a letter and its accent from the two composed.
func quote(id string) string {
	if !norm.NFC.IsNormalString(id) {
		return fmt.Sprintf("%+.60q", id)
	}
	return fmt.Sprintf("%.60q", id)
}

// meanings returns what an id may stand for: the integer in "12.0", "012", "1.2e1" or "1,200",
// or the text with plain letters, spaces and dashes, and no padding. The second is "" but for the
// likes of "1.000".
func meanings(id string) (usual [2]string) {
	text := id
	for i := range len(id) {
		if c := id[i]; c >= utf8.RuneSelf || c < ' ' || c == ' ' && i > 0 && id[i-1] == ' ' {
			text = strings.Join(strings.Fields(strings.Map(plainRune, norm.NFKC.String(id))), " ")
			break
		}
	}
	if n := len(text); n > 0 && text[0] >= 'A' && text[n-1] >= '0' && text[n-1] != ';' { // as most are
		return [2]string{text}
	}
	text = strings.TrimRight(strings.Trim(text, " '\",;"), ".")
	usual[0] = text
	if digits := strings.TrimLeft(text, "+-"); digits == "" || len(text) > 32 || digits[0]-'0' > 9 {
		return usual
	}
	if text[0] == '0' || strings.ContainsAny(text, ".+eE") {
		if x, err := strconv.ParseFloat(text, 64); err == nil && x == float64(int64(x)) && (x < 1<<53 || strings.ContainsAny(text, ".eE")) {
			usual[0] = strconv.FormatInt(int64(x), 10)
		}
	}
	if whole := ungrouped(text); whole != "" && usual[0] == text {
		usual[0] = whole
	} else {
		usual[1] = whole
	}
	return usual
}

// plainRune drops what cannot be seen, and makes all dashes and apostrophes alike.
func plainRune(r rune) rune {
	switch {
	case r < utf8.RuneSelf:
	case unicode.Is(unicode.Cf, r):
		return -1
	case unicode.Is(unicode.Pd, r):
		return '-'
	case r == '’' || r == '‘':
		return '\''
	}
	return r
}

// ungrouped returns the digits of a whole number whose thousands are marked, or "".
func ungrouped(text string) string {
	at := strings.IndexAny(text, ",.' _")
	if at < 1 || at > 3 || text[0] == '0' {
		return ""
	}
	mark := text[at : at+1]
	if mark != "." {
		text = strings.TrimSuffix(strings.TrimSuffix(text, ".00"), ".0")
	}
	groups := strings.Split(text, mark)
	for i, group := range groups {
		if strings.Trim(group, "0123456789") != "" || i > 0 && len(group) != 3 {
			return ""
		}
	}
	return strings.Join(groups, "")
}
