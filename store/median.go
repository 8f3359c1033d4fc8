package store

import (
	"math"
	"slices"

	"github.com/cks-graph/cks/internal/base/decimal"
)

// median returns that of the n weights that are not NaN, as they are stored. A
// sample brackets it, so that one pass finds it and only a few weights are copied.
func median(weights []float64, n int) float64 {
	const sampled = 1 << 14
	var sample []float64
	for i := 0; i < sampled && n > sampled; i++ {
		if x := weights[mix(uint64(i), 1)%uint64(len(weights))]; !math.IsNaN(x) {
			sample = append(sample, x)
		}
	}
	slices.Sort(sample)
	// Twice the root of its size is four standard deviations of the sample's median.
	for margin := 1 + 2*int(math.Sqrt(float64(len(sample)))); n > 0; margin *= 4 {
		b := bracket{least: math.Inf(-1), most: math.Inf(1)}
		if middle := len(sample) / 2; margin < middle {
			b.least, b.most = sample[middle-margin], sample[middle+margin]
		}
		b.fill(weights)
		low, lowFound := b.at((n - 1) / 2)
		if high, found := b.at(n / 2); found && lowFound {
			return decimal.Total(decimal.Stored(low)/2 + decimal.Stored(high)/2)
		}
	}
	return 0
}

// bracket holds the weights between two values, and counts those up to each.
type bracket struct {
	least, most            float64
	between                []float64
	below, toLeast, toMost int
}

func (b *bracket) fill(weights []float64) {
	for _, x := range weights {
		b.below, b.toLeast = b.below+oneIf(x < b.least), b.toLeast+oneIf(x <= b.least)
		if b.toMost += oneIf(x <= b.most); oneIf(b.least < x)&oneIf(x < b.most) != 0 {
			b.between = append(b.between, x)
		}
	}
	slices.Sort(b.between)
}

// oneIf compiles to no branch.
func oneIf(holds bool) int {
	if holds {
		return 1
	}
	return 0
}

// at returns the weight of a rank, if the bracket has it.
func (b *bracket) at(rank int) (weight float64, found bool) {
	switch {
	case rank < b.toLeast:
		return b.least, rank >= b.below
	case rank < b.toLeast+len(b.between):
		return b.between[rank-b.toLeast], true
	}
	return b.most, rank < b.toMost
}
