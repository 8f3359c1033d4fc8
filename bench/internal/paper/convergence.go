package paper

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/cks-graph/cks/query/walk"
)

// convergenceRecord holds mean Euclidean distances of rw-tb's distribution.
type convergenceRecord struct {
	Graph     string  `csv:"graph"`
	Iteration int     `csv:"iteration"`
	Queries   int     `csv:"queries"`
	Step      float64 `csv:"distance_to_previous"`
	Remaining float64 `csv:"distance_to_stationary"`
}

// Distances are recorded at the first iteration and at every tenth up to 200.
const (
	convergenceStride = 10
	convergenceSteps  = 200
)

// measureConvergence follows the walks of uniform queries that are in a triangle.
func measureConvergence(ctx context.Context, d *dataset) ([]convergenceRecord, error) {
	queries := where(d.pools[uniform], func(u uint32) bool { return d.index.Features.SupportSum[d.rank[u]] > 0 })
	walks := make([][]convergenceRecord, min(len(queries), d.SweepQueries))
	g := walk.InMemory(d.index)
	err := inParallel(ctx, len(walks), func(ctx context.Context, i int) error {
		chain, err := walk.NewChain(ctx, g, []uint32{d.rank[queries[i]]}, walk.Params{Method: walk.TrussBound, Hops: 2, Alpha: 1})
		if err == nil {
			walks[i] = follow(chain)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	means := slices.Clone(walks[0])
	for at := range means {
		means[at].Graph, means[at].Queries = d.name, len(walks)
		means[at].Step = sample(walks, func(w []convergenceRecord) float64 { return w[at].Step }).Mean()
		means[at].Remaining = sample(walks, func(w []convergenceRecord) float64 { return w[at].Remaining }).Mean()
	}
	return means, nil
}

func follow(chain *walk.Chain) []convergenceRecord {
	var records []convergenceRecord
	p, stationary := chain.Start(), chain.Stationary()
	previous := make([]float64, len(p))
	for iteration := 1; iteration <= convergenceSteps; iteration++ {
		copy(previous, p)
		chain.Step(p)
		if iteration == 1 || iteration%convergenceStride == 0 {
			records = append(records, convergenceRecord{
				Iteration: iteration, Step: floats.Distance(p, previous, 2), Remaining: floats.Distance(p, stationary, 2),
			})
		}
	}
	return records
}
