package update

import (
	"slices"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/graphfile"
	"github.com/cks-graph/cks/store"
)

// keepAttributes gives the nodes that stay their old attributes, and then those in the change files.
func (u *updater) keepAttributes(v *store.View, batches []*graphfile.Changes) {
	for i, info := range u.old.Info().Attributes {
		texts, values := make([]string, info.Distinct+1), u.valuesOf(info.Name)
		for place := range texts {
			texts[place] = v.ValueAt(i, uint32(place))
		}
		for order, node := range u.nodeAt {
			if node < u.known {
				values[order] = texts[v.ValuePlace(i, node)]
			}
		}
	}
	for _, batch := range batches {
		for _, a := range batch.Attributes {
			values := u.valuesOf(a.Name)
			for i, value := range a.Values {
				if order, ok := u.out.IDs.Find(batch.IDs.At(uint32(i))); ok && value != "" {
					values[order] = value
				}
			}
		}
	}
}

// valuesOf returns the result's values of an attribute, which it adds if it is new.
func (u *updater) valuesOf(name string) []string {
	i := slices.IndexFunc(u.out.Attributes, func(a graph.Attribute) bool { return a.Name == name })
	if i < 0 {
		i, u.out.Attributes = len(u.out.Attributes), append(u.out.Attributes, graph.Attribute{Name: name, Values: make([]string, len(u.nodeAt))})
	}
	return u.out.Attributes[i].Values
}
