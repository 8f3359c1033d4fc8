package speed

import (
	"math"
	"slices"
)

// Sample is one quantity, measured in each of several runs.
type Sample struct {
	Median float64   `json:"median"`
	Runs   []float64 `json:"runs"`
}

func (s *Sample) add(value float64) {
	s.Runs = append(s.Runs, value)
	s.Median = median(s.Runs)
}

// spread returns the range of the runs, as a share of their median.
func (s *Sample) spread() float64 { return ratio(slices.Max(s.Runs)-slices.Min(s.Runs), s.Median) }

func median(values []float64) float64 {
	sorted := slices.Sorted(slices.Values(values))
	return (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2
}

// percentile returns the least of values that percent of them do not exceed.
func percentile(values []float64, percent int) float64 {
	return slices.Sorted(slices.Values(values))[(len(values)*percent+99)/100-1]
}

func geometricMean(values []float64) float64 {
	var sum float64
	for _, value := range values {
		sum += math.Log(value)
	}
	return math.Exp(sum / float64(len(values)))
}

// ratio returns a/b, or 0 for a time too short for the clock to see.
func ratio(a, b float64) float64 {
	if b == 0 {
		return 0
	}
	return a / b
}
