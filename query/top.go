package query

import (
	"context"
	"fmt"

	"github.com/cks-graph/cks/query/internal/exact"
)

// Top returns the graph's n densest peaks, or all if it has fewer: by falling
// level, then by falling size. A peak is a class that holds no class of a higher
// level, so it is its own community and all its nodes are key-members.
//
// The request has no Nodes. Its Connectivity, Within, Rank and N apply.
func (e *Engine) Top(ctx context.Context, req Request, n int) ([]Result, error) {
	if err := req.ValidateTop(); err != nil {
		return nil, err
	}
	if n < 1 {
		return nil, badRequest("top must be at least 1, not %d", n)
	}
	var results []Result
	s := &search{Engine: e, req: req}
	err := s.view(ctx, func(ctx context.Context) error {
		if err := s.takeScope(ctx); err != nil {
			return err
		}
		if missing, remedy := s.missing(); missing != "" {
			return fmt.Errorf("%w: %s, and a walk cannot find all the peaks; %s", ErrNotExact, missing, remedy)
		}
		peaks, err := exact.Peaks(ctx, s.ground.tree, n)
		blank := s.result
		blank.Status, blank.Exact = OK, true
		for _, peak := range peaks {
			s.result = blank
			s.result.Query, s.result.K, s.result.KeyK, s.result.CommunitySize = []string{}, int(peak.K), int(peak.K), len(peak.Members)
			s.list(peak.Members)
			results = append(results, s.result)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	return results, nil
}

// ValidateTop is [Request.Validate] for a request to [Engine.Top].
func (r Request) ValidateTop() error {
	for _, setting := range []struct {
		name  string
		given bool
	}{
		{"a node", len(r.Nodes) > 0},
		{"scope " + string(r.Scope), r.Scope == Ego || r.Scope == Circle},
		{"method " + string(r.Method), r.Method == TCP || r.Method.Walks()},
		{"k", r.K != 0},
		{"levels", r.Levels},
		{"community", r.Community},
		{"explain", r.Explain},
		{"classes", r.Classes},
		{"a picture", r.Subgraph},
	} {
		if setting.given {
			return badRequest("top lists peaks with no query, so it cannot go with %s: search for one of a peak's members", setting.name)
		}
	}
	return r.Validate()
}
