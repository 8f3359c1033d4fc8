package nodes

import (
	"context"
	"fmt"
	"os"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/graphfile"
	"github.com/cks-graph/cks/query/walk"
	"github.com/cks-graph/cks/store"
)

// addedEdges holds the edges that arrived after the build. Its zero value has none.
type addedEdges struct {
	overlay  *walk.Overlay
	newIDs   []string // in id order
	newNodes map[string]uint32
	// If the index has weights, addedWeights holds those of these edges, by their lower
	// and higher node, and reweighed marks those nodes.
	addedWeights map[[2]uint32]float64
	reweighed    map[uint32]bool
	// Weightless counts those of them that have no weight.
	Weightless int
}

// HasAdded reports whether a file of added edges was given.
func (a *addedEdges) HasAdded() bool { return a.overlay != nil }

// Added returns a node's neighbours over the added edges, in rising order.
func (a *addedEdges) Added(u uint32) []uint32 {
	if a.overlay == nil {
		return nil
	}
	return a.overlay.Added(u)
}

func (a *addedEdges) readAdded(r *store.Reader, path string) (warnings []string, err error) {
	ctx := context.Background()
	options, weights := graphfile.Options{AllowEmpty: true, Stdin: os.Stdin}, r.Info().Weights
	if weights != nil {
		options.Repeats, options.UsualWeight = weights.Repeats, weights.Column
		a.addedWeights, a.reweighed = map[[2]uint32]float64{}, map[uint32]bool{}
	}
	input, err := graphfile.Read(ctx, []string{path}, options)
	if err != nil {
		return nil, err
	}
	err = r.View(func(v *store.View) (err error) {
		var nodes []uint32
		nodes, warnings = a.number(v, input.IDs)
		edges := make([]graph.Edge, 0, input.Graph.Edges())
		for u := range uint32(len(nodes)) {
			for _, w := range input.Graph.Neighbors(u) {
				if u < w {
					edges = append(edges, graph.Edge{U: nodes[u], V: nodes[w]})
				}
				if u < w && weights != nil {
					a.weighAdded(v, weights.Repeats, nodes[u], nodes[w], weightIn(input, u, w))
				}
			}
		}
		a.overlay, err = walk.NewOverlay(ctx, storedGraph{v}, v.Nodes()+len(a.newIDs), edges)
		return err
	})
	return append(input.Warnings, warnings...), err
}

// number returns the node of each id, making new ones for those that v lacks.
func (a *addedEdges) number(v *store.View, ids *graph.IDs) (nodes []uint32, warnings []string) {
	nodes, a.newNodes = make([]uint32, ids.Len()), map[string]uint32{}
	for i := range nodes {
		id := ids.At(uint32(i))
		u, known := v.Find(id)
		if !known {
			u = uint32(v.Nodes() + len(a.newIDs))
			a.newIDs, a.newNodes[id] = append(a.newIDs, id), u
			if warnings == nil && len(v.FindName(id, 1)) > 0 {
				warnings = append(warnings, fmt.Sprintf("added edges name nodes by id, so %q is taken for a new node and not for the node of that name", id))
			}
		}
		nodes[i] = u
	}
	if len(nodes) > 0 && len(a.newIDs) == len(nodes) {
		warnings = append(warnings, "no node of the added edges is in the index: check that both spell ids the same way")
	}
	return nodes, warnings
}
