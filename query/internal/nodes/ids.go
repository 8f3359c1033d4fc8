package nodes

import (
	"maps"
	"slices"

	"github.com/cks-graph/cks/internal/base/groupkey"
)

// Names maps ids to display names, and is nil while it has none.
type Names = map[string]string

// Describe returns a node's id, and its name or "".
func (g *Graph) Describe(u uint32) (id, name string) {
	if g.IsNew(u) {
		return g.idAt(u), ""
	}
	return g.View.ID(u), g.View.Name(u)
}

func (g *Graph) idAt(order uint32) string {
	if g.IsNew(order) {
		return g.newIDs[order-g.stored]
	}
	return string(g.View.AppendIDAt(nil, order))
}

// AppendText appends an order's name, a space and its id.
func (g *Graph) AppendText(dst []byte, order uint32) []byte {
	if g.IsNew(order) {
		return append(dst, g.idAt(order)...)
	}
	return g.View.AppendIDAt(append(g.View.AppendNameAt(dst, order), ' '), order)
}

// IDsAt returns the ids of the given orders, and adds their names to names unless that is nil.
func (g *Graph) IDsAt(orders []uint32, names *Names) (ids []string) {
	if len(g.newIDs) == 0 || !slices.ContainsFunc(orders, g.IsNew) {
		ids = g.View.IDsAt(orders)
	} else {
		for _, order := range orders {
			ids = append(ids, g.idAt(order))
		}
	}
	if g.named && names != nil {
		g.addNames(names, orders, ids)
	}
	return ids
}

// addNames makes one string of all the names, and a map that never grows, which
// save a third of the time.
func (g *Graph) addNames(names *Names, orders []uint32, ids []string) {
	text, ends := make([]byte, 0, 16*len(orders)), make([]int, len(orders)+1)
	for i, order := range orders {
		if !g.IsNew(order) {
			text = g.View.AppendNameAt(text, order)
		}
		ends[i+1] = len(text)
	}
	if old := *names; len(text) > 0 && len(old) < len(ids) {
		*names = make(Names, len(old)+len(ids))
		maps.Copy(*names, old)
	}
	all := string(text)
	for i, id := range ids {
		if name := all[ends[i]:ends[i+1]]; name != "" {
			(*names)[id] = name
		}
	}
}

// GroupKey returns the digest of the ids of the given orders, a few at a time.
func (g *Graph) GroupKey(orders []uint32) string {
	var key groupkey.Key
	for some := range slices.Chunk(orders, 1024) {
		key += groupkey.Of(g.IDsAt(some, nil)) // a key is a sum
	}
	return key.String()
}

// MeanText returns about the length of a node's id and name, from a sample.
func (g *Graph) MeanText() int {
	const sample = 64
	if g.meanText.Load() == 0 {
		total := 0
		for i := 0; i < sample && g.stored > 0; i++ {
			id, name := g.Describe(g.NodeAt(uint32(uint64(i) * uint64(g.stored) / sample)))
			total += len(id) + len(name)
		}
		g.meanText.Store(int64(total/sample + 1))
	}
	return int(g.meanText.Load())
}

// list is a set of nodes, spelt out.
type list struct {
	orders []uint32
	ids    []string
	names  Names
	key    string
}

// longestKept is the most nodes of a list that Common keeps, and so pins in memory.
const longestKept = 1 << 16

// Common is IDsAt and GroupKey for a set that many queries share, as most of a
// real graph's do the top truss. It keeps the last one: copying that costs far less
// than decoding and digesting its ids.
func (g *Graph) Common(orders []uint32, names *Names) (ids []string, key string) {
	l := g.common.Load()
	if l == nil || !slices.Equal(l.orders, orders) {
		if len(orders) > longestKept {
			ids = g.IDsAt(orders, names)
			return ids, groupkey.Of(ids).String()
		}
		l = &list{orders: slices.Clone(orders)}
		l.ids = g.IDsAt(orders, &l.names)
		l.key = groupkey.Of(l.ids).String()
		g.common.Store(l)
	}
	if l.names != nil {
		others := *names
		*names = maps.Clone(l.names)
		maps.Copy(*names, others)
	}
	return slices.Clone(l.ids), l.key
}
