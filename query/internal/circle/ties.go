package circle

// Ties says how strong a graph's edges are. With the zero Ties all are alike.
type Ties struct {
	// Append appends the strength of u's edges to the neighbours, which are the start
	// of its list. A usual edge has the strength 1, and one that is taken away has 0.
	Append func(dst []float32, u uint32, neighbors []uint32) []float32
	// Weighted says that the edges which are left differ in strength.
	Weighted bool
}
