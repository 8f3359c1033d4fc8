package query

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"

	"github.com/cks-graph/cks/internal/base/decimal"
)

// Link sums up the edges from one cluster to another. A node counts for its main
// cluster alone, so that no edge is in two links.
type Link struct {
	// Cluster is the number of the other one.
	Cluster int `json:"cluster"`
	Edges   int `json:"edges"`
	// Weight is the sum of the weights that they have.
	Weight float64 `json:"weight,omitempty"`
}

// addLinks finds the links of the result's cluster, among the edges that the filter leaves.
func (s *search) addLinks(ctx context.Context) error {
	clusters, own := s.whole.View.Clusters(), uint32(s.result.Cluster)
	links := map[uint32]Link{}
	var neighbors []uint32
	for _, u := range s.whole.NodesOf(clusters.AppendMembers(nil, own)) {
		if err := ctx.Err(); err != nil {
			return err
		} else if clusters.Main(u) != own || !s.view.Keeps(u) {
			continue
		}
		neighbors = slices.DeleteFunc(s.view.AppendBelow(neighbors[:0], u, uint32(s.view.Nodes())), s.whole.IsNew)
		for _, v := range neighbors {
			if other := clusters.Main(v); other != own && other != 0 {
				link := Link{int(other), links[other].Edges + 1, links[other].Weight}
				if weight := s.whole.Weight(u, v); !math.IsNaN(weight) {
					link.Weight = max(-math.MaxFloat64, min(link.Weight+weight, math.MaxFloat64)) // JSON has no infinity
				}
				links[other] = link
			}
		}
	}
	for link := range maps.Values(links) {
		link.Weight = decimal.Total(link.Weight)
		s.result.Links = append(s.result.Links, link)
	}
	slices.SortFunc(s.result.Links, func(a, b Link) int {
		return cmp.Or(cmp.Compare(b.Weight, a.Weight), b.Edges-a.Edges, a.Cluster-b.Cluster)
	})
	return nil
}
