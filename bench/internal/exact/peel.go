package exact

import (
	"math"
	"slices"
)

// unpeeled is the trussness of an edge that is still there: above every level.
const unpeeled = math.MaxUint16

// peeler removes edges from a subgraph, one level at a time.
type peeler struct {
	*subgraph
	support   []uint32 // among the edges that are left
	trussness []uint16 // k-1 for an edge that peel(k) removed, else unpeeled
	left      int
}

func newPeeler(s *subgraph) *peeler {
	return &peeler{
		subgraph:  s,
		support:   s.supports(),
		trussness: slices.Repeat([]uint16{unpeeled}, len(s.edges)),
		left:      len(s.edges),
	}
}

func (p *peeler) alive(e uint32) bool { return p.trussness[e] == unpeeled }

// touchesAll reports whether each of nodes has an edge left.
func (p *peeler) touchesAll(nodes []uint32) bool {
	return !slices.ContainsFunc(nodes, func(u uint32) bool { return !slices.ContainsFunc(p.edgesAt(u), p.alive) })
}

// peel leaves the k-truss.
func (p *peeler) peel(k int) {
	need := uint32(k - 2)
	var removed []uint32
	for e, support := range p.support {
		if support < need && p.alive(uint32(e)) {
			removed = append(removed, uint32(e))
		}
	}
	weaken := func(e uint32) {
		if p.support[e] == need {
			removed = append(removed, e)
		}
		p.support[e]--
	}
	for i := 0; i < len(removed); i++ { //nolint:intrange // the list grows
		e := removed[i]
		p.trussness[e] = uint16(k - 1)
		if p.support[e] == 0 {
			continue
		}
		for a, b := range p.triangles(e) {
			if p.alive(a) && p.alive(b) {
				weaken(a)
				weaken(b)
				if p.support[e]--; p.support[e] == 0 {
					break
				}
			}
		}
	}
	p.left -= len(removed)
}
