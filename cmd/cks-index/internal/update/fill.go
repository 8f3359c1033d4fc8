package update

import (
	"cmp"
	"runtime"
	"slices"
	"sync"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/store"
)

// pollNodes is the number of nodes between two looks at the context.
const pollNodes = 1 << 12

// fill writes the adjacency arrays without sorting. Visiting the nodes in id
// order, and writing each into its neighbours' lists, leaves every list sorted.
// One thread goes up from the first node and fills the lists from their starts,
// while another comes down from the last and fills them from their ends.
func (u *updater) fill(threads int) error {
	g, err := graph.Reserve(u.ctx, len(u.nodeAt), u.edges)
	if err != nil {
		return err
	}
	front, back := make([]uint32, len(u.degree)), u.degree
	at, middle := uint32(0), 0
	for order, node := range u.nodeAt {
		if int(at) < u.edges {
			middle = order
		}
		front[node], at = at, at+u.degree[node]
		g.Offsets[order+1], back[node] = at, at-1
	}
	f := filler{updater: u, targets: g.Targets, changed: make([]bool, len(front))}
	for _, arcs := range [][]arc{u.cut, u.joined} {
		for _, a := range arcs {
			f.changed[a.from()] = true
		}
	}
	var upErr error
	var wg sync.WaitGroup
	up := func() { upErr = f.sweep(front, 0, middle, 1) }
	if cmp.Or(threads, runtime.GOMAXPROCS(0)) > 1 {
		wg.Go(up)
	} else {
		up()
	}
	err = f.sweep(back, len(u.nodeAt)-1, middle-1, -1)
	wg.Wait()
	u.out.Graph = g
	return cmp.Or(upErr, err)
}

type filler struct {
	*updater
	targets []uint32
	changed []bool // of each node: it has an arc in cut or joined
}

// sweep visits the orders from first until end. next holds each node's next place in targets.
func (f *filler) sweep(next []uint32, first, end, direction int) error {
	return f.old.View(func(v *store.View) error {
		var list []uint32
		targets := f.targets
		for order := first; order != end; order += direction {
			if order%pollNodes == 0 && f.ctx.Err() != nil {
				return f.ctx.Err()
			}
			list = f.appendNeighbors(list[:0], v, f.nodeAt[order])
			for _, neighbor := range list {
				targets[next[neighbor]] = uint32(order)
				next[neighbor] += uint32(direction)
			}
		}
		return nil
	})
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
