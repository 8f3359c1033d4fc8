package stats

// Both Markov models of the appendix of Wang et al. are walks on a ring of
// weighted edges. Such a chain is reversible, so a state's stationary
// probability is its share of the edges' weight.

// ThreeStateVisit returns the stationary probability of the key-members K in
// the chain on the query Q, K and the other nodes X, whose edges weigh gamma
// (Q to K), mu (Q to X) and beta (X to K).
func ThreeStateVisit(gamma, mu, beta float64) float64 {
	return (gamma + beta) / (2 * (gamma + mu + beta))
}

// PathVisit returns the stationary probability of K in the extended chain,
// where Q reaches K by one edge of weight gamma, and by a path of the given
// number of edges of weight eta.
func PathVisit(gamma, eta float64, hops int) float64 {
	return (gamma + eta) / (2 * (gamma + float64(hops)*eta))
}
