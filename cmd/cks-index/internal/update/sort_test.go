package update

import (
	"maps"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestSortInto(t *testing.T) {
	rng := rand.New(rand.NewPCG(14, 2))
	for range 3000 {
		width, values := 1+rng.IntN(31), map[uint32]bool{}
		least := rng.Uint32N(1 << 31)
		for range rng.IntN(1 + rng.IntN(400)) {
			values[least+rng.Uint32N(1<<width)] = true
		}
		want := slices.Sorted(maps.Keys(values))
		src, got := slices.Clone(want), make([]uint32, len(want))
		rng.Shuffle(len(src), func(i, j int) { src[i], src[j] = src[j], src[i] })
		if sortInto(got, src); !slices.Equal(got, want) {
			t.Fatalf("%d bits: got %v, want %v", width, got, want)
		}
	}
}
