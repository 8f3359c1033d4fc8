package stats

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distmv"
)

const (
	// spikeWidth is the deviation of a feature that is constant in a class, as
	// a share of its deviation over both classes.
	spikeWidth = 0.01
	// shrinkage pulls correlations towards 0, so that a class of two nodes, or
	// of features that move in step, still has a density.
	shrinkage = 0.01
	// sameValue is the relative spread below which a feature is constant.
	// Skewness is stored with about seven digits.
	sameValue = 1e-6
)

// Marginal is the distribution of one feature in one class.
type Marginal struct {
	BoxCox
	// Constant says that the feature has one value in the class, as in a clique.
	// It is then a narrow normal around that value, independent of the other
	// features, and has no Lambda.
	Constant bool
}

// fitMarginal fits a feature's values in one class, given those in both.
func fitMarginal(values, pooled []float64) Marginal {
	shift := max(0, -slices.Min(pooled))
	if !constant(values) {
		return Marginal{BoxCox: FitBoxCox(values, shift)}
	}
	width := spikeWidth * stat.PopStdDev(pooled, nil)
	if constant(pooled) {
		width = 1 // any width cancels between the classes
	}
	y := values[0] + shift + 1
	return Marginal{Constant: true, BoxCox: BoxCox{Lambda: 1, Shift: shift, centre: math.Log(y), deviation: width / y}}
}

func constant(values []float64) bool {
	low, high := slices.Min(values), slices.Max(values)
	return high-low <= sameValue*max(1, math.Abs(low), math.Abs(high))
}

// Copula is the joint distribution of one class's features: Box-Cox normal
// marginals, tied by a Gaussian copula.
type Copula struct {
	Marginals   []Marginal
	Correlation *mat.SymDense
	scores      *distmv.Normal
}

func fitCopula(class, pooled [][]float64) (Copula, error) {
	n := len(class)
	c := Copula{Marginals: make([]Marginal, n), Correlation: mat.NewSymDense(n, nil)}
	scores := make([][]float64, n)
	for i, values := range class {
		c.Marginals[i] = fitMarginal(values, pooled[i])
		scores[i] = make([]float64, len(values))
		for row, x := range values {
			scores[i][row], _ = c.Marginals[i].Score(x)
		}
		c.Correlation.SetSym(i, i, 1)
		for j := range i {
			if !c.Marginals[i].Constant && !c.Marginals[j].Constant {
				c.Correlation.SetSym(i, j, (1-shrinkage)*stat.Correlation(scores[i], scores[j], nil))
			}
		}
	}
	var ok bool
	if c.scores, ok = distmv.NewNormal(make([]float64, n), c.Correlation, nil); !ok {
		return Copula{}, errors.New("the features' correlations are not positive definite")
	}
	return c, nil
}

// LogDensity returns the logarithm of the density at x, in the features' own
// units. Each class has its own transformation, so densities of the
// transformed values could not be compared.
func (c Copula) LogDensity(x []float64) float64 {
	z, sum := make([]float64, len(x)), 0.0
	for i, m := range c.Marginals {
		var logSlope float64
		z[i], logSlope = m.Score(x[i])
		sum += logSlope
	}
	return sum + c.scores.LogProb(z)
}

// Mixture is the distribution of a community's features: that of the
// key-members with weight Prior, and that of the others with the rest.
type Mixture struct {
	Key, Other Copula
	Prior      float64
}

// FitMixture fits both classes. Each argument has one slice a feature, with one
// value a node. A feature with negative values is shifted to start at 0, by the
// same amount in both classes.
func FitMixture(key, other [][]float64) (m Mixture, err error) {
	keys, others := len(key[0]), len(other[0])
	if keys == 0 || others == 0 {
		return Mixture{}, errors.New("a mixture needs nodes of both classes")
	}
	pooled := make([][]float64, len(key))
	for i := range pooled {
		pooled[i] = slices.Concat(key[i], other[i])
	}
	m.Prior = float64(keys) / float64(keys+others)
	if m.Key, err = fitCopula(key, pooled); err != nil {
		return Mixture{}, err
	}
	m.Other, err = fitCopula(other, pooled)
	return m, err
}

// Posterior returns the probability that a node with features x is a key-member.
func (m Mixture) Posterior(x []float64) float64 {
	key, other := math.Log(m.Prior)+m.Key.LogDensity(x), math.Log1p(-m.Prior)+m.Other.LogDensity(x)
	return math.Exp(key - floats.LogSumExp([]float64{key, other}))
}
