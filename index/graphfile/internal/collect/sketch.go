package collect

import (
	"math"
	"math/bits"

	"github.com/cks-graph/cks/index/graph"
)

const (
	// sketchBits sizes a sketch for a standard error of 0.8%.
	sketchBits = 14
	maxRank    = 40
	// sketchError is more than an estimate is ever off by in practice.
	sketchError = 0.04
)

// sketch estimates the number of distinct things that it has seen, by
// HyperLogLog (Flajolet et al. 2007).
type sketch struct {
	ranks [1 << sketchBits]uint8
	// sum is that of 2^(maxRank-rank) over the registers in use.
	sum  uint64
	used int
}

func (s *sketch) observe(hash uint64) {
	register := &s.ranks[hash>>(64-sketchBits)]
	rank := uint8(bits.TrailingZeros64(hash|1<<(maxRank-1)) + 1)
	if rank <= *register {
		return
	}
	if *register == 0 {
		s.used++
	} else {
		s.sum -= 1 << (maxRank - *register)
	}
	*register, s.sum = rank, s.sum+1<<(maxRank-rank)
}

func (s *sketch) observePairs(pairs []graph.Edge) {
	for _, e := range pairs {
		s.observe(hashPair(ordered(e)))
	}
}

func (s *sketch) observeNodes(pairs []graph.Edge) {
	for _, e := range pairs {
		s.observe(hashPair(graph.Edge{U: e.U}))
		s.observe(hashPair(graph.Edge{U: e.V}))
	}
}

func (s *sketch) estimate() int {
	const registers = 1 << sketchBits
	unused := float64(registers - s.used)
	estimate := 0.7213 * registers * registers / (unused + math.Ldexp(float64(s.sum), -maxRank))
	if estimate < 2.5*registers && unused > 0 {
		estimate = registers * math.Log(registers/unused)
	}
	return int(estimate)
}

// atLeast and atMost bound the true number.
func (s *sketch) atLeast() int { return int(float64(s.estimate()) * (1 - sketchError)) }
func (s *sketch) atMost() int  { return int(float64(s.estimate()) * (1 + sketchError)) }
