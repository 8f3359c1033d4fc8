package stats_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/cks-graph/cks/bench/internal/stats"
)

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s = %.5g, want %.5g within %g", what, got, want, tolerance)
	}
}

func draw(n int, next func() float64) []float64 {
	values := make([]float64, n)
	for i := range values {
		values[i] = next()
	}
	return values
}

func fit(t *testing.T, key, other [][]float64) stats.Mixture {
	t.Helper()
	m, err := stats.FitMixture(key, other)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestBoxCoxRecoversLambda(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for lambda, inverse := range map[float64]func(z float64) float64{
		-1:  func(z float64) float64 { return 100 / (6 + z) },
		0:   math.Exp,
		0.5: func(z float64) float64 { return (6 + z) * (6 + z) },
		1:   func(z float64) float64 { return 6 + z },
		2:   func(z float64) float64 { return math.Sqrt(6 + z) },
	} {
		const shift = 4
		b := stats.FitBoxCox(draw(20_000, func() float64 { return inverse(rng.NormFloat64()) - shift - 1 }), shift)
		near(t, "lambda", b.Lambda, lambda, 0.15)
		z, _ := b.Score(inverse(1.5) - shift - 1)
		near(t, "score", math.Abs(z), 1.5, 0.05)
	}
}

func TestCopulaRecoversCorrelationAndDensity(t *testing.T) {
	const rho = 0.7
	rng := rand.New(rand.NewPCG(2, 2))
	class := make([][]float64, 2)
	for range 20_000 {
		a, b := rng.NormFloat64(), rng.NormFloat64()
		class[0] = append(class[0], math.Exp(3+a/2)-1)
		class[1] = append(class[1], 20+2*(rho*a+math.Sqrt(1-rho*rho)*b))
	}
	c := fit(t, class, class).Key
	near(t, "correlation", c.Correlation.At(0, 1), rho, 0.02)
	// At both medians: the normal's peak, times the slopes of both scores.
	want := 1 / (2 * math.Pi * math.Sqrt(1-rho*rho)) * (2 / math.Exp(3)) / 2
	near(t, "density", math.Exp(c.LogDensity([]float64{math.Exp(3) - 1, 20})), want, 0.04*want)
}

// The classes need different powers, so a missing Jacobian would show.
func TestPosteriorMatchesBayesRule(t *testing.T) {
	source := rand.NewPCG(3, 3)
	key, other := distuv.Normal{Mu: 30, Sigma: 4, Src: source}, distuv.LogNormal{Mu: 2.5, Sigma: 0.5, Src: source}
	m := fit(t,
		[][]float64{draw(10_000, key.Rand)},
		[][]float64{draw(30_000, func() float64 { return other.Rand() - 1 })})
	near(t, "prior", m.Prior, 0.25, 0)
	for x := 5.0; x <= 40; x += 5 {
		want := 0.25 * key.Prob(x) / (0.25*key.Prob(x) + 0.75*other.Prob(x+1))
		near(t, "posterior", m.Posterior([]float64{x}), want, 0.03)
	}
}

func TestNegativeFeatureIsShifted(t *testing.T) {
	source := rand.NewPCG(4, 4)
	key, other := distuv.Normal{Mu: -4, Sigma: 1, Src: source}, distuv.Normal{Mu: -1, Sigma: 1, Src: source}
	m := fit(t, [][]float64{draw(10_000, key.Rand)}, [][]float64{draw(10_000, other.Rand)})
	for x := -5.0; x <= 0; x++ {
		near(t, "posterior", m.Posterior([]float64{x}), key.Prob(x)/(key.Prob(x)+other.Prob(x)), 0.03)
	}
}

func TestDegenerateClasses(t *testing.T) {
	others := [][]float64{{1, 2, 3, 5, 8}, {-1, 0.5, 0, 2, 1}, {3, 3, 4, 6, 7}}
	for name, c := range map[string]struct {
		key, other [][]float64
		want       float64 // the posterior of each key-member; the others have 1 - want
	}{
		"clique":           {[][]float64{{9, 9, 9}, {0, 0, 0}, {11, 11, 11}}, others, 1},
		"constant bound":   {[][]float64{{9, 8, 9.5, 7}, {0, -1, -2, 0}, {11, 11, 11, 11}}, others, 1},
		"two nodes":        {[][]float64{{19, 20}, {-3, -2}, {21, 22}}, others, 1},
		"one other":        {others, [][]float64{{0}, {0}, {2}}, 1},
		"nothing to go by": {[][]float64{{1, 1}, {0, 0}}, [][]float64{{1, 1}, {0, 0}}, 0.5},
	} {
		m := fit(t, c.key, c.other)
		for i, class := range [][][]float64{c.key, c.other} {
			for node := range class[0] {
				var x []float64
				for _, feature := range class {
					x = append(x, feature[node])
				}
				near(t, name, m.Posterior(x), math.Abs(float64(i)-c.want), 0.01)
			}
		}
	}
	if _, err := stats.FitMixture(others, make([][]float64, 3)); err == nil {
		t.Error("an empty class was fitted")
	}
}

func TestPearson(t *testing.T) {
	// The first of Anscombe's four data sets.
	x := stats.Sample{10, 8, 13, 9, 11, 14, 6, 4, 12, 7, 5}
	y := stats.Sample{8.04, 6.95, 7.58, 8.81, 8.33, 9.96, 7.24, 4.26, 10.84, 4.82, 5.68}
	c := stats.Pearson(x, y)
	near(t, "r", c.R, 0.8164, 1e-4)
	near(t, "t", c.T, 4.241, 1e-3)
	near(t, "p", c.P, 0.00217, 1e-5)

	c = stats.Pearson(stats.Sample{1, 2, 3}, stats.Sample{6, 4, 2})
	near(t, "r on a line", c.R, -1, 1e-12)
	near(t, "p on a line", c.P, 0, 1e-6)
	if c := stats.Pearson(x, slices.Repeat([]float64{0.1}, len(x))); !math.IsNaN(c.R) {
		t.Errorf("correlation with a constant: %+v", c)
	}
}

func TestSample(t *testing.T) {
	s := stats.Sample{5, 1, 4, 2, 3}
	near(t, "mean", s.Mean(), 3, 0)
	near(t, "median", s.Quantile(0.5), 3, 0)
	near(t, "p99", s.Quantile(0.99), 5, 0)
	near(t, "margin", s.Margin(), 2.776*math.Sqrt(0.5), 1e-3)
	if s = nil; !math.IsNaN(s.Mean()) || !math.IsNaN(s.Margin()) || !math.IsNaN(s.Quantile(0.5)) {
		t.Error("an empty sample has figures")
	}
}

// lastOfRing walks a ring from state 0, where weights[i] links state i to the
// next, and returns the last state's probability, averaged over two late steps
// since an even ring alternates.
func lastOfRing(weights ...float64) float64 {
	n := len(weights)
	p := mat.NewDense(n, n, nil)
	for i, forward := range weights {
		back := weights[(i+n-1)%n]
		p.Set(i, (i+1)%n, forward/(forward+back))
		p.Set(i, (i+n-1)%n, back/(forward+back))
	}
	var even, odd mat.Dense
	even.Pow(p, 2000)
	odd.Mul(&even, p)
	return (even.At(0, n-1) + odd.At(0, n-1)) / 2
}

func TestMarkovModelsMatchMatrixPowers(t *testing.T) {
	for _, gamma := range []float64{0, 3, 20} {
		near(t, "three states", stats.ThreeStateVisit(gamma, 5, 9), lastOfRing(5, 9, gamma), 1e-9)
		for hops := 2; hops <= 7; hops++ {
			ring := append(slices.Repeat([]float64{7}, hops), gamma)
			near(t, "path", stats.PathVisit(gamma, 7, hops), lastOfRing(ring...), 1e-9)
		}
	}
}
