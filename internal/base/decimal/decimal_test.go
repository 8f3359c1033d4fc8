package decimal_test

import (
	"math"
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/cks-graph/cks/internal/base/decimal"
)

func TestStored(t *testing.T) {
	for x, want := range map[float64]string{
		0: "0", 0.1: "0.1", -2.5: "-2.5", 1234567.89: "1234567.89", 16777217: "16777217", 999999999999999: "999999999999999",
		1.0 / 3: "0.3333333333", 2.0 / 3: "0.6666666666", -1.0 / 3: "-0.3333333334", 0.99999999999: "0.9999999999", -0.99999999999: "-1",
		1700000000123.5: "1700000000123", 1.2345678901234e17: "123456789000000000", 1e-300: "1e-300", 5e-324: "5e-324", 1e290: "1e+290",
		math.Inf(1): "+Inf",
	} {
		if got := decimal.Text(decimal.Stored(x)); got != want {
			t.Errorf("%v is stored as %s, want %s", x, got, want)
		}
	}
}

// short draws a number of up to 10 digits.
func short(rng *rand.Rand) float64 {
	digits := rng.Int64N(int64(math.Pow10(1+rng.IntN(10)))) * int64(1-2*rng.IntN(2))
	x, _ := strconv.ParseFloat(strconv.FormatInt(digits, 10)+"e"+strconv.Itoa(rng.IntN(1<<rng.IntN(9))*(1-2*rng.IntN(2))), 64)
	return x
}

func TestThresholdsAreExact(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 100_000 {
		least := short(rng)
		if got := decimal.Stored(least); got != least {
			t.Fatalf("%v is stored as %v", least, got)
		}
		for _, x := range []float64{math.Nextafter(least, math.Inf(-1)), math.Nextafter(least, math.Inf(1)), least * (1 + rng.NormFloat64()*1e-10), least * rng.Float64()} {
			if got := decimal.Stored(x); got > x || x-got > 1.1e-9*math.Abs(x) || (got >= least) != (x >= least) || decimal.Stored(got) != got {
				t.Fatalf("%v is stored as %v, beside the threshold %v", x, got, least)
			}
		}
	}
}

func TestTotalsLoseTheirNoise(t *testing.T) {
	sum := 0.0
	for range 1000 {
		sum += 0.1
	}
	for x, want := range map[float64]float64{sum: 100, 0.7999999999999999: 0.8, 123456789012345: 123456789012345, 0.123456789012: 0.123456789012} {
		if got := decimal.Total(x); got != want {
			t.Errorf("the total %v becomes %v, want %v", x, got, want)
		}
	}
}
