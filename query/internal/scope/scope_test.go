package scope_test

import (
	"errors"
	"slices"
	"testing"

	"github.com/cks-graph/cks/query/internal/scope"
)

// clique is a complete graph that takes no memory.
type clique int

func (c clique) Nodes() int { return int(c) }

func (c clique) AppendBelow(dst []uint32, u, below uint32) []uint32 {
	for v := range below {
		if v != u {
			dst = append(dst, v)
		}
	}
	return dst
}

func TestInduceNumbersByPosition(t *testing.T) {
	g, err := scope.Induce(t.Context(), clique(100), []uint32{70, 0, 9})
	if err != nil || g.Nodes() != 3 || !slices.Equal(g.Targets, []uint32{1, 2, 0, 2, 0, 1}) {
		t.Errorf("got %+v, %v", g, err)
	}
}

func TestLimits(t *testing.T) {
	if _, err := scope.Ego(t.Context(), clique(scope.MaxNodes+1), []uint32{0}); !errors.Is(err, scope.ErrTooLarge) {
		t.Errorf("too many nodes: got %v", err)
	}
	nodes, err := scope.Ego(t.Context(), clique(4500), []uint32{0})
	if err != nil {
		t.Fatal(err)
	}
	if _, err := scope.Induce(t.Context(), clique(4500), nodes); !errors.Is(err, scope.ErrTooLarge) {
		t.Errorf("too many edges: got %v", err)
	}
}
