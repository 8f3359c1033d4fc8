package audit

import "github.com/cks-graph/cks/index/graph"

// Whole is the graph that all the files gave.
type Whole struct {
	*graph.Graph
	IDs *graph.IDs
	// Loops, Light and LeftOut count the rows that were self-loops, below --min-weight and failed by --keep.
	Loops, Light, LeftOut int64
	// Fragment says that it need not make sense alone, as edges to add to another graph need not.
	Fragment bool
}

// isStray reports whether an id is a node that is on one edge at most.
func (w *Whole) isStray(id string) bool {
	node, ok := w.IDs.Find(id)
	return ok && w.Degree(node) <= 1
}

// isNearlyComplete reports whether its components are of some size, and join nearly every
// pair within them, as where a survey has asked about each pair in each class.
func (w *Whole) isNearlyComplete() bool {
	const leastDegree = 4
	pairs, most := 0, w.Edges()*10/9
	return 2*w.Edges() >= leastDegree*w.Nodes() && w.traverse(func(found int, _ bool) bool {
		pairs += found
		return pairs <= most
	})
}

func (w *Whole) isBipartite() bool { return w.traverse(func(_ int, odd bool) bool { return !odd }) }

// traverse visits the nodes, a component at a time, and reports whether visit accepted all. That is
// told how many of the component's came before, and whether the node closes a cycle of odd length.
func (w *Whole) traverse(visit func(found int, odd bool) bool) bool {
	sides := make([]int8, w.Nodes())
	var stack []uint32
	for start := range sides {
		if sides[start] == 0 {
			sides[start], stack = 1, append(stack, uint32(start))
		}
		for found := 0; len(stack) > 0; found++ {
			u, odd := stack[len(stack)-1], false
			stack = stack[:len(stack)-1]
			for _, v := range w.Neighbors(u) {
				if odd = odd || sides[v] == sides[u]; sides[v] == 0 {
					sides[v], stack = -sides[u], append(stack, v)
				}
			}
			if !visit(found, odd) {
				return false
			}
		}
	}
	return true
}
