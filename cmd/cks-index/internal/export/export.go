// Package export streams the contents of an index as CSV tables. The bytes
// depend only on the graph.
package export

import (
	"cmp"
	"errors"
	"io"
	"slices"
	"strconv"

	"github.com/cks-graph/cks/index"
	"github.com/cks-graph/cks/index/hierarchy"
	"github.com/cks-graph/cks/query/render"
	"github.com/cks-graph/cks/store"
)

// Table names what to export.
type Table string

// The tables.
const (
	Edges       Table = "edges"
	Nodes       Table = "nodes"
	Communities Table = "communities"
	TCP         Table = "tcp"
)

// Options configures [Write].
type Options struct {
	Table Table
	// Triangle takes the classes of triangle connectivity, not of edge connectivity.
	Triangle bool
	// Raw leaves cells that a spreadsheet would run as formulas as they are.
	Raw bool
}

// ErrNotExact says that a table needs an index of level exact.
var ErrNotExact = errors.New("an index of level bounds has no communities or forests; rebuild it with --level exact")

// batchSize is the number of bytes gathered in one view. They are written once
// the view has ended well, so no row comes from a damaged file.
const batchSize = 256 << 10

// Write writes a table, header first.
func Write(out io.Writer, r *store.Reader, options Options) error {
	e := &exporter{Options: options, exact: r.Info().Level == index.Exact}
	if !e.exact && (options.Table == Communities || options.Table == TCP) {
		return ErrNotExact
	}
	header, rowsOf := e.table()
	e.rows = append(e.rows, header+"\n"...)
	for next, more := uint32(0), true; more; e.rows = e.rows[:0] {
		err := r.View(func(v *store.View) error {
			e.view = v
			for count := e.count(); ; next++ {
				if more = int(next) < count; !more || len(e.rows) >= batchSize {
					return nil
				}
				rowsOf(next)
			}
		})
		if err != nil {
			return err
		}
		if _, err := out.Write(e.rows); err != nil {
			return err
		}
	}
	return nil
}

type exporter struct {
	Options
	exact bool
	view  *store.View
	rows  []byte

	// Buffers that are reused from node to node.
	text, first             []byte
	nodes, supports, others []uint32
	levels                  []uint16
	byID                    []entry
}

// entry is a position in a node's list, and the order of the neighbour there.
type entry struct{ order, position uint32 }

// table returns the header, and the function that appends the rows of one order
// or one class.
func (e *exporter) table() (header string, rowsOf func(uint32)) {
	switch e.Table {
	case Edges:
		return "source,target,support,trussness", e.edgesOf
	case Nodes:
		return "id,name,degree,trussness,community,mean_support,skew,bound", e.nodeAt
	case Communities:
		return "id,parent,k,key_k,size,key_members", e.class
	default:
		return "node,source,target,weight", e.forestOf
	}
}

func (e *exporter) count() int {
	if e.Table == Communities {
		return e.tree().Classes()
	}
	return e.view.Nodes()
}

func (e *exporter) tree() *store.Tree {
	if e.Triangle {
		return e.view.TriangleTree()
	}
	return e.view.EdgeTree()
}

// The cell functions append a cell and a comma, and endRow turns the last
// comma into a newline.

func (e *exporter) idCell(dst []byte, order uint32) []byte {
	e.text = e.view.AppendIDAt(e.text[:0], order)
	return append(render.AppendCell(dst, string(e.text), e.Raw), ',')
}

func (e *exporter) numberCell(n uint32) {
	e.rows = append(strconv.AppendUint(e.rows, uint64(n), 10), ',')
}

// cellIf appends n if it is known, and otherwise an empty cell.
func (e *exporter) cellIf(known bool, n uint32) {
	if known {
		e.numberCell(n)
	} else {
		e.rows = append(e.rows, ',')
	}
}

func (e *exporter) floatCell(x float64, bits int) {
	e.rows = append(strconv.AppendFloat(e.rows, x, 'f', -1, bits), ',')
}

func (e *exporter) endRow() { e.rows[len(e.rows)-1] = '\n' }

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
	e.first = e.idCell(e.first[:0], order)
	e.supports = e.view.AppendSupports(e.supports[:0], node, store.All)
	if e.exact {
		e.levels = e.view.AppendTrussness(e.levels[:0], node, store.All)
	}
	for _, target := range e.neighborsByID(node, order) {
		e.rows = e.idCell(append(e.rows, e.first...), target.order)
		e.numberCell(e.supports[target.position])
		if e.exact {
			e.numberCell(uint32(e.levels[target.position]))
		} else {
			e.cellIf(false, 0)
		}
		e.endRow()
	}
}

func (e *exporter) forestOf(order uint32) {
	node := e.view.NodeAt(order)
	e.first = e.idCell(e.first[:0], order)
	e.others, e.levels = e.view.AppendForest(e.others[:0], e.levels[:0], node)
	for _, child := range e.neighborsByID(node, 0) {
		if weight := e.levels[child.position]; weight > 0 {
			e.rows = e.idCell(append(e.rows, e.first...), child.order)
			e.rows = e.idCell(e.rows, e.view.Order(e.nodes[e.others[child.position]]))
			e.numberCell(uint32(weight))
			e.endRow()
		}
	}
}

// nodeAt appends a row for each of the node's classes at its own top level, or
// one row if it has none.
func (e *exporter) nodeAt(order uint32) {
	node := e.view.NodeAt(order)
	degree, features := e.view.Degree(node), e.view.Features(node)
	e.first = append(render.AppendCell(e.idCell(e.first[:0], order), e.view.Name(node), e.Raw), ',')
	trussness, classes := e.topClasses(node)
	if len(classes) == 0 {
		classes = append(classes, hierarchy.None)
	}
	for _, class := range classes {
		e.rows = append(e.rows, e.first...)
		e.numberCell(degree)
		e.cellIf(e.exact, uint32(trussness))
		e.cellIf(class != hierarchy.None, class)
		e.floatCell(float64(features.SupportSum)/float64(max(degree, 1)), 64)
		e.floatCell(float64(features.Skew), 32)
		e.numberCell(uint32(features.Bound))
		e.endRow()
	}
}

// topClasses returns a node's trussness and its classes of that level.
func (e *exporter) topClasses(node uint32) (trussness uint16, classes []uint32) {
	if !e.exact {
		return 0, nil
	}
	edgeTree, tree := e.view.EdgeTree(), e.tree()
	if lo, hi := edgeTree.Homes(node); lo < hi {
		trussness = edgeTree.K(edgeTree.Home(lo))
	}
	e.others = tree.AppendHomes(e.others[:0], node)
	return trussness, slices.DeleteFunc(e.others, func(class uint32) bool { return tree.K(class) < trussness })
}

func (e *exporter) class(class uint32) {
	tree := e.tree()
	parent := tree.Parent(class)
	e.numberCell(class)
	e.cellIf(parent != hierarchy.None, parent)
	e.numberCell(uint32(tree.K(class)))
	e.numberCell(uint32(tree.KeyK(class)))
	e.numberCell(tree.Size(class))
	e.nodes = tree.AppendKeyMembers(e.nodes[:0], class)
	e.rows = append(render.AppendList(e.rows, e.view.IDsAt(e.nodes), e.Raw), '\n')
}
