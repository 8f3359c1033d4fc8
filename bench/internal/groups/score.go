package groups

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/cks-graph/cks/query"
)

// Score holds the means over some queries.
type Score struct {
	Method   string  `json:"method"`
	Queries  int     `json:"queries"`
	Answered int     `json:"answered"`
	KeyF1    float64 `json:"key_f1"`
	Inside   float64 `json:"inside"`
	// Match is only for clusters.
	Match *float64 `json:"match,omitempty"`
	// The times of whole searches, which only an engine's score has.
	MedianMS float64 `json:"median_ms,omitempty"`
	P99MS    float64 `json:"p99_ms,omitempty"`
}

func (t *Truth) score(ctx context.Context, queries []Set, answer func(Set) (Set, error)) (Score, error) {
	s := Score{Queries: len(queries)}
	for _, q := range queries {
		keyMembers, err := answer(q)
		if err != nil {
			return Score{}, err
		}
		keyF1, inside, err := t.grade(ctx, q, keyMembers)
		if err != nil {
			return Score{}, err
		}
		s.KeyF1, s.Inside = s.KeyF1+keyF1, s.Inside+inside
		if len(keyMembers) > 0 {
			s.Answered++
		}
	}
	s.KeyF1, s.Inside = s.KeyF1/float64(len(queries)), s.Inside/float64(len(queries))
	return s, nil
}

// ScoreAnswers scores another program on at least one query. A query that it
// left out has no answer.
func (t *Truth) ScoreAnswers(ctx context.Context, queries []Set, answers Answers) (Score, error) {
	return t.score(ctx, queries, func(q Set) (Set, error) { return answers.keyMembers[fmt.Sprint(q)], nil })
}

// ScoreEngine scores the engine's answers to at least one query, under the
// settings of req. It then times them in a second pass, with the index warm.
func (t *Truth) ScoreEngine(ctx context.Context, queries []Set, engine *query.Engine, req query.Request) (Score, error) {
	var requests []query.Request
	s, err := t.score(ctx, queries, func(q Set) (Set, error) {
		req.Nodes = t.idsOf(q)
		requests = append(requests, req)
		result, err := engine.Search(ctx, req)
		if err != nil {
			return nil, fmt.Errorf("query %q: %w", req.Nodes, err)
		}
		return t.find(result.KeyMembers)
	})
	if err != nil {
		return Score{}, err
	}
	times := make([]float64, len(requests))
	for i, req := range requests {
		start := time.Now()
		if _, err := engine.Search(ctx, req); err != nil {
			return Score{}, err
		}
		times[i] = float64(time.Since(start)) / float64(time.Millisecond)
	}
	slices.Sort(times)
	s.MedianMS, s.P99MS = times[len(times)/2], times[(len(times)-1)*99/100]
	return s, nil
}
