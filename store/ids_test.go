package store

import (
	"math"
	"math/rand/v2"
	"strconv"
	"testing"
)

func TestAppendNumberEqualsStrconv(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	numbers := []int64{math.MinInt64, math.MaxInt64}
	for n := range int64(10_001) {
		numbers = append(numbers, n, -n, n*10_000, n*10_000-1, rng.Int64N(2e8))
	}
	for _, n := range numbers {
		got, want := []byte("x.........."), []byte("x..........")
		if a, b := appendNumber(got[:1], n), strconv.AppendInt(want[:1], n, 10); string(a) != string(b) || string(got) != string(want) {
			t.Fatalf("%d gives %q in %q, want %q in %q", n, a, got, b, want)
		}
	}
}
