package diff

import (
	"runtime"

	"github.com/cks-graph/cks/internal/stored/model"
	"github.com/cks-graph/cks/store"
)

// edgeMatcher finds the edges of one index in the other, a node at a time.
type edgeMatcher struct {
	own, other *side
	exact      bool
	model      *model.Model
	// found is zero between calls. During one it holds, for each neighbour that
	// the node has in the other index, the level there.
	found []uint16

	neighbors, twins    []uint32
	levels, otherLevels []uint16
}

func (c *comparison) matchEdges(own, other *side, m *model.Model) *edgeMatcher {
	return &edgeMatcher{own: own, other: other, exact: c.exact(), model: m, found: make([]uint16, own.Nodes())}
}

// each visits a node's edges to the nodes numbered below the given one, with
// their level here and in the other index. That is 0 for an edge that is
// not there, and 1 for all others unless both indexes are exact.
func (m *edgeMatcher) each(node, below uint32, visit func(neighbor uint32, own, other uint16)) {
	m.neighbors = m.own.AppendNeighborsBelow(m.neighbors[:0], node, below, store.All)
	if len(m.neighbors) == 0 {
		return
	}
	m.levels, m.twins = m.appendLevels(m.levels[:0], m.own, node, len(m.neighbors)), m.twins[:0]
	if twin := m.own.twin[node]; twin != absent {
		m.twins = m.other.AppendNeighbors(m.twins, twin, store.All)
		m.otherLevels = m.appendLevels(m.otherLevels[:0], m.other, twin, len(m.twins))
	}
	for i, neighbor := range m.twins {
		if m.twins[i] = m.other.twin[neighbor]; m.twins[i] < below {
			m.found[m.twins[i]] = m.otherLevels[i]
		}
	}
	for i, neighbor := range m.neighbors {
		visit(neighbor, m.levels[i], m.found[neighbor])
	}
	for _, neighbor := range m.twins {
		if neighbor < below {
			m.found[neighbor] = 0
		}
	}
}

func (m *edgeMatcher) appendLevels(dst []uint16, s *side, node uint32, edges int) []uint16 {
	if m.exact {
		return m.model.Stored(s.View).AppendLevels(dst, node, edges)
	}
	for range edges {
		dst = append(dst, 1)
	}
	return dst
}

const (
	// edgeThreads is the most threads that count edges. Each costs 2 bytes a node.
	edgeThreads = 8
	// stripeNodes is the number of nodes that a thread takes at a time.
	stripeNodes = 256
)

// edgeCounts counts the edges in both indexes, and those of them whose trussness differs.
type edgeCounts struct{ kept, changed int }

func (c *comparison) countEdges() (total edgeCounts, err error) {
	counts := make([]edgeCounts, min(runtime.GOMAXPROCS(0), edgeThreads))
	tasks := make([]func(), len(counts))
	for thread := range tasks {
		tasks[thread] = func() { counts[thread] = c.countStripes(thread, len(counts)) }
	}
	err = c.together(tasks...)
	for _, n := range counts {
		total.kept, total.changed = total.kept+n.kept, total.changed+n.changed
	}
	return total, err
}

func (c *comparison) countStripes(first, step int) (n edgeCounts) {
	m, nodes := c.matchEdges(c.new, c.old, model.Truss), c.new.Nodes()
	for lo := first * stripeNodes; lo < nodes; lo += step * stripeNodes {
		for node := uint32(lo); int(node) < min(lo+stripeNodes, nodes); node++ {
			m.each(node, node, func(_ uint32, after, before uint16) {
				if before != 0 {
					n.kept++
					if before != after {
						n.changed++
					}
				}
			})
		}
	}
	return n
}
