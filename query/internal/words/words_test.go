package words_test

import (
	"slices"
	"testing"

	"github.com/cks-graph/cks/query/internal/words"
)

func TestFindsAnyWord(t *testing.T) {
	texts := []string{"Jon Snow", "snowden", "", "Ramsay-SNOW (snow)", "JonArryn", "Émile Zola", "王小明", "a b", "\xff\nsnow"}
	x := words.New(func(yield func(uint32, []byte) bool) {
		for i, text := range texts {
			yield(uint32(i), []byte(text))
		}
	})
	for _, test := range []struct {
		query        string
		whole, begun []uint32
	}{
		{"Snow", []uint32{0, 3, 8}, []uint32{0, 1, 3, 8}},
		{"snow, jon", []uint32{0}, []uint32{0}},
		{"jo sn", nil, []uint32{0}},
		{"arryn", []uint32{4}, []uint32{4}},
		{"ÉMILE", []uint32{5}, []uint32{5}},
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
