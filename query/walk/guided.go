package walk

import (
	"context"

	"github.com/cks-graph/cks/query/walk/internal/guided"
)

// Options sets up a guided walk.
type Options struct {
	// ByTriangles asks for triangle connectivity, not edge connectivity.
	ByTriangles bool
	// N, if not 0, cuts the key-members to this number, or fills them up to it
	// with the members of the community that are best tied to them.
	N int
}

// Finding is the outcome of a guided walk.
type Finding struct {
	Answer
	// Proven is set if the walk has established the exact answer, or that there
	// is none. Otherwise the numbers describe only the part that it saw.
	Proven bool
	// Cut is set if the walk reached its limits before it could either close the
	// community or tie it to a truss that no other part of it can match.
	Cut bool
	// The key-members form a KeyK-truss, in a K-class of CommunitySize nodes or
	// more that touches the query nodes.
	K, KeyK, CommunitySize int
}

// Guided finds the key-members for distinct query nodes by following bounds.
//
// It grows a region outward from the query, and peels it in two ways. Keeping
// the edges whose triangles are not all in view gives the possible truss, and
// removing them gives the sure one. The two settle the query's level, and close
// a small community exactly. For a large one it finds the highest
// truss among the nodes of the highest bounds within reach, and a path to it
// whose every edge peeling confirms. So the key-members are always a real truss,
// and really connected to the query.
//
// Their scores are their visiting probabilities under the converged
// [TrussBound] walk on that truss. Of a group of more than 512 nodes, the 512 of
// the lowest bounds are followed.
func Guided(ctx context.Context, g Graph, query []uint32, options Options) (Finding, error) {
	if err := checkQuery(g, query...); err != nil {
		return Finding{}, err
	}
	f, err := guided.Search(ctx, toSource(g), query, options.ByTriangles, options.N)
	return Finding{Answer: Answer(f.Answer), Proven: f.Proven, Cut: f.Cut, K: f.K, KeyK: f.KeyK, CommunitySize: f.CommunitySize}, err
}
