// Package cover is what passes between a build and its file for the sake of the clusters.
package cover

import "context"

// Cover holds the clusters of a graph, numbered from 0 by falling size and then by their members.
type Cover struct {
	// The members of cluster c are Members[MemberStart[c]:MemberStart[c+1]], as rising orders.
	MemberStart, Members []uint32
	// The clusters of node u are Of[OfStart[u]:OfStart[u+1]], with its main one first.
	OfStart, Of []uint32
}

// Sink is a sink of an index that also takes its clusters.
type Sink interface {
	// Workers returns the context and the number of threads of the writing.
	Workers() (context.Context, int)
	// Strengths returns each edge's code of package strength, or nil if all are alike.
	// It is called once, after the sink has the graph.
	Strengths() []uint8
	// Seed returns a hash of the id of an order. Several goroutines call it at once.
	Seed(order uint32) uint64
	// Clusters must not keep them. It is given nil if they do not fit in memory.
	Clusters(*Cover) error
}
