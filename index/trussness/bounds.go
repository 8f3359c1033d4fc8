package trussness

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
