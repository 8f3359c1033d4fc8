package trussness

import (
	"errors"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/internal/parallel"
	"github.com/cks-graph/cks/index/internal/truss"
)

// Ranked is a graph whose nodes are renumbered by falling degree, ties in
// their original order, and whose edges are numbered.
//
// A node's list therefore starts with its upper neighbours, those of a lower
// number, of which no node has more than sqrt(2*edges). Edges are numbered in
// the order of these entries.
type Ranked struct {
	graph.Graph
	// Original is each node's number in the graph that was ranked.
	Original []uint32
	// Node is the inverse of Original.
	Node []uint32
	// EdgeOf is the edge of each entry of Targets.
	EdgeOf []uint32
}

// Features holds what the walks know of each node, all derived from supports.
type Features struct {
	// SupportSum is the sum of the supports of the node's edges. Divided by
	// the degree it is the mean support, A(u).
	SupportSum []uint64
	// Skew is the population skewness of those supports, 0 if they are equal.
	Skew []float32
	// Bound is the largest k such that k-1 of the node's edges have support at
	// least k-2, and 0 for a node with no edge.
	Bound []uint16
	// TightBound is Bound after the same rule is applied again to the edge
	// bounds, min(support+2, both nodes' bounds). It is at most Bound and at
	// least the node's trussness.
	TightBound []uint16
}

var (
	errNoGraph  = errors.New("no graph")
	errSupports = errors.New("the supports are not one for each edge")
)

// Rank renumbers g.
func Rank(pool parallel.Pool, g *graph.Graph) (*Ranked, error) {
	if g == nil {
		return nil, errNoGraph
	}
	pool = pool.OrDefault()
	r, err := truss.Rank(pool, g, false)
	if err != nil {
		return nil, err
	}
	r.Shed()
	edgeOf, err := truss.EdgeOf(pool, r)
	if err != nil {
		return nil, err
	}
	return &Ranked{Graph: r.Graph, Original: r.Original, Node: r.Node, EdgeOf: edgeOf}, nil
}

// Supports returns the support of each edge of r.
func Supports(pool parallel.Pool, r *Ranked) ([]uint32, error) {
	if r == nil {
		return nil, errNoGraph
	}
	return truss.Supports(pool.OrDefault(), truss.FromRanked(r.Graph))
}

// Peel returns the trussness of each edge of r, given its support.
func Peel(pool parallel.Pool, r *Ranked, support []uint32) ([]uint16, error) {
	if err := r.check(support); err != nil {
		return nil, err
	}
	return truss.Peel(pool.OrDefault(), truss.FromRanked(r.Graph), support, truss.PeelOptions{})
}

// NewFeatures derives the features of r's nodes from its edges' supports.
func NewFeatures(pool parallel.Pool, r *Ranked, support []uint32) (*Features, error) {
	if err := r.check(support); err != nil {
		return nil, err
	}
	pool = pool.OrDefault()
	g := truss.FromRanked(r.Graph)
	byEntry, err := truss.SpreadSupports(pool, g, support)
	if err != nil {
		return nil, err
	}
	f, err := truss.NewFeatures(pool, g, support, byEntry)
	return (*Features)(f), err
}

func (r *Ranked) check(support []uint32) error {
	switch {
	case r == nil:
		return errNoGraph
	case len(support) != r.Edges():
		return errSupports
	}
	return nil
}
