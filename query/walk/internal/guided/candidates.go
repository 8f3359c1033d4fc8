package guided

import (
	"cmp"
	"math"
	"slices"

	"github.com/cks-graph/cks/query/walk/internal/link"
	"github.com/cks-graph/cks/query/walk/internal/peel"
	"github.com/cks-graph/cks/query/walk/internal/rank"
	"github.com/cks-graph/cks/query/walk/internal/source"
	"github.com/cks-graph/cks/query/walk/internal/work"
)

// maxCandidates is the most candidates that are taken from the nodes that a search reached.
const maxCandidates = 4 * source.MaxListed

// candidates lists the nodes of the highest bounds that may be in the community.
type candidates struct {
	nodes []candidate // by falling bound
	// unlisted is the highest bound that another node of the community can have.
	unlisted int
	// reached is set once they include what a search from the query has reached, and
	// whole if that was all that it could. If edgesReached is set too, the search
	// for paths has been to every edge of the community.
	reached, whole, edgesReached bool

	ids     []uint32
	seen    work.NodeSet
	ranking []rank.Scored
}

type candidate struct {
	node  uint32
	bound int32
}

// list takes the candidates that the index lists.
func (p *candidates) list(r *source.Reader) {
	p.ids = r.G.AppendPeaks(p.ids[:0])
	p.nodes, p.unlisted, p.reached, p.whole, p.edgesReached = p.nodes[:0], 0, false, false, false
	for _, u := range p.ids {
		p.nodes = append(p.nodes, candidate{u, int32(r.G.TightBound(u))})
	}
	if n := len(p.nodes); 0 < n && n < r.G.Nodes() {
		p.unlisted = int(p.nodes[n-1].bound)
	}
}

// keepReached takes as candidates the nodes that a search has reached, which may be all that it can.
func (p *candidates) keepReached(r *source.Reader, paths *link.Finder, all bool) {
	if p.nodes, p.unlisted, p.whole = p.nodes[:0], math.MaxInt, all; all {
		p.unlisted = 0
	}
	p.addReached(r, paths)
}

// addReached adds the nodes that a search has reached.
func (p *candidates) addReached(r *source.Reader, paths *link.Finder) {
	p.seen.Reset(r.G.Nodes())
	for _, known := range p.nodes {
		p.seen.Add(known.node)
	}
	p.ids = paths.AppendReach(p.ids[:0])
	for _, u := range p.ids {
		if p.seen.Add(u) == len(p.nodes) {
			p.nodes = append(p.nodes, candidate{u, int32(r.G.TightBound(u))})
		}
	}
	r.Spend(work.PerEntry * (len(p.ids) + 8*len(p.nodes)))
	if len(p.nodes) > maxCandidates {
		p.ranking = p.ranking[:0]
		for _, c := range p.nodes {
			p.ranking = append(p.ranking, rank.Scored{Score: float64(c.bound), At: c.node})
		}
		p.unlisted = max(p.unlisted, int(rank.NthScore(p.ranking, maxCandidates)))
		p.nodes = p.nodes[:0]
		for _, s := range p.ranking[:maxCandidates] {
			p.nodes = append(p.nodes, candidate{s.At, int32(s.Score)})
		}
	}
	slices.SortFunc(p.nodes, func(a, b candidate) int { return cmp.Or(cmp.Compare(b.bound, a.bound), cmp.Compare(a.node, b.node)) })
	p.reached = true
}

// few reports whether the whole community is known to fit a region with room to spare.
func (p *candidates) few() bool { return p.whole && len(p.seen.Nodes) < peel.MaxNodes/4 }

// from returns the candidates of bound k or more.
func (p *candidates) from(k int) []candidate {
	count, _ := slices.BinarySearchFunc(p.nodes, k-1, func(c candidate, bound int) int { return bound - int(c.bound) })
	return p.nodes[:count]
}

// drop forgets the candidates that are ruled out.
func (p *candidates) drop(ruledOut func(u uint32) bool) {
	p.nodes = slices.DeleteFunc(p.nodes, func(c candidate) bool { return ruledOut(c.node) })
}

// promising returns the n candidates of bound k or more that are likeliest to hold a
// high truss. A bound is nearly exact where it is near the degree, as in a clique,
// and is loosest at a hub, so a high degree counts against a candidate.
func (p *candidates) promising(r *source.Reader, k, n int) []candidate {
	list := p.from(k)
	if len(list) <= n {
		return list
	}
	p.ranking = p.ranking[:0]
	for i, c := range list {
		bound := float64(c.bound)
		p.ranking = append(p.ranking, rank.Scored{Score: bound * bound / math.Sqrt(float64(r.G.Degree(c.node))), At: uint32(i)})
	}
	r.Spend(8 * work.PerEntry * len(list))
	rank.NthScore(p.ranking, n)
	slices.SortFunc(p.ranking[:n], func(a, b rank.Scored) int { return cmp.Compare(a.At, b.At) })
	chosen := make([]candidate, n)
	for i := range chosen {
		chosen[i] = list[p.ranking[i].At]
	}
	return chosen
}
