package store

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sort"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/internal/base/crew"
	"github.com/cks-graph/cks/internal/base/decimal"
	"github.com/cks-graph/cks/internal/base/kernel"
	"github.com/cks-graph/cks/internal/base/strength"
	"github.com/cks-graph/cks/store/internal/column"
)

// WeightInfo describes the weights of an index.
type WeightInfo struct {
	Min    float64 `json:"min"`
	Median float64 `json:"median"`
	Max    float64 `json:"max"`
	// Missing counts the edges that have no weight, which no threshold drops.
	Missing int `json:"missing,omitempty"`
	// Repeats is how the rows of a pair combine, and Column where the weights were, if in a table.
	Repeats graph.Repeats `json:"repeats"`
	Column  string        `json:"column,omitempty"`
	// Digest is 16 hexadecimal digits that change when a weight does.
	Digest string `json:"digest"`
}

// surveyed is what one pass finds of some weights.
type surveyed struct {
	leastDigits                 int64
	leastExponent, mostExponent int
	least, most                 float64
	missing                     int
	digest                      uint64
}

var nothingSurveyed = surveyed{math.MaxInt64, math.MaxInt, math.MinInt, math.Inf(1), math.Inf(-1), 0, 0}

func survey(weights []float64, first int) surveyed {
	s := nothingSurveyed
	for i, weight := range weights {
		if math.IsNaN(weight) {
			s.missing++
			continue
		}
		if weight < s.least || weight > s.most {
			s.least, s.most = min(s.least, weight), max(s.most, weight)
		}
		n := decimal.Floor(weight)
		s.leastDigits, s.leastExponent, s.mostExponent = min(s.leastDigits, n.Digits), min(s.leastExponent, n.Exponent), max(s.mostExponent, n.Exponent)
		s.digest += mix(uint64(first+i+1)<<16^uint64(uint16(n.Exponent)), uint64(n.Digits))
	}
	return s
}

// describeWeights returns the description of a graph's weights, and their code.
func describeWeights(ctx context.Context, w *graph.Weights, threads int) (*WeightInfo, weightCode, error) {
	parts := make([]surveyed, min(threads, 1+len(w.Values)>>16))
	err := crew.For(ctx, threads, len(parts), 1, func(_, p, _ int) {
		lo, hi := p*len(w.Values)/len(parts), (p+1)*len(w.Values)/len(parts)
		parts[p] = survey(w.Values[lo:hi], lo)
	})
	if err != nil {
		return nil, weightCode{}, err
	}
	all := nothingSurveyed
	for _, s := range parts {
		all = surveyed{
			min(all.leastDigits, s.leastDigits), min(all.leastExponent, s.leastExponent), max(all.mostExponent, s.mostExponent),
			min(all.least, s.least), max(all.most, s.most), all.missing + s.missing, all.digest + s.digest,
		}
	}
	if all.missing == len(w.Values) {
		all = surveyed{missing: all.missing}
	} else if max(-all.least, all.most) > decimal.Largest {
		return nil, weightCode{}, fmt.Errorf("a weight is beyond the limit of %g", decimal.Largest)
	}
	info := &WeightInfo{Min: decimal.Stored(all.least), Max: decimal.Stored(all.most), Missing: all.missing, Repeats: w.Repeats, Digest: fmt.Sprintf("%016x", all.digest)}
	if info.Median = median(w.Values, len(w.Values)-all.missing); info.Repeats == "" {
		info.Repeats = graph.Max
	}
	return info, weightCode{all.leastDigits, all.leastExponent, all.mostExponent - all.leastExponent + 1}, nil
}

// weightSources holds the columns of weightPart.
type weightSources struct {
	code  weightCode
	scale strength.Scale
	// start has, for each node, the number of edges that are held at nodes before it.
	start []uint32
}

var errOtherEdges = errors.New("the weights are not those of the graph's edges")

func (c *contents) placeWeights() error {
	g, w := c.graph, c.in.Weights
	if len(w.Offsets) != len(g.Offsets) || len(w.Lower) != g.Edges() || len(w.Values) != g.Edges() || !slices.IsSorted(w.Offsets) || int(w.Offsets[g.Nodes()]) != g.Edges() {
		return errOtherEdges
	}
	c.edgeWeights.start = make([]uint32, len(g.Offsets))
	for u := range uint32(g.Nodes()) {
		own, _ := slices.BinarySearch(g.Neighbors(u), u)
		c.edgeWeights.start[u+1] = c.edgeWeights.start[u] + uint32(own)
	}
	return nil
}

// weightValues finds the weight of each edge of the index among those of the input,
// whose nodes are in another order. It does so for a batch at a time, a step at a
// time, so that the waits for memory overlap.
func (c *contents) weightValues() column.Source {
	g, w, start := c.graph, c.in.Weights, c.edgeWeights.start
	return column.Source{Len: len(w.Values), Fill: func(dst []uint64, lo int) {
		const batch = 64
		var higher, lower, at, left [batch]uint32
		last := uint32(len(w.Lower) - 1)
		node := sort.Search(len(start), func(u int) bool { return int(start[u]) > lo }) - 1
		for values := range slices.Chunk(dst, batch) {
			for i := range values {
				for int(start[node+1]) <= lo {
					node++
				}
				a, b := c.original[node], c.original[g.Targets[int(g.Offsets[node])+lo-int(start[node])]]
				higher[i], lower[i], lo = max(a, b), min(a, b), lo+1
			}
			longest := uint32(0)
			for i := range values {
				at[i], left[i] = min(w.Offsets[higher[i]], last), w.Offsets[higher[i]+1]-w.Offsets[higher[i]]
				longest = max(longest, left[i])
			}
			for i := range values {
				kernel.Prefetch(&w.Lower[at[i]], int(min(left[i], 128))) // which is all of most lists
			}
			for ; longest > 1; longest -= longest / 2 { // binary searches, with no branch
				for i := range values {
					half := left[i] / 2
					at[i], left[i] = at[i]+half&^uint32((int64(lower[i])-int64(w.Lower[at[i]+half]))>>63), left[i]-half
				}
			}
			for i := range values {
				if left[i] == 0 || w.Lower[at[i]] != lower[i] {
					c.strayWeight.Store(true)
				}
				kernel.Prefetch(&w.Values[at[i]], 1)
			}
			for i := range values {
				values[i] = c.edgeWeights.code.encode(w.Values[at[i]])
			}
			for i := 0; i < len(values) && c.strengths != nil; i++ { // of the stored weights, which an update starts from
				c.strengths[lo-len(values)+i] = c.edgeWeights.scale.Code(c.edgeWeights.code.decode(values[i]))
			}
		}
	}}
}

// writeWeights writes weightPart, while the graph is at hand.
func (s *sink) writeWeights() (err error) {
	w := s.in.Weights
	if err := s.placeWeights(); err != nil {
		return err
	}
	if s.weightInfo, s.edgeWeights.code, err = describeWeights(s.ctx, w, s.threads); err != nil {
		return err
	}
	if s.clustered && s.weightInfo.Min < s.weightInfo.Max {
		s.edgeWeights.scale, s.strengths = strength.NewScale(s.weightInfo.Median, s.weightInfo.Max), make([]uint8, len(w.Values))
	}
	err = s.write(nil, &weightPart)
	if s.weightInfo.Column, s.edgeWeights.start = s.in.WeightColumn, nil; s.consume {
		w.Release()
	}
	if s.strayWeight.Load() {
		return errOtherEdges
	}
	return err
}
