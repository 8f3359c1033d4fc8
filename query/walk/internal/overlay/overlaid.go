package overlay

import (
	"slices"

	"github.com/cks-graph/cks/query/walk/internal/source"
)

// overlaid is a stored graph with an overlay's edges.
type overlaid struct {
	*Overlay
	base source.Graph
}

func (g overlaid) isNew(u uint32) bool { return int(u) >= g.stored }

func (g overlaid) Nodes() int { return g.nodes }

func (g overlaid) AppendPeaks(dst []uint32) []uint32 { return append(dst, g.highest...) }

func (g overlaid) Order(u uint32) uint32 {
	if g.isNew(u) {
		return u
	}
	return g.base.Order(u)
}

func (g overlaid) Degree(u uint32) int {
	if g.isNew(u) {
		return len(g.Added(u))
	}
	return len(g.Added(u)) + g.base.Degree(u)
}

func (g overlaid) Features(u uint32) source.Features {
	if p := g.patches[u]; p != nil {
		return p.features
	}
	return g.base.Features(u)
}

// TightBound cannot pass the stored one on, as added edges may lift trussness
// far from themselves. The plain bound depends on a node's own edges alone, and
// so stays true.
func (g overlaid) TightBound(u uint32) int {
	p := g.patches[u]
	switch {
	case p == nil && g.rise == 0:
		return g.base.TightBound(u)
	case p == nil:
		return min(g.base.Features(u).Bound, g.base.TightBound(u)+g.rise)
	case len(p.added) == 0 && !g.isNew(u):
		return min(p.features.Bound, g.base.TightBound(u)+g.rise)
	default:
		return p.features.Bound
	}
}

func (g overlaid) AppendEdges(nodes, supports []uint32, u, below uint32, limit int) ([]uint32, []uint32) {
	nodesStart, supportsStart := len(nodes), len(supports)
	if !g.isNew(u) {
		nodes, supports = g.base.AppendEdges(nodes, supports, u, below, limit)
	}
	p := g.patches[u]
	if p == nil {
		return nodes, supports
	}
	added, _ := slices.BinarySearch(p.added[:min(len(p.added), limit)], below)
	stored := len(nodes) - nodesStart
	nodes, supports = append(nodes, p.added[:added]...), append(supports, p.supports[:added]...)
	p.merge(nodes[nodesStart:], supports[supportsStart:], stored)
	count := min(stored+added, limit)
	return nodes[:nodesStart+count], supports[:supportsStart+count]
}

// merge takes a prefix of a stored list, followed by room for a prefix of the
// added one. It adds the gains to the first, and merges the two from the back.
func (p *patch) merge(nodes, supports []uint32, stored int) {
	at := 0
	for _, gain := range p.gains {
		for at < stored && nodes[at] < gain.to {
			at++
		}
		if at == stored {
			break
		}
		supports[at] += gain.triangles
	}
	for i, j := stored-1, len(nodes)-stored-1; j >= 0; {
		if i >= 0 && nodes[i] > p.added[j] {
			nodes[i+j+1], supports[i+j+1] = nodes[i], supports[i]
			i--
		} else {
			nodes[i+j+1], supports[i+j+1] = p.added[j], p.supports[j]
			j--
		}
	}
}
