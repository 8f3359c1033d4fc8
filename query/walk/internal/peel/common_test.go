package peel

import (
	"math/rand/v2"
	"testing"
)

func TestCommonCountsSharedBits(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for words := rowUnit; words <= MaxNodes/64; words += rowUnit {
		const rows = 9
		matrix := make([]uint64, rows*words)
		for i := range matrix {
			if matrix[i] = rng.Uint64(); i < words {
				matrix[i] = 1<<64 - 1
			}
		}
		var pairs []rowPair
		for i := range uint16(rows * rows) {
			pairs = append(pairs, rowPair{i / rows, i % rows})
		}
		fast, plain := make([]uint16, len(pairs)), make([]uint16, len(pairs))
		common(fast, pairs, matrix, words)
		commonPlain(plain, pairs, matrix, words)
		for i, pair := range pairs {
			want := uint16(0)
			for bit := range 64 * words {
				want += uint16(matrix[int(pair.a)*words+bit/64] & matrix[int(pair.b)*words+bit/64] >> (bit % 64) & 1)
			}
			if fast[i] != want || plain[i] != want {
				t.Fatalf("%d words, rows %v: got %d and %d, want %d", words, pair, fast[i], plain[i], want)
			}
		}
	}
}
