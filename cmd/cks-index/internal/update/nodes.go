package update

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/internal/base/twins"
	"github.com/cks-graph/cks/store"
)

const absent = ^uint32(0)

// nodes holds the old index's nodes, and then those that the changes name.
type nodes struct {
	known uint32 // the number of old nodes
	// The old ids in order are numbers, or else texts. byOrder has their nodes.
	numbers        []int64
	texts          []string
	byOrder        []uint32
	numeric, named bool

	newIDs   []string
	newNodes map[string]uint32
	labels   map[uint32]string // names from the change files

	degree []uint32
	// declared is the last turn at which a node was added by itself, and
	// lastLoss the last at which it lost an edge.
	declared, lastLoss map[uint32]int
}

func loadNodes(v *store.View, info store.Info) *nodes {
	n := &nodes{
		known: uint32(v.Nodes()), numbers: v.IDNumbers(), numeric: info.NumericIDs, named: info.Named,
		byOrder: make([]uint32, v.Nodes()), degree: make([]uint32, v.Nodes()),
		newNodes: map[string]uint32{}, labels: map[uint32]string{}, declared: map[uint32]int{}, lastLoss: map[uint32]int{},
	}
	if n.numbers == nil {
		for order := range n.known {
			n.byOrder[order] = order // on loan
		}
		n.texts = v.IDsAt(n.byOrder)
	}
	for i := range n.known {
		n.byOrder[i], n.degree[i] = v.NodeAt(i), v.Degree(i)
	}
	return n
}

// oldOrder returns an id's place among the old ones.
func (n *nodes) oldOrder(id string) (order int, found bool) {
	if n.numbers == nil {
		return slices.BinarySearchFunc(n.texts, id, func(a, b string) int { return graph.CompareIDs(a, b, n.numeric) })
	} else if number, ok := graph.ParseNumber(id); ok {
		return slices.BinarySearch(n.numbers, number)
	}
	return 0, false
}

// node returns the node that has an id, and makes one if there is none.
func (n *nodes) node(id string) uint32 {
	if order, found := n.oldOrder(id); found {
		return n.byOrder[order]
	}
	node, found := n.newNodes[id]
	if !found {
		node = uint32(len(n.degree))
		n.newNodes[id], n.newIDs, n.degree = node, append(n.newIDs, id), append(n.degree, 0)
	}
	return node
}

// stays reports whether a node is in the result, once the degrees are settled.
func (n *nodes) stays(node uint32) bool {
	return n.degree[node] > 0 || n.declared[node] > n.lastLoss[node] || node < n.known && n.lastLoss[node] == 0
}

// renumber sorts the ids of the nodes that stay, and gives them their names.
func (u *updater) renumber(v *store.View) {
	var added []uint32
	odd := "" // a new id that is not a number
	for node := u.known; int(node) < len(u.degree); node++ {
		if id := u.newIDs[node-u.known]; u.stays(node) {
			added = append(added, node)
			if _, ok := graph.ParseNumber(id); !ok {
				odd = cmp.Or(odd, id)
			}
		}
	}
	u.warnOfTwins()
	if u.numbers != nil && odd == "" {
		u.mergeNumbers(added)
	} else {
		u.sortTexts(added)
	}
	if u.numbers != nil && odd != "" {
		u.out.Warnings = append(u.out.Warnings, fmt.Sprintf(
			"all ids were plain integers, and the new id %.60q is not; check that it is no header, and no other spelling of a node", odd))
	}
	u.counts.NodesAdded, u.counts.NodesRemoved = len(added), int(u.known)+len(added)-len(u.nodeAt)
	u.numbers, u.texts, u.byOrder, u.newNodes = nil, nil, nil, nil
	if u.named || len(u.labels) > 0 {
		u.out.Names = make([]string, len(u.nodeAt))
		for order, node := range u.nodeAt {
			if u.out.Names[order] = u.labels[node]; u.out.Names[order] == "" && node < u.known {
				u.out.Names[order] = v.Name(node)
			}
		}
	}
}

// warnOfTwins looks for old nodes that the changes spell in another way. A removal then misses its edge.
func (u *updater) warnOfTwins() {
	var finder twins.Finder
	see := finder.Note
	if u.numbers != nil { // which have one spelling each, and so can be looked up
		see, finder.Has = finder.Match, func(id string) bool {
			_, found := u.oldOrder(id)
			return found
		}
	}
	for _, id := range u.newIDs {
		see(id)
	}
	for i := 0; i < len(u.texts) && len(u.newIDs) > 0; i++ {
		finder.Match(u.texts[i])
	}
	if warning := finder.Warning(); warning != "" {
		u.out.Warnings = append(u.out.Warnings, warning)
	}
}

func (u *updater) mergeNumbers(added []uint32) {
	type numbered struct {
		id   int64
		node uint32
	}
	rest := make([]numbered, len(added))
	for i, node := range added {
		rest[i].id, _ = graph.ParseNumber(u.newIDs[node-u.known])
		rest[i].node = node
	}
	slices.SortFunc(rest, func(a, b numbered) int { return cmp.Compare(a.id, b.id) })
	ids, nodeAt := make([]int64, 0, len(u.degree)), make([]uint32, 0, len(u.degree))
	for order, node := range u.byOrder {
		for ; len(rest) > 0 && rest[0].id < u.numbers[order]; rest = rest[1:] {
			ids, nodeAt = append(ids, rest[0].id), append(nodeAt, rest[0].node)
		}
		if u.stays(node) {
			ids, nodeAt = append(ids, u.numbers[order]), append(nodeAt, node)
		}
	}
	for _, n := range rest {
		ids, nodeAt = append(ids, n.id), append(nodeAt, n.node)
	}
	u.out.IDs, u.nodeAt = graph.NumberIDs(ids), nodeAt
}

// sortTexts sorts afresh, since one id that comes or goes can change the kind of order.
func (u *updater) sortTexts(added []uint32) {
	ids, nodes := u.texts[:0], u.byOrder[:0]
	for order, node := range u.byOrder {
		switch {
		case !u.stays(node):
		case u.numbers != nil:
			ids, nodes = append(ids, strconv.FormatInt(u.numbers[order], 10)), append(nodes, node)
		default:
			ids, nodes = append(ids, u.texts[order]), append(nodes, node)
		}
	}
	for _, node := range added {
		ids, nodes = append(ids, u.newIDs[node-u.known]), append(nodes, node)
	}
	table, orders := graph.SortIDs(ids)
	u.out.IDs, u.nodeAt = table, make([]uint32, len(nodes))
	for i, order := range orders {
		u.nodeAt[order] = nodes[i]
	}
}
