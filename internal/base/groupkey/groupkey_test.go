package groupkey_test

import (
	"strconv"
	"testing"

	"github.com/cks-graph/cks/internal/base/groupkey"
)

// Users store keys, so these values may never change.
func TestKeysAreFixed(t *testing.T) {
	for want, ids := range map[string][]string{
		"0000000000000000": nil,
		"1d0bceefb2d591ee": {"1", "2", "3"},
		"c1616fa8cddd88ba": {"Zoë", "alice"},
	} {
		if got := groupkey.Of(ids).String(); got != want {
			t.Errorf("key of %q = %s, want %s", ids, got, want)
		}
	}
}

func TestOrderAndTypeDoNotMatter(t *testing.T) {
	if a, b := groupkey.Of([]string{"9", "10"}), groupkey.Add(groupkey.Add(0, []byte("10")), "9"); a != b {
		t.Errorf("one set has the keys %s and %s", a, b)
	}
}

func TestSimilarSetsDiffer(t *testing.T) {
	seen := map[groupkey.Key]int{}
	for set := range 1 << 16 {
		var key groupkey.Key
		for i := range 16 {
			if set>>i&1 == 1 {
				key = groupkey.Add(key, strconv.Itoa(i))
			}
		}
		if other, ok := seen[key]; ok {
			t.Fatalf("the sets %b and %b share the key %s", set, other, key)
		}
		seen[key] = set
	}
}
