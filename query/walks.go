package query

import (
	"context"
	"errors"
	"fmt"

	"github.com/cks-graph/cks/store"
)

// walker decides which queries the index cannot answer.
type walker struct{}

func newWalker(_ *store.Reader, addedFile string) (*walker, error) {
	if addedFile != "" {
		return nil, fmt.Errorf("added edges: %w", errors.ErrUnsupported)
	}
	return &walker{}, nil
}

func (*walker) find(string) (node uint32, ok bool) { return 0, false }
func (*walker) id(uint32) string                   { return "" }
func (*walker) neighbors(uint32) []uint32          { return nil }

func (*walker) answer(_ context.Context, v *store.View, req Request, _ []uint32, _ *Result) (keyMembers []uint32, walked bool, err error) {
	if req.method().Walks() {
		return nil, false, fmt.Errorf("method %s: %w", req.method(), errors.ErrUnsupported)
	}
	if v.EdgeTree() == nil {
		return nil, false, fmt.Errorf("%w: the index was built at level bounds", ErrNotExact)
	}
	return nil, false, nil
}
