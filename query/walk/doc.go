// Package walk finds key-members without stored trussness, from the supports,
// features and bounds that an index of either level holds.
//
// [Paper] runs the five random walks of Wang et al., "Random Walk-based
// Community Key-members Search over Large Graphs", and [Chain] exposes their
// Markov chain. [Guided] follows trussness bounds and peels what it reaches; it
// is far more accurate, and does bounded work on any graph. [Overlay] lets both
// see edges that arrived after the build.
//
// The walks are safe for concurrent use, give the same answer every time, and
// return the context's error soon after it is cancelled.
package walk
