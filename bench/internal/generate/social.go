package generate

import (
	"math"
	"math/rand/v2"
	"slices"
)

// These give Orkut's proportions: 39 distinct edges a node, and 5 triangles an edge.
const (
	groupEdgesPerNode = 22
	looseEdgesPerNode = 17

	// A group's size, and the mean support of its edges, each follow a Pareto
	// law of index 2 between these bounds.
	smallestGroup, largestGroup = 20, 2000
	leastSupport, mostSupport   = 16, 120
)

// Social returns a graph like a social network, on at least 100 nodes with
// shuffled ids. Every node has a popularity, from a heavy-tailed law. Loose
// edges join nodes drawn by popularity. Groups are drawn by popularity too, so
// they overlap, and each is a dense random graph: a clique if it is small.
func Social(nodes int, seed uint64) Edges {
	return func(yield func(u, v uint32) bool) {
		random := rand.New(rand.NewPCG(seed, 0))
		s := society{random: random, ids: shuffledIDs(nodes, random), yield: yield}
		_ = s.plantGroups() && s.addLooseEdges()
	}
}

// A society is one run of Social. Its methods that yield edges report whether
// the consumer wants more.
type society struct {
	random *rand.Rand
	ids    []uint32 // by falling popularity
	yield  func(u, v uint32) bool
}

// popularNode draws a node. The cube of the median of three uniform numbers has
// density 2(q^(-1/3) - 1), so expected degrees follow a Lomax law of index 3.
func (s *society) popularNode() uint32 {
	const width, mask = 21, 1<<21 - 1
	bits := s.random.Uint64()
	a, b, c := bits&mask, bits>>width&mask, bits>>(2*width)&mask
	median := max(min(a, b), min(max(a, b), c))
	// Further random bits reach the nodes between two cubes.
	t := float64(median<<31|s.random.Uint64()>>33) / (1 << (width + 31))
	return s.ids[min(int(t*t*t*float64(len(s.ids))), len(s.ids)-1)]
}

func (s *society) pareto(least, most float64) float64 {
	return min(least/math.Sqrt(s.random.Float64()), most)
}

func (s *society) plantGroups() bool {
	var members []uint32
	for left := groupEdgesPerNode * int64(len(s.ids)); left > 0; {
		members = members[:0]
		for range int(s.pareto(smallestGroup, largestGroup)) {
			members = append(members, s.popularNode())
		}
		slices.Sort(members)
		members = slices.Compact(members)

		// At density p, an edge among n nodes is in about n*p*p triangles.
		density := math.Sqrt(s.pareto(leastSupport, mostSupport) / float64(len(members)))
		for i, u := range members {
			for _, v := range members[:i] {
				if s.random.Float64() >= density {
					continue
				}
				if !s.yield(u, v) {
					return false
				}
				left--
			}
		}
	}
	return true
}

// addLooseEdges starts one edge at every node, so that none is left out.
func (s *society) addLooseEdges() bool {
	for _, u := range s.ids {
		for range looseEdgesPerNode {
			v := s.popularNode()
			for v == u {
				v = s.popularNode()
			}
			if !s.yield(u, v) {
				return false
			}
			u = s.popularNode()
		}
	}
	return true
}
