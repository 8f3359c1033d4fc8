package solved

import (
	"github.com/cks-graph/cks/internal/stored/model"
	"github.com/cks-graph/cks/query/internal/nodes"
)

// Walked returns the graph in which a walk's answer is explained: the whole one,
// with its added edges. A level that the index lacks is 0.
func Walked(whole *nodes.Graph, m *model.Model) Graph {
	return Graph{Graph: walked{m.Stored(whole.View), whole, m.Tree(whole.View) != nil}}
}

type walked struct {
	model.Graph
	whole     *nodes.Graph
	hasLevels bool
}

func (g walked) Nodes() int                 { return g.whole.Nodes() }
func (g walked) Order(u uint32) uint32      { return g.whole.Order(u) }
func (g walked) NodeAt(order uint32) uint32 { return g.whole.NodeAt(order) }
func (g walked) Degree(u uint32) uint32     { return g.whole.Degree(u) }

func (g walked) Level(u uint32) uint16 {
	if !g.hasLevels || g.whole.IsNew(u) {
		return 0
	}
	return g.Graph.Level(u)
}

// AppendNeighbors puts the added neighbours last, whatever the limit.
func (g walked) AppendNeighbors(dst []uint32, u uint32, limit int) []uint32 {
	if !g.whole.IsNew(u) {
		dst = g.Graph.AppendNeighbors(dst, u, limit)
	}
	return append(dst, g.whole.Added(u)...)
}

func (g walked) AppendLevels(dst []uint16, u uint32, limit int) []uint16 {
	unknown := g.Degree(u)
	if g.hasLevels && !g.whole.IsNew(u) {
		dst, unknown = g.Graph.AppendLevels(dst, u, limit), uint32(len(g.whole.Added(u)))
	}
	return append(dst, make([]uint16, unknown)...)
}
