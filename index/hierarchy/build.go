package hierarchy

import (
	"errors"
	"slices"

	"github.com/cks-graph/cks/index/internal/classes"
	"github.com/cks-graph/cks/index/internal/forest"
	"github.com/cks-graph/cks/index/internal/parallel"
	"github.com/cks-graph/cks/index/tcp"
	"github.com/cks-graph/cks/index/trussness"
)

// ByEdges returns the tree under edge connectivity, where a k-class is a
// connected component of the k-truss. levels is the trussness of each entry of
// r, top the highest, and f r's forests. Levels at which a component gains edges
// but no node make no class.
func ByEdges(pool parallel.Pool, r *trussness.Ranked, levels []uint16, top uint16, f *tcp.Forests) (*Tree, error) {
	return fromForests(pool, r, levels, top, f, false)
}

// ByTriangles returns the tree under triangle connectivity, where a k-class is
// a maximal set of edges of the k-truss that its triangles link. The arguments
// are those of [ByEdges].
func ByTriangles(pool parallel.Pool, r *trussness.Ranked, levels []uint16, top uint16, f *tcp.Forests) (*Tree, error) {
	return fromForests(pool, r, levels, top, f, true)
}

func fromForests(pool parallel.Pool, r *trussness.Ranked, levels []uint16, top uint16, f *tcp.Forests, byTriangles bool) (*Tree, error) {
	if r == nil || f == nil || len(f.Parent) != len(levels) || len(f.Weight) != len(levels) || len(r.Node) != r.Nodes() {
		return nil, errors.New("a class tree needs a ranked graph and its forests")
	}
	if err := forest.Check(&pool, &r.Graph, levels); err != nil {
		return nil, err
	}
	if len(levels) > 0 && max(slices.Max(levels), slices.Max(f.Weight)) > top {
		return nil, errors.New("top is below the highest level")
	}
	outline := forest.NewOutline(&r.Graph, slices.Clone(levels), top)
	defer outline.Release()
	if err := forest.Retrace(pool.Quiet(), outline, f.Parent, f.Weight); err != nil {
		return nil, err
	}
	outline.Close()
	tree, err := classes.Grow(pool, outline, r.Node, byTriangles)
	return (*Tree)(tree), err
}
