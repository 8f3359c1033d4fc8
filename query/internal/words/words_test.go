package words_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/cks-graph/cks/query/internal/spelling"
	"github.com/cks-graph/cks/query/internal/words"
)

func indexOf(texts ...string) *words.Index {
	return words.New(func(yield func(uint32, []byte) bool) {
		for i, text := range texts {
			yield(uint32(i), []byte(text))
		}
	})
}

func TestFindsAnyWord(t *testing.T) {
	x := indexOf("Jon Snow", "snowden", "", "Ramsay-SNOW (snow)", "JonArryn", "Émile Zola", "王小明", "a b", "\xff\nsnow", "Łódź Straße")
	for _, test := range []struct {
		query        string
		whole, begun []uint32
	}{
		{"Snow", []uint32{0, 3, 8}, []uint32{0, 1, 3, 8}},
		{"snow, jon", []uint32{0}, []uint32{0}},
		{"jo sn", nil, []uint32{0}},
		{"arryn", []uint32{4}, []uint32{4}},
		{"ÉMILE", []uint32{5}, []uint32{5}},
		{"emile zóla", []uint32{5}, []uint32{5}},
		{"E\u0301mi", nil, []uint32{5}},
		{"lodz strasse", []uint32{9}, []uint32{9}},
		{"小明", []uint32{6}, []uint32{6}},
		{"b", []uint32{7}, nil},
		{"now", nil, nil},
		{" -", nil, nil},
	} {
		if got := x.Whole(test.query, 9); !slices.Equal(got, test.whole) {
			t.Errorf("Whole(%q) = %v, want %v", test.query, got, test.whole)
		}
		if got := x.Begun(test.query, 9); !slices.Equal(got, test.begun) {
			t.Errorf("Begun(%q) = %v, want %v", test.query, got, test.begun)
		}
	}
	if got := x.Begun("sn", 2); !slices.Equal(got, []uint32{0, 1}) {
		t.Errorf("the limit gives %v", got)
	}
}

func TestNearFindsMisspelledWords(t *testing.T) {
	x := indexOf("Tyrion-Lannister", "Cersei-Lannister", "Jon-Snow", "John Rain", "Ramsay Snow", "gene TP53", "Tyrian Purple")
	for query, want := range map[string][]uint32{
		"Tyrian": {6, 0}, "Cercei": {1}, "Jhon Snow": {2}, "John Snow": {2}, "lanister tyrian": {0}, "Lannistre": {0, 1},
		"gena tp53": {5}, "gene tp35": nil, "Jon Lannister": nil, "zebra": nil, "": nil, "-": nil,
	} {
		if got := x.Near(query, 5); !slices.Equal(got, want) {
			t.Errorf("Near(%q) = %v, want %v", query, got, want)
		}
	}
}

func TestNearEqualsAComparisonWithEveryText(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	word := func() (letters []rune) {
		for range 3 + rng.IntN(8) {
			letters = append(letters, []rune("abcdefghijkжщ")[rng.IntN(13)])
		}
		return letters
	}
	texts := make([]string, 300)
	for i := range texts {
		texts[i] = string(word()) + " " + string(word())
	}
	x := indexOf(texts...)
	for _, text := range texts {
		typed := []rune(strings.Fields(text)[rng.IntN(2)])
		typed[rng.IntN(len(typed))] = 'z'
		var want []uint32
		for i, other := range texts {
			if slices.ContainsFunc(strings.Fields(other), func(w string) bool { _, few := spelling.Edits(typed, []rune(w)); return few }) {
				want = append(want, uint32(i))
			}
		}
		if got := slices.Sorted(slices.Values(x.Near(string(typed), len(texts)))); !slices.Equal(got, want) {
			t.Fatalf("Near(%q) = %v, want %v", string(typed), got, want)
		}
	}
}

func TestMatcher(t *testing.T) {
	for query, want := range map[string]bool{"": true, "RYA": true, "stark arya": true, "árya": true, "(": true, "McDonald": true, "mcdon": true, "[": false, "arya snow": false} {
		if got := words.Matcher(query)([]byte("Ärya-Stark (McDonald)")); got != want {
			t.Errorf("%q: got %v", query, got)
		}
	}
}
