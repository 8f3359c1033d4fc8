package graphfile_test

import (
	"math/rand/v2"
	"strings"
	"testing"
)

// FuzzJumbledTables reads small tables of the words that the guesses look for,
// under the flags that act on tables. Random bytes seldom get that far.
func FuzzJumbledTables(f *testing.F) {
	words := strings.Split("id|name|age|source|target|from|to|start|end|_start|_end|user|item|weight|friend1|friend2|friend3|op|add|-|||a|b|c|a;b|[1, 2]|[]|\"|"+
		"0|0|1|1|2|3|-1|0.5|NA|2020-01-01|#|```|x:|{'weight': 0}|\x1b|\xff", "|")
	flags := []string{
		"", "", "", "--format adjlist", "--format columns", "--format matrix", "--format edgelist", "--project 1", "--project item", "--project 3",
		"--min-weight 1", "--min-weight 1 --weight 4", "--columns 2,3", "--columns 4,1", "--header yes", "--skip-bad-lines",
	}
	for seed := range uint64(8) {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, seed uint64) {
		rng := rand.New(rand.NewPCG(seed, 5))
		table := func() (text string) {
			sep, width := []string{",", "\t", " "}[rng.IntN(3)], 1+rng.IntN(5)
			for row := range rng.IntN(7) {
				pool := words[20:36]
				if row == 0 || rng.IntN(4) == 0 {
					pool = words[:[]int{3, 20, len(words)}[rng.IntN(3)]]
				}
				for c := range width + rng.IntN(5)/4*(rng.IntN(3)-1) {
					text += sep[:min(c, 1)] + pool[rng.IntN(len(pool))]
				}
				text += "\n"
			}
			return text
		}
		for range 100 {
			text := table()
			if rng.IntN(4) == 0 {
				text = tarred("a", text, "people", table())
			}
			in, err := readString(t, text, flagged(t, flags[rng.IntN(len(flags))]+" "+flags[rng.IntN(len(flags))]))
			checkOutcome(t, in, err)
		}
	})
}
