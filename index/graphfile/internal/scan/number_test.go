package scan

import (
	"math/rand/v2"
	"strconv"
	"testing"
)

func TestDecimalEqualsParseFloat(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 200_000 {
		text := strconv.FormatUint(rng.Uint64N(1e19)>>rng.IntN(1<<rng.IntN(7)), 10)
		at := rng.IntN(len(text) + 1)
		text = []string{"", "-"}[rng.IntN(2)] + []string{text, text[:at] + "." + text[at:], "0." + text}[rng.IntN(3)]
		want, _ := strconv.ParseFloat(text, 64)
		if got, n := Decimal([]byte(text + ",1")); got != want || n != len(text) {
			t.Fatalf("%s is read as %v, of length %d", text, got, n)
		}
	}
	for _, text := range []string{"", "-", ".", "x", "18446744073709551617", "0.000000000000000000001"} {
		if _, n := Decimal([]byte(text)); n != 0 {
			t.Errorf("%q is read, to the length %d", text, n)
		}
	}
}
