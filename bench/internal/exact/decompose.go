package exact

import (
	"context"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/trussness"
)

// Decompose plays the part of Exact-AccTD. It runs the index's parallel
// decomposition of the whole graph on all cores, then traverses the community.
func Decompose(ctx context.Context, g *graph.Graph, q Query) (Answer, error) {
	byEntry, err := trussness.Of(ctx, g, 0)
	if err != nil {
		return Answer{}, err
	}
	whole := wholeGraph(g)
	byEdge := make([]uint16, len(whole.edges))
	for i, e := range whole.edgeOf {
		byEdge[e] = byEntry[i]
	}
	highest := uint16(unpeeled)
	for _, u := range q.Nodes {
		var own uint16
		for _, e := range whole.edgesAt(u) {
			own = max(own, byEdge[e])
		}
		highest = min(highest, own)
	}
	k, community := whole.highestCommunity(q, int(highest), byEdge)
	if community == nil {
		return Answer{}, nil
	}
	var keyK uint16
	for e, inside := range community {
		if inside {
			keyK = max(keyK, byEdge[e])
		}
	}
	key := whole.filter(func(e uint32) bool { return community[e] && byEdge[e] == keyK })
	return answer(k, int(keyK), whole.pick(community), key), nil
}
