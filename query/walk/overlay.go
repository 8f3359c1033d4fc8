package walk

import (
	"context"
	"fmt"
	"slices"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/query/walk/internal/overlay"
)

// Overlay holds edges that a stored graph lacks, and what they change in it: the
// supports of the edges that they form triangles with, and the features of those
// edges' ends. It does not change once made.
type Overlay struct{ edges overlay.Overlay }

// NewOverlay adds edges to g. Their ends may be new nodes, numbered from
// g.Nodes() up to nodes-1, which come after g's in id order too. Loops, repeats
// and edges that g has are ignored.
func NewOverlay(ctx context.Context, g Graph, nodes int, edges []graph.Edge) (*Overlay, error) {
	if err := checkQuery(g); err != nil {
		return nil, err
	}
	if nodes < g.Nodes() || slices.ContainsFunc(edges, func(e graph.Edge) bool { return int(max(e.U, e.V)) >= nodes }) {
		return nil, fmt.Errorf("%d nodes are too few for the graph and its added edges", nodes)
	}
	o, err := overlay.New(ctx, toSource(g), nodes, edges)
	if err != nil {
		return nil, err
	}
	return &Overlay{*o}, nil
}

// Added returns u's neighbours over the added edges, in rising order. The slice
// is the overlay's own.
func (o *Overlay) Added(u uint32) []uint32 { return o.edges.Added(u) }

// On returns g with the added edges. g must hold what it did in [NewOverlay].
func (o *Overlay) On(g Graph) Graph { return outward{o.edges.On(toSource(g))} }
