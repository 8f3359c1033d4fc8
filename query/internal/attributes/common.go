package attributes

import (
	"github.com/cks-graph/cks/query/internal/nodes"
	"github.com/cks-graph/cks/store"
)

// Commonest is the value of an attribute that most of some nodes have, and their
// share of those. Of equals it is the first. It is empty if no node has a value.
type Commonest struct {
	Value string
	Share float64
}

// OfIndex returns each attribute's commonest value among all the stored nodes.
func OfIndex(info *store.Info) (all []Commonest) {
	for _, a := range info.Attributes {
		all = append(all, Commonest{a.Commonest, float64(a.CommonestNodes) / float64(info.Nodes)})
	}
	return all
}

// Among returns each attribute's commonest value among the distinct nodes.
func Among(g *nodes.Graph, info *store.Info, list []uint32) (all []Commonest) {
	for i := range info.Attributes {
		counts, best := map[uint32]int{}, uint32(0)
		for _, u := range list {
			if place := g.ValuePlace(i, u); place > 0 {
				counts[place]++
			}
		}
		for place, count := range counts {
			if count > counts[best] || count == counts[best] && place < best {
				best = place
			}
		}
		all = append(all, Commonest{g.View.ValueAt(i, best), float64(counts[best]) / float64(max(len(list), 1))})
	}
	return all
}
