package update

import (
	"cmp"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/internal/base/ceiling"
	"github.com/cks-graph/cks/store"
)

// stretch is the number of nodes that a thread takes at a time.
const stretch = 256

// fill writes the adjacency arrays. Threads take stretches of the old index in
// its own order, and sort each renumbered list into its place.
func (u *updater) fill(threads int) error {
	if u.info != nil {
		ceiling.Hold(u.ctx, ceiling.Weights(u.edges))
	}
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
	u.out.Graph = g
	return u.inStretches(threads, len(u.degree), f.fillLists)
}

// inStretches has threads call work on the numbers below n, with the old index open.
func (u *updater) inStretches(threads, n int, work func(v *store.View, lo, hi uint32)) error {
	var taken atomic.Int64
	var wg sync.WaitGroup
	errs := make([]error, min(cmp.Or(threads, runtime.GOMAXPROCS(0)), 1+n/stretch))
	for i := range errs {
		wg.Go(func() {
			errs[i] = u.old.View(func(v *store.View) error {
				for end := int(taken.Add(stretch)); end-stretch < n && u.ctx.Err() == nil; end = int(taken.Add(stretch)) {
					work(v, uint32(end-stretch), uint32(min(end, n)))
				}
				return u.ctx.Err()
			})
		})
	}
	wg.Wait()
	return cmp.Or(errs...)
}

type filler struct {
	*updater
	graph   *graph.Graph
	orderOf []uint32 // of each node that stays, in place of its degree
	changed []bool   // of each node: it has an arc in cut or joined
}

func (f *filler) fillLists(v *store.View, lo, hi uint32) {
	list, orderOf := make([]uint32, 0, 256), f.orderOf
	for node := lo; node < hi; node++ {
		if list = f.appendNeighbors(list[:0], v, node); len(list) == 0 {
			continue
		}
		for i, neighbor := range list {
			list[i] = orderOf[neighbor]
		}
		sortInto(f.graph.Targets[f.graph.Offsets[orderOf[node]]:][:len(list)], list)
	}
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
