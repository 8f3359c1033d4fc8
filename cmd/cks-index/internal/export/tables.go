package export

import (
	"cmp"
	"slices"

	"github.com/cks-graph/cks/index/hierarchy"
	"github.com/cks-graph/cks/internal/base/groupkey"
	"github.com/cks-graph/cks/internal/stored/model"
	"github.com/cks-graph/cks/store"
)

// exporter turns an index into rows.
type exporter struct {
	Options
	exact bool
	info  store.Info
	// attributes holds the columns of the nodes' attributes.
	attributes []column
	view       *store.View
	graph      model.Graph
	out        encoder
	err        error // of the latest rows

	// Buffers that are reused from node to node.
	text, first             []byte
	nodes, supports, others []uint32
	levels, trussness       []uint16
	byID                    []entry
}

const required, optional = false, true

var nodeColumns = []column{
	{"id", text, required}, {"name", text, optional}, {"degree", integer, required},
	{"trussness", integer, optional}, {"community", integer, optional},
	{"mean_support", float, required}, {"skew", float, required}, {"bound", integer, required},
	{"coreness", integer, optional},
}

// entry is a position in a node's list, and the order of the neighbour there.
type entry struct{ order, position uint32 }

// table returns the columns, and the function that writes the rows of one order,
// class or cluster. New columns go last.
func (e *exporter) table() (columns []column, rowsOf func(uint32)) {
	switch e.Table {
	case Edges:
		columns = []column{
			{"source", text, required}, {"target", text, required},
			{"support", integer, required}, {"trussness", integer, optional},
		}
		if e.Model == model.Core {
			columns = append(columns, column{"coreness", integer, required})
		}
		if e.info.Weights != nil {
			columns = append(columns, column{"weight", float, optional})
		}
		return columns, e.edgesOf
	case Nodes:
		return slices.Concat(nodeColumns, e.attributes), e.nodeAt
	case Clusters:
		return clusterColumns, e.clusterAt
	case Communities:
		return []column{
			{"id", integer, required}, {"parent", integer, optional}, {"k", integer, required},
			{"key_k", integer, required}, {"size", integer, required},
			{"key_members", textList, required}, {"group_key", text, required},
		}, e.class
	default:
		return []column{
			{"node", text, required}, {"source", text, required}, {"target", text, required},
			{"weight", integer, required},
		}, e.forestOf
	}
}

func (e *exporter) count() int {
	switch e.Table {
	case Communities:
		return e.tree().Classes()
	case Clusters:
		return e.view.Clusters().Len()
	default:
		return e.view.Nodes()
	}
}

func (e *exporter) tree() *store.Tree { return e.Model.Tree(e.view) }

func (e *exporter) wanted(level uint16) bool { return int(level) >= e.MinK }

// skips reports whether a node's level, and so that of all its rows, is too low.
func (e *exporter) skips(node uint32) bool { return e.MinK > 0 && !e.wanted(e.graph.Level(node)) }

// levelUnder writes a node's level under a model, if the index holds that.
func (e *exporter) levelUnder(m *model.Model, node uint32) {
	if m.Tree(e.view) == nil {
		e.out.null()
	} else {
		e.out.integer(uint32(m.Stored(e.view).Level(node)))
	}
}

func (e *exporter) id(order uint32) {
	e.text = e.view.AppendIDAt(e.text[:0], order)
	e.out.text(e.text)
}

func (e *exporter) integerIf(known bool, n uint32) {
	if known {
		e.out.integer(n)
	} else {
		e.out.null()
	}
}

// neighborsByID returns the neighbours of a node whose order is at least from,
// in id order. It leaves the whole list in e.nodes.
func (e *exporter) neighborsByID(node, from uint32) []entry {
	e.nodes, e.byID = e.view.AppendNeighbors(e.nodes[:0], node, store.All), e.byID[:0]
	for position, neighbor := range e.nodes {
		if order := e.view.Order(neighbor); order >= from {
			e.byID = append(e.byID, entry{order, uint32(position)})
		}
	}
	slices.SortFunc(e.byID, func(a, b entry) int { return cmp.Compare(a.order, b.order) })
	return e.byID
}

func (e *exporter) edgesOf(order uint32) {
	node := e.view.NodeAt(order)
	if e.skips(node) {
		return
	}
	e.first = e.view.AppendIDAt(e.first[:0], order)
	e.supports = e.view.AppendSupports(e.supports[:0], node, store.All)
	if e.exact {
		e.trussness = e.view.AppendTrussness(e.trussness[:0], node, store.All)
		e.levels = e.graph.AppendLevels(e.levels[:0], node, store.All)
	}
	for _, target := range e.neighborsByID(node, order) {
		var trussness, level uint16
		if e.exact {
			trussness, level = e.trussness[target.position], e.levels[target.position]
		}
		if !e.wanted(level) {
			continue
		}
		e.out.text(e.first)
		e.id(target.order)
		e.out.integer(e.supports[target.position])
		if e.integerIf(e.exact, uint32(trussness)); e.Model == model.Core {
			e.out.integer(uint32(level))
		}
		if e.info.Weights != nil {
			e.weight(e.view.Weight(node, e.nodes[target.position]))
		}
		e.out.endRow()
	}
}

func (e *exporter) forestOf(order uint32) {
	node := e.view.NodeAt(order)
	if e.skips(node) {
		return
	}
	e.first = e.view.AppendIDAt(e.first[:0], order)
	e.others, e.levels = e.view.AppendForest(e.others[:0], e.levels[:0], node)
	for _, child := range e.neighborsByID(node, 0) {
		if weight := e.levels[child.position]; weight > 0 && e.wanted(weight) {
			e.out.text(e.first)
			e.id(child.order)
			e.id(e.view.Order(e.nodes[e.others[child.position]]))
			e.out.integer(uint32(weight))
			e.out.endRow()
		}
	}
}

// nodeAt writes a row for each of the node's classes at its own top level, or
// one row if it has none.
func (e *exporter) nodeAt(order uint32) {
	node := e.view.NodeAt(order)
	if e.skips(node) {
		return
	}
	degree, features := e.view.Degree(node), e.view.Features(node)
	e.first = e.view.AppendNameAt(e.first[:0], order)
	classes := e.topClasses(node)
	if len(classes) == 0 {
		classes = append(classes, hierarchy.None)
	}
	for _, class := range classes {
		e.id(order)
		if len(e.first) > 0 {
			e.out.text(e.first)
		} else {
			e.out.null()
		}
		e.out.integer(degree)
		e.levelUnder(model.Truss, node)
		e.integerIf(class != hierarchy.None, class)
		e.out.float(float64(features.SupportSum)/float64(max(degree, 1)), 64)
		e.out.float(float64(features.Skew), 32)
		e.out.integer(uint32(features.Bound))
		e.levelUnder(model.Core, node)
		e.attributesOf(node)
		e.out.endRow()
	}
}

// topClasses returns a node's classes of its own level.
func (e *exporter) topClasses(node uint32) []uint32 {
	if !e.exact {
		return nil
	}
	level, tree := e.graph.Level(node), e.tree()
	e.others = tree.AppendHomes(e.others[:0], node)
	return slices.DeleteFunc(e.others, func(class uint32) bool { return tree.K(class) < level })
}

func (e *exporter) class(class uint32) {
	tree := e.tree()
	if !e.wanted(tree.K(class)) {
		return
	}
	parent := tree.Parent(class)
	e.nodes = tree.AppendKeyMembers(e.nodes[:0], class)
	keyMembers := e.view.IDsAt(e.nodes)
	e.out.integer(class)
	e.integerIf(parent != hierarchy.None, parent)
	e.out.integer(uint32(tree.K(class)))
	e.out.integer(uint32(tree.KeyK(class)))
	e.out.integer(tree.Size(class))
	e.out.textList(keyMembers)
	e.out.text([]byte(groupkey.Of(keyMembers).String()))
	e.out.endRow()
}
