// Package rank orders scored nodes in the same way on every processor.
package rank

import (
	"cmp"
	"math"
	"slices"

	"github.com/cks-graph/cks/query/walk/internal/source"
)

// Answer is what a walk found.
type Answer struct {
	// KeyMembers holds the nodes found, best first. It is empty if there are none.
	KeyMembers []uint32
	// Scores holds the score of each of KeyMembers, and never rises.
	Scores []float64
}

// Scored is a node, by its number in a work.NodeSet, and its score.
type Scored struct {
	Score float64
	At    uint32
	order uint32 // read only where there is a tie
}

// tieTolerance is the relative gap below which two scores count as equal. Sums
// of the same terms in another order differ by far less.
const tieTolerance = 1e-11

// Best returns the n best of list, best first, with tied scores made equal and
// put in id order. It overwrites list, whose scores must not be negative.
func Best(g source.Graph, nodes []uint32, list []Scored, n int) []Scored {
	if n < len(list) {
		cut := NthScore(list, n) * (1 - 100*tieTolerance)
		list = slices.DeleteFunc(list, func(s Scored) bool { return s.Score < cut })
	}
	slices.SortFunc(list, func(a, b Scored) int { return cmp.Compare(b.Score, a.Score) })
	for start, end := 0, 1; start < min(n, len(list)); start, end = end, end+1 {
		for end < len(list) && list[end].Score >= list[end-1].Score*(1-tieTolerance) {
			end++
		}
		if tied := list[start:end]; len(tied) > 1 {
			for i := range tied {
				tied[i].Score, tied[i].order = tied[0].Score, g.Order(nodes[tied[i].At])
			}
			slices.SortFunc(tied, func(a, b Scored) int { return cmp.Compare(a.order, b.order) })
		}
	}
	return list[:min(n, len(list))]
}

// NthScore returns the nth highest score. It moves the n best to the front of
// list, where they form a heap with the worst on top.
func NthScore(list []Scored, n int) float64 {
	heap := list[:n]
	for i := n / 2; i >= 0; i-- {
		sink(heap, i)
	}
	for i := n; i < len(list); i++ {
		if list[i].Score > heap[0].Score {
			heap[0], list[i] = list[i], heap[0]
			sink(heap, 0)
		}
	}
	return heap[0].Score
}

func sink(heap []Scored, i int) {
	for child := 2*i + 1; child < len(heap); i, child = child, 2*child+1 {
		if child+1 < len(heap) && heap[child+1].Score < heap[child].Score {
			child++
		}
		if heap[i].Score <= heap[child].Score {
			return
		}
		heap[i], heap[child] = heap[child], heap[i]
	}
}

// NewAnswer copies a ranking out of the scratch memory.
func NewAnswer(nodes []uint32, ranking []Scored) Answer {
	a := Answer{make([]uint32, len(ranking)), make([]float64, len(ranking))}
	for i, s := range ranking {
		a.KeyMembers[i], a.Scores[i] = nodes[s.At], rounded(s.Score)
	}
	return a
}

// rounded keeps 9 significant digits of a score. The last bits of a float vary
// with the processor's way of multiplying and adding.
func rounded(score float64) float64 {
	const digits, smallest = 9, 1e-290
	if score < smallest {
		return 0
	}
	scale := math.Pow10(digits - 1 - int(math.Floor(math.Log10(score))))
	return math.Round(score*scale) / scale
}
