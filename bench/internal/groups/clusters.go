package groups

import (
	"context"
	"slices"

	"github.com/cks-graph/cks/query"
	"github.com/cks-graph/cks/store"
)

// StoredClusters returns those of the truth's own index, or nil if it has none.
func StoredClusters(path string) (clusters []Set, err error) {
	r, err := store.Open(path)
	if err != nil {
		return nil, err
	}
	defer r.Close()
	err = r.View(func(v *store.View) error {
		for i := 0; v.Clusters() != nil && i < v.Clusters().Len(); i++ {
			clusters = append(clusters, v.Clusters().AppendMembers(nil, uint32(i+1)))
		}
		return nil
	})
	return clusters, err
}

// Match returns the mean, over the real groups, of the best F1 with one of the clusters.
func (t *Truth) Match(clusters []Set) (mean float64) {
	of := byNode(clusters)
	for _, group := range t.groups {
		shared, best := map[int]int{}, 0.0
		for _, u := range group {
			for _, c := range of[u] {
				shared[c]++
				best = max(best, 2*float64(shared[c])/float64(len(group)+len(clusters[c])))
			}
		}
		mean += best
	}
	return mean / float64(len(t.groups))
}

// ScoreClusters scores another program's clusters as the engine's own are: a query's
// answer is the exact one within the first of them that holds it.
func (t *Truth) ScoreClusters(ctx context.Context, queries []Set, clusters []Set, engine *query.Engine, req query.Request) (Score, error) {
	of, sets := byNode(clusters), map[int]*query.NodeSet{}
	s, err := t.score(ctx, queries, func(q Set) (_ Set, err error) {
		i := slices.IndexFunc(of[q[0]], func(c int) bool { return clusters[c].holds(q) })
		if i < 0 {
			return nil, nil
		}
		c := of[q[0]][i]
		if sets[c] == nil {
			if sets[c], err = engine.NodeSet(ctx, t.idsOf(clusters[c])); err != nil {
				return nil, err
			}
		}
		req.Nodes, req.Within = t.idsOf(q), sets[c]
		result, err := engine.Search(ctx, req)
		if err != nil {
			return nil, err
		}
		return t.find(result.KeyMembers)
	})
	s.Match = new(t.Match(clusters))
	return s, err
}

func (t *Truth) idsOf(nodes Set) (ids []string) {
	for _, u := range nodes {
		ids = append(ids, t.ids.At(u))
	}
	return ids
}
