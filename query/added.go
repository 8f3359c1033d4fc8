package query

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
	stored   uint32   // the number of nodes in the index; new nodes come after
	newIDs   []string // in id order
	newNodes map[string]uint32
	warnings []string
}

// read takes the added edges from a graph file.
func (a *addedEdges) read(r *store.Reader, path string) error {
	ctx := context.Background()
	input, err := graphfile.Read(ctx, []string{path}, graphfile.Options{AllowEmpty: true, Stdin: os.Stdin})
	if err != nil {
		return err
	}
	a.warnings = input.Warnings
	return r.View(func(v *store.View) (err error) {
		nodes := a.number(v, input.IDs)
		edges := make([]graph.Edge, 0, input.Graph.Edges())
		for u := range uint32(len(nodes)) {
			for _, w := range input.Graph.Neighbors(u) {
				if u < w {
					edges = append(edges, graph.Edge{U: nodes[u], V: nodes[w]})
				}
			}
		}
		a.overlay, err = walk.NewOverlay(ctx, storedGraph{v}, v.Nodes()+len(a.newIDs), edges)
		return err
	})
}

// number returns the node of each id, making new ones for those that v lacks.
func (a *addedEdges) number(v *store.View, ids *graph.IDs) []uint32 {
	a.stored, a.newNodes = uint32(v.Nodes()), map[string]uint32{}
	nodes, warned := make([]uint32, ids.Len()), false
	for i := range nodes {
		id := ids.At(uint32(i))
		u, known := v.Find(id)
		if !known {
			u = a.stored + uint32(len(a.newIDs))
			a.newIDs, a.newNodes[id] = append(a.newIDs, id), u
			if !warned && len(v.FindName(id, 1)) > 0 {
				warned = true
				a.warnings = append(a.warnings, fmt.Sprintf("added edges name nodes by id, so %q is taken for a new node and not for the node of that name", id))
			}
		}
		nodes[i] = u
	}
	if len(nodes) > 0 && len(a.newIDs) == len(nodes) {
		a.warnings = append(a.warnings, "no node of the added edges is in the index: check that both spell ids the same way")
	}
	return nodes
}

// isNew reports whether only the added edges have the node.
func (a *addedEdges) isNew(node uint32) bool { return a.overlay != nil && node >= a.stored }

// find returns the new node that has the given id.
func (a *addedEdges) find(id string) (node uint32, ok bool) {
	node, ok = a.newNodes[id]
	return node, ok
}

// id returns the id of a new node.
func (a *addedEdges) id(node uint32) string { return a.newIDs[node-a.stored] }

// neighbors returns a node's neighbours over the added edges, in rising order.
func (a *addedEdges) neighbors(node uint32) []uint32 {
	if a.overlay == nil {
		return nil
	}
	return a.overlay.Added(node)
}
