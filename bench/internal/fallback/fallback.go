// Package fallback grades and times the method walk against an exact index.
package fallback

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/cks-graph/cks/bench/internal/quality"
	"github.com/cks-graph/cks/query"
)

// Set is a kind of query.
type Set struct {
	Name  string
	nodes int // in a query
	// local keeps the queries whose key_k is below the graph's largest trussness.
	local bool
}

// Sets lists them all.
var Sets = []Set{{"uniform", 1, false}, {"local", 1, true}, {"groups", 3, false}}

// Sample says which queries to put.
type Sample struct {
	Set          Set
	Connectivity query.Connectivity
	Queries      int // at most
	Seed         uint64
}

// Score is how the walk did on a sample. With no queries the rest is 0.
type Score struct {
	Queries     int
	F1          float64 // the mean
	Proven      float64 // the share of the answers that state k
	Median, P99 time.Duration
}

// Measure puts the queries one at a time. It fails if a proven answer is wrong.
func Measure(ctx context.Context, e *query.Engine, s Sample) (Score, error) {
	truths, err := draw(ctx, e, s)
	if err != nil || len(truths) == 0 {
		return Score{}, err
	}
	score, times := Score{Queries: len(truths)}, make([]time.Duration, len(truths))
	for i, want := range truths {
		start := time.Now()
		got, err := e.Search(ctx, query.Request{Nodes: want.Query, Connectivity: s.Connectivity, Method: query.Walk})
		if times[i] = time.Since(start); err != nil {
			return Score{}, err
		}
		f1 := quality.Compare(got.KeyMembers, want.KeyMembers).F1
		if score.F1 += f1; got.K == 0 {
			continue
		}
		if score.Proven++; f1 < 1 || got.K != want.K || got.KeyK != want.KeyK || got.CommunitySize != want.CommunitySize {
			return Score{}, fmt.Errorf("the walk proved a wrong answer for %q under %s", want.Query, s.Connectivity)
		}
	}
	slices.Sort(times)
	score.F1 /= float64(len(truths))
	score.Proven /= float64(len(truths))
	score.Median, score.P99 = times[len(times)/2], times[(len(times)-1)*99/100]
	return score, nil
}

// draw returns the exact answers of a sample. No node is in two of its queries, and
// a larger sample extends a smaller.
func draw(ctx context.Context, e *query.Engine, s Sample) ([]query.Result, error) {
	var truths []query.Result
	info := e.Info()
	for orders := range slices.Chunk(rand.New(rand.NewPCG(s.Seed, 0)).Perm(info.Nodes), s.Set.nodes) {
		if len(truths) == s.Queries || len(orders) < s.Set.nodes {
			break
		}
		req := query.Request{Method: query.Exact, Connectivity: s.Connectivity}
		for _, order := range orders {
			node, err := e.NodeAt(order)
			if err != nil {
				return nil, err
			}
			req.Nodes = append(req.Nodes, node.ID)
		}
		truth, err := e.Search(ctx, req)
		if err != nil {
			return nil, err
		}
		if !s.Set.local || truth.Status == query.OK && truth.KeyK < info.MaxTrussness {
			truths = append(truths, truth)
		}
	}
	return truths, nil
}
