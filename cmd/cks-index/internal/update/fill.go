package update

import (
	"cmp"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/store"
)

// stretch is the number of nodes that a thread takes at a time.
const stretch = 256

// fill writes the adjacency arrays. Threads take stretches of the old index in
// its own order, and sort each renumbered list into its place.
func (u *updater) fill(threads int) error {
	g, err := graph.Reserve(u.ctx, len(u.nodeAt), u.edges)
	if err != nil {
		return err
	}
	f := filler{updater: u, graph: g, orderOf: u.degree, changed: make([]bool, len(u.degree))}
	for order, node := range u.nodeAt {
		g.Offsets[order+1], f.orderOf[node] = g.Offsets[order]+u.degree[node], uint32(order)
	}
	for _, arcs := range [][]arc{u.cut, u.joined} {
		for _, a := range arcs {
			f.changed[a.from()] = true
		}
	}
	errs := make([]error, min(cmp.Or(threads, runtime.GOMAXPROCS(0)), 1+len(u.degree)/stretch))
	var wg sync.WaitGroup
	for i := range errs {
		wg.Go(func() { errs[i] = u.old.View(f.work) })
	}
	wg.Wait()
	u.out.Graph = g
	return cmp.Or(errs...)
}

type filler struct {
	*updater
	graph   *graph.Graph
	orderOf []uint32 // of each node that stays, in place of its degree
	changed []bool   // of each node: it has an arc in cut or joined
	taken   atomic.Int64
}

func (f *filler) work(v *store.View) error {
	var list []uint32
	orderOf := f.orderOf
	for f.ctx.Err() == nil {
		end := int(f.taken.Add(stretch))
		if end-stretch >= len(orderOf) {
			return nil
		}
		for node := uint32(end - stretch); int(node) < min(end, len(orderOf)); node++ {
			if list = f.appendNeighbors(list[:0], v, node); len(list) == 0 {
				continue
			}
			for i, neighbor := range list {
				list[i] = orderOf[neighbor]
			}
			sortInto(f.graph.Targets[f.graph.Offsets[orderOf[node]]:][:len(list)], list)
		}
	}
	return f.ctx.Err()
}

// appendNeighbors appends a node's neighbours after the changes, in no order.
func (f *filler) appendNeighbors(list []uint32, v *store.View, node uint32) []uint32 {
	if node < f.known {
		list = v.AppendNeighbors(list, node, store.All)
	}
	if !f.changed[node] {
		return list
	}
	// Going from the last, each gap is filled from beyond where the next is sought.
	sorted := len(list)
	for _, a := range slices.Backward(arcsFrom(f.cut, node)) {
		sorted, _ = slices.BinarySearch(list[:sorted], a.to())
		list[sorted] = list[len(list)-1]
		list = list[:len(list)-1]
	}
	for _, a := range arcsFrom(f.joined, node) {
		list = append(list, a.to())
	}
	return list
}
