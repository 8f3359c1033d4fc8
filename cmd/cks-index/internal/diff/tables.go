package diff

import (
	"bufio"
	"cmp"
	"io"
	"slices"
	"strconv"

	"github.com/cks-graph/cks/query/render"
)

// Table names what to list.
type Table string

// The tables.
const (
	Nodes      Table = "nodes"
	Groups     Table = "groups"
	Edges      Table = "edges"
	OfClusters Table = "clusters"
)

// Options configures [Pair.Write].
type Options struct {
	Table Table
	// All also lists the nodes or edges that only one index has.
	All bool
	// Raw leaves cells that a spreadsheet would run as formulas as they are.
	Raw bool
}

// Write lists what changed as CSV, header first. The bytes depend only on the
// two graphs and their names. Both indexes must hold the model, and for
// their table the clusters.
func (p Pair) Write(out io.Writer, options Options) error {
	return p.compare(options.Table == Nodes || options.Table == Groups, func(c *comparison) error {
		l := &lister{comparison: c, Options: options, out: bufio.NewWriterSize(out, 64<<10)}
		switch options.Table {
		case Nodes:
			l.nodes()
		case Groups:
			l.groups()
		case OfClusters:
			if err := l.clusters(); err != nil {
				return err
			}
		default:
			l.edges()
		}
		return l.out.Flush()
	})
}

// lister writes one table. Each cell ends in a comma until its row ends.
type lister struct {
	*comparison
	Options
	out     *bufio.Writer // which keeps its first error
	row, id []byte
}

func (l *lister) cell(text string) { l.row = append(append(l.row, text...), ',') }

func (l *lister) text(text string) { l.row = append(render.AppendCell(l.row, text, l.Raw), ',') }

func (l *lister) idAt(s *side, order uint32) {
	l.id = s.AppendIDAt(l.id[:0], order)
	l.text(string(l.id))
}

// numbers leaves the cell of a zero empty.
func (l *lister) numbers(before, after uint32) {
	for _, n := range [...]uint32{before, after} {
		if n > 0 {
			l.row = strconv.AppendUint(l.row, uint64(n), 10)
		}
		l.cell("")
	}
}

const groupColumns = "old_key_k,new_key_k,old_size,new_size,old_group_key,new_group_key"

func (l *lister) groupCells(before, after group) {
	l.numbers(uint32(before.k), uint32(after.k))
	l.numbers(before.size, after.size)
	for _, g := range [...]group{before, after} {
		if g.size > 0 {
			l.row = append(l.row, g.key.String()...)
		}
		l.cell("")
	}
}

func (l *lister) endRow() {
	l.row[len(l.row)-1] = '\n'
	_, _ = l.out.Write(l.row)
	l.row = l.row[:0]
}

func (l *lister) nodes() {
	l.cell("id,name,change," + groupColumns)
	l.endRow()
	row := func(s *side, order uint32, what change, before, after group) {
		l.idAt(s, order)
		l.text(string(s.AppendNameAt(l.id[:0], order)))
		l.cell(string(what))
		l.groupCells(before, after)
		l.endRow()
	}
	for order := range uint32(l.new.Nodes()) {
		node := l.new.NodeAt(order)
		if twin := l.new.twin[node]; twin != absent {
			if l.old.answers[twin] != l.new.answers[node] {
				row(l.new, order, altered, l.old.answer(twin), l.new.answer(node))
			}
		} else if l.All {
			row(l.new, order, appeared, group{}, l.new.answer(node))
		}
	}
	for order := uint32(0); l.All && int(order) < l.old.Nodes(); order++ {
		if node := l.old.NodeAt(order); l.old.twin[node] == absent {
			row(l.old, order, went, l.old.answer(node), group{})
		}
	}
}

func (l *lister) groups() {
	l.cell("change," + groupColumns + ",joined,left")
	l.endRow()
	pairs, _ := l.changedPeaks()
	for _, pair := range pairs {
		l.cell(string(pair.change()))
		l.groupCells(pair.old.group, pair.new.group)
		before, after := l.old.membersOf(pair.old), l.new.membersOf(pair.new)
		l.notAmong(l.new, after, l.old, before)
		l.notAmong(l.old, before, l.new, after)
		l.endRow()
	}
}

func (s *side) membersOf(p peak) []uint32 {
	if p.size == 0 {
		return nil
	}
	return s.tree.AppendMembers(nil, p.class)
}

// edgeChange is a row of the table of edges.
type edgeChange struct {
	ends          uint64 // the orders of the source, in the high half, and of the target
	before, after uint16
}

func (l *lister) edges() {
	l.cell("source,target,old_" + l.Model.Measure + ",new_" + l.Model.Measure)
	l.endRow()
	l.edgesOf(l.new, l.old, func(after, before uint16) (edgeChange, bool) {
		return edgeChange{before: before, after: after}, before != after && (before != 0 || l.All)
	})
	if l.All {
		l.edgesOf(l.old, l.new, func(before, after uint16) (edgeChange, bool) { return edgeChange{before: before}, after == 0 })
	}
}

// windowEntries is the most entries for each node of the graph that a window's lists hold.
const windowEntries = 4

// edgesOf lists, in id order, those edges of one index that pick takes by their
// level in it and in the other. Id order jumps all over the files, so it
// takes a window of sources at a time, reads them as they lie, and sorts the rows.
func (l *lister) edgesOf(own, other *side, pick func(own, other uint16) (edgeChange, bool)) {
	m, orderOf := l.matchEdges(own, other, l.Model), make([]uint32, own.Nodes())
	for node := range orderOf {
		orderOf[node] = own.Order(uint32(node))
	}
	var window []uint32
	var edges []edgeChange
	for next := uint32(0); int(next) < own.Nodes(); window, edges = window[:0], edges[:0] {
		for entries := 0; entries < windowEntries*own.Nodes() && int(next) < own.Nodes(); next++ {
			node := own.NodeAt(next)
			window, entries = append(window, node), entries+int(own.Degree(node))
		}
		slices.Sort(window)
		for _, node := range window {
			m.each(node, absent, func(neighbor uint32, here, there uint16) {
				if e, ok := pick(here, there); ok && orderOf[node] < orderOf[neighbor] {
					e.ends = uint64(orderOf[node])<<32 | uint64(orderOf[neighbor])
					edges = append(edges, e)
				}
			})
		}
		slices.SortFunc(edges, func(a, b edgeChange) int { return cmp.Compare(a.ends, b.ends) })
		for _, e := range edges {
			l.idAt(own, uint32(e.ends>>32))
			l.idAt(own, uint32(e.ends))
			l.numbers(uint32(e.before), uint32(e.after))
			l.endRow()
		}
	}
}
