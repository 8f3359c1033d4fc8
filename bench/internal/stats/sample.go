package stats

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// Sample is a list of observations. What an empty one cannot say is NaN.
type Sample []float64

// Mean returns the arithmetic mean.
func (s Sample) Mean() float64 { return stat.Mean(s, nil) }

// Margin returns half the width of the mean's 95% confidence interval.
func (s Sample) Margin() float64 {
	if len(s) < 2 {
		return math.NaN()
	}
	n := float64(len(s))
	return student(n-1).Quantile(0.975) * stat.StdErr(stat.StdDev(s, nil), n)
}

// Quantile returns the smallest observation that a share p of all do not exceed.
func (s Sample) Quantile(p float64) float64 {
	if len(s) == 0 {
		return math.NaN()
	}
	return stat.Quantile(p, stat.Empirical, slices.Sorted(slices.Values(s)), nil)
}

// Correlation is Pearson's coefficient R with its t-test: P is the two-sided
// probability of a statistic as large as T between unrelated variables.
type Correlation struct{ R, T, P float64 }

// Pearson correlates paired observations. The result is NaN with fewer than
// three pairs, or if either side is constant.
func Pearson(x, y Sample) Correlation {
	if len(x) < 3 || constant(x) || constant(y) {
		return Correlation{math.NaN(), math.NaN(), math.NaN()}
	}
	r := max(-1, min(1, stat.Correlation(x, y, nil)))
	freedom := float64(len(x) - 2)
	t := r * math.Sqrt(freedom/(1-r*r))
	return Correlation{r, t, 2 * student(freedom).Survival(math.Abs(t))}
}

func student(freedom float64) distuv.StudentsT { return distuv.StudentsT{Sigma: 1, Nu: freedom} }
