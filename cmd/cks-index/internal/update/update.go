// Package update makes the graph that results from an index's own graph and a
// series of changes. An update is then a build of that graph.
//
// While it works, a node has its number in the old index, and new nodes follow
// those. The changes are reduced to their net effect first, so the old edges
// are read once and written straight to their places.
package update

import (
	"cmp"
	"context"
	"errors"

	"github.com/cks-graph/cks/index/graphfile"
	"github.com/cks-graph/cks/store"
)

// Counts says what the changes did, each taken in its turn. An edge that is
// added and then removed counts as both.
type Counts struct {
	EdgesAdded   int `json:"edges_added"`
	EdgesRemoved int `json:"edges_removed"`
	// AlreadyPresent and AlreadyAbsent count the additions of an edge that was there, and the removals of one that was not.
	AlreadyPresent int `json:"already_present"`
	AlreadyAbsent  int `json:"already_absent"`
	// NodesAdded and NodesRemoved compare the result with the old graph.
	NodesAdded   int `json:"nodes_added"`
	NodesRemoved int `json:"nodes_removed"`
	// WeightsChanged counts the edges of the old graph that stay, with another weight.
	WeightsChanged int `json:"weights_changed,omitempty"`
}

// ErrNoEdges says that the changes leave no edge.
var ErrNoEdges = errors.New("the changes leave no edges; the old index stays")

// Read returns the files of changes, in order. It runs while the old ids are loaded.
type Read func() ([]*graphfile.Changes, error)

// Apply returns old's graph, with its names, weights and attributes, after the changes. The result's sources,
// warnings and counts of what was dropped are those of the changes.
// A node that loses its last edge goes, and one that never had any stays.
// least is from [Reading].
func Apply(ctx context.Context, old *store.Reader, read Read, least *float64, threads int) (*graphfile.Input, Counts, error) {
	u := &updater{ctx: ctx, old: old, out: &graphfile.Input{}, weigher: weigher{info: old.Info().Weights, least: least}}
	loaded := make(chan error, 1)
	go func() {
		loaded <- old.View(func(v *store.View) error { u.nodes = loadNodes(v, old.Info()); return nil })
	}()
	batches, err := read()
	if err = cmp.Or(<-loaded, err); err != nil {
		return nil, Counts{}, err
	}
	err = old.View(func(v *store.View) error {
		for _, batch := range batches {
			u.take(batch)
		}
		u.settle(v)
		if u.edges = old.Info().Edges + u.counts.EdgesAdded - u.counts.EdgesRemoved; u.edges == 0 && len(batches) > 0 {
			return ErrNoEdges
		}
		u.renumber(v)
		u.keepAttributes(v, batches)
		return ctx.Err()
	})
	if err == nil {
		err = u.fill(threads)
	}
	if err == nil && u.info != nil {
		err = u.fillWeights(threads)
	}
	if err != nil {
		return nil, Counts{}, err
	}
	return u.out, u.counts, nil
}

// updater is one call of [Apply].
type updater struct {
	ctx context.Context
	old *store.Reader
	*nodes
	weigher

	steps []step
	turn  int // counts the changes taken
	// cut and joined are the net effect, sorted, with each edge in both directions.
	cut, joined []arc
	edges       int

	// nodeAt lists the nodes of the result in the order of their ids.
	nodeAt []uint32
	out    *graphfile.Input
	counts Counts
}
