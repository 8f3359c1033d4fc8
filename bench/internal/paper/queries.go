package paper

import (
	"context"
	"slices"

	"github.com/cks-graph/cks/bench/internal/exact"
	"github.com/cks-graph/cks/query"
)

// querySet names a kind of query node.
type querySet string

const (
	// uniform is every node that has an edge.
	uniform querySet = "uniform"
	// near is every node outside the graph's top truss with a neighbour in it.
	near querySet = "near"
	// local is every node whose key_k is below the graph's largest trussness.
	local querySet = "local"
)

var querySets = []querySet{uniform, near, local}

// fillPools finds the top truss, and lists the nodes of each query set in a
// random order. A run takes the first of them, so a larger run extends a smaller.
func (d *dataset) fillPools() {
	tree, highest := d.index.EdgeTree, d.index.Stats.MaxTrussness
	inTop := func(u uint32) bool { return int(tree.K[d.home(u)]) == highest }
	d.pools = map[querySet][]uint32{}
	for _, node := range d.random(queryStream).Perm(d.graph.Nodes()) {
		u := uint32(node)
		if d.graph.Degree(u) == 0 {
			continue
		}
		d.pools[uniform] = append(d.pools[uniform], u)
		if inTop(u) {
			d.topTruss = append(d.topTruss, u)
		} else if slices.ContainsFunc(d.graph.Neighbors(u), inTop) {
			d.pools[near] = append(d.pools[near], u)
		}
		if int(tree.KeyK[d.home(u)]) < highest {
			d.pools[local] = append(d.pools[local], u)
		}
	}
}

// home returns the class that is the community of u, which must have an edge.
func (d *dataset) home(u uint32) uint32 {
	return d.index.EdgeTree.Homes[d.index.EdgeTree.HomeStart[d.rank[u]]]
}

// task is a query with its true answer.
type task struct {
	nodes        []uint32
	connectivity query.Connectivity
	truth        exact.Answer
}

func (d *dataset) newTask(ctx context.Context, nodes []uint32, c query.Connectivity) (task, error) {
	t := task{nodes: nodes, connectivity: c}
	truth, _, err := d.search(ctx, t, query.Request{Method: query.Exact})
	t.truth = truth
	return t, err
}

// tasks returns the first count queries of a set, each of one node.
func (d *dataset) tasks(ctx context.Context, set querySet, count int, c query.Connectivity) ([]task, error) {
	tasks := make([]task, min(count, len(d.pools[set])))
	for i := range tasks {
		var err error
		if tasks[i], err = d.newTask(ctx, d.pools[set][i:i+1], c); err != nil {
			return nil, err
		}
	}
	return tasks, nil
}

// groupTasks adds other nodes of the set to each of its first count queries, to
// make groups of the given size. Groups with no community are left out.
func (d *dataset) groupTasks(ctx context.Context, set querySet, count, size int) ([]task, error) {
	pool := d.pools[set]
	if len(pool) < size {
		return nil, nil
	}
	stride := len(pool) / size // groups share nodes only if the set is small
	var tasks []task
	for i := range min(count, len(pool)) {
		group := make([]uint32, size)
		for j := range group {
			group[j] = pool[(i+j*stride)%len(pool)]
		}
		t, err := d.newTask(ctx, group, query.Edge)
		if err != nil {
			return nil, err
		}
		if t.truth.K > 0 {
			tasks = append(tasks, t)
		}
	}
	return tasks, nil
}
