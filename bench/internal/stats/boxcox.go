// Package stats holds the statistics of the evaluation: the Bayesian model of
// key-members' features, correlation tests, quantiles and small Markov chains.
package stats

import (
	"math"

	"gonum.org/v1/gonum/stat"
)

// BoxCox is the transformation ((x+Shift+1)^Lambda - 1) / Lambda, or the
// logarithm at Lambda 0, standardised to mean 0 and deviation 1.
type BoxCox struct {
	Lambda, Shift float64
	// Values are divided by their geometric mean, exp(centre), before the power
	// is taken. That changes no score, and keeps large powers precise.
	centre          float64
	mean, deviation float64
}

// maxLambda bounds the fitted power. The likelihood of a few distinct values
// can rise for ever.
const maxLambda = 5

// FitBoxCox chooses Lambda by maximum likelihood. The values must not all be
// equal, and must be above -shift-1.
func FitBoxCox(values []float64, shift float64) BoxCox {
	logs, powers := make([]float64, len(values)), make([]float64, len(values))
	for i, x := range values {
		logs[i] = math.Log1p(x + shift)
	}
	b := BoxCox{Shift: shift, centre: stat.Mean(logs, nil)}
	// With a geometric mean of 1 the Jacobians cancel, and the likeliest power
	// is the one of least deviation.
	deviationAt := func(lambda float64) float64 {
		for i, l := range logs {
			powers[i] = power(l-b.centre, lambda)
		}
		return stat.PopStdDev(powers, nil)
	}
	b.Lambda = minimize(deviationAt, -maxLambda, maxLambda)
	b.deviation = deviationAt(b.Lambda)
	b.mean = stat.Mean(powers, nil)
	return b
}

// Score returns the standardised value of x, and the logarithm of its slope there.
func (b BoxCox) Score(x float64) (z, logSlope float64) {
	l := math.Log1p(x + b.Shift)
	return (power(l-b.centre, b.Lambda) - b.mean) / b.deviation, b.Lambda*(l-b.centre) - l - math.Log(b.deviation)
}

// power returns (y^lambda - 1) / lambda, given the logarithm of y.
func power(logY, lambda float64) float64 {
	if lambda == 0 {
		return logY
	}
	return math.Expm1(lambda*logY) / lambda
}

// minimize finds the minimum of a unimodal f by golden-section search.
func minimize(f func(float64) float64, low, high float64) float64 {
	const tolerance = 1e-3
	a, b := high-(high-low)/math.Phi, low+(high-low)/math.Phi
	fa, fb := f(a), f(b)
	for high-low > tolerance {
		if fa < fb {
			high, b, fb = b, a, fa
			a = high - (high-low)/math.Phi
			fa = f(a)
		} else {
			low, a, fa = a, b, fb
			b = low + (high-low)/math.Phi
			fb = f(b)
		}
	}
	return (low + high) / 2
}
