package spelling_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/cks-graph/cks/query/internal/spelling"
)

// tableOf folds and sorts words, and counts the look-ups in calls.
func tableOf(words []string, calls *int) spelling.Table {
	for i, word := range words {
		words[i] = strings.ToLower(word)
	}
	slices.Sort(words)
	return func(prefix string, limit int) (entries []spelling.Entry) {
		*calls++
		i, _ := slices.BinarySearch(words, prefix)
		for ; i < len(words) && len(entries) < limit && strings.HasPrefix(words[i], prefix); i++ {
			entries = append(entries, spelling.Entry{Node: uint32(i), Text: words[i]})
		}
		return entries
	}
}

func TestNear(t *testing.T) {
	words := []string{"otter", "owl", "Heron", "hedgehog", "TP53", "émile", "squirrel", "squid"}
	table := tableOf(words, new(int))
	for text, want := range map[string]string{
		"oter": "otter", "ottre": "otter", "utter": "otter", "tter": "otter", "xotter": "otter",
		"OWL": "owl", "Geron": "heron", "TP35": "tp53", "émil": "émile", "squi": "squid squirrel",
		"otter\u00a0": "otter", "squirell": "squirrel", "zebra": "", "": "", "\xff": "", strings.Repeat("o", 1000): "",
	} {
		var got []string
		for _, node := range spelling.Near(text, 5, table) {
			got = append(got, words[node])
		}
		if strings.Join(got, " ") != want {
			t.Errorf("Near(%q) = %q, want %q", text, got, want)
		}
	}
}

func TestOneMistakeIsFoundInBoundedWork(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	words := make([]string, 50_000)
	for i := range words {
		words[i] = fmt.Sprintf("%012x", rng.Uint64()>>16)
	}
	calls := 0
	table := tableOf(words, &calls)
	for range 200 {
		want, i := rng.IntN(len(words)), rng.IntN(11)
		w := words[want]
		text := []string{w[:i] + w[i+1:], w[:i] + "z" + w[i:], w[:i] + "z" + w[i+1:], w[:i] + w[i+1:i+2] + w[i:i+1] + w[i+2:]}[rng.IntN(4)]
		calls = 0
		if got := spelling.Near(text, 5, table); !slices.Contains(got, uint32(want)) || calls > 1500 {
			t.Fatalf("%q for %q: got nodes %v after %d look-ups, want node %d", text, w, got, calls, want)
		}
	}
}
