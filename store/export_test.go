package store

import (
	"math/rand/v2"
	"testing"

	"github.com/cks-graph/cks/index"
)

// WriteSample writes an index with names for the tests outside the
// package, and returns its path.
func WriteSample(t *testing.T, nodes int, level index.Level) string {
	in := numbered(groups(4, nodes))
	rng := rand.New(rand.NewPCG(4, 4))
	for range nodes {
		in.Names = append(in.Names, randomText(rng))
	}
	return build(t, in, level).write(t)
}
