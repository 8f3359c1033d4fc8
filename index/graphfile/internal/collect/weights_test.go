package collect

import (
	"cmp"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"strconv"
	"testing"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/internal/base/ceiling"
	"github.com/cks-graph/cks/internal/base/decimal"
)

// TestWeightsEqualThoseOfAMap holds to the last bit, whenever repeats are combined.
func TestWeightsEqualThoseOfAMap(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for round := range 60 {
		w, nodes := Weighing{Repeats: []graph.Repeats{graph.Max, graph.Sum, graph.Count}[round%3]}, 2+rng.IntN(300)
		if round%2 == 0 {
			w.Least = new(1.5)
		}
		c := New(t.Context(), 1+rng.IntN(3))
		c.Weigh(w)
		c.floor = 1 << rng.IntN(17)
		b, want, id := c.Batch(), map[graph.Edge]float64{}, func(u uint32) []byte { return []byte("n" + strconv.Itoa(1000+int(u))) }
		for u := range uint32(nodes) {
			b.Node(id(u))
		}
		for row, first := 0, rng.IntN(20_000); row < 40_000; row++ {
			e, weight := graph.Edge{U: rng.Uint32N(uint32(nodes)), V: rng.Uint32N(uint32(nodes))}, math.NaN()
			if w.Repeats == graph.Count {
				weight = 1
			} else if row >= first && rng.IntN(9) > 0 {
				weight = rng.NormFloat64()
				b.Weigh(weight)
			}
			if old, seen := want[ordered(e)]; seen {
				weight = w.Repeats.Combine(old, weight)
			}
			if b.Edge(id(e.U), id(e.V)); e.U != e.V {
				want[ordered(e)] = weight
			}
		}
		b.Flush()
		got, err := c.Finish()
		if err != nil {
			t.Fatal(err)
		}
		var edges []graph.Edge
		for e, weight := range want {
			if w.Repeats == graph.Sum {
				weight = decimal.Total(weight)
			}
			if w.Least != nil && weight < *w.Least {
				continue
			}
			if edges = append(edges, e); cmp.Compare(got.Weights.Of(e.U, e.V), weight) != 0 {
				t.Fatalf("round %d: %v weighs %v, want %v", round, e, got.Weights.Of(e.U, e.V), weight)
			}
		}
		if !reflect.DeepEqual(got.Graph, graph.FromEdges(nodes, edges)) || got.Light != int64(len(want)-len(edges)) || got.Loops+got.Repeats != int64(40_000-len(want)) {
			t.Fatalf("round %d: the graph or its counts differ from the plain ones", round)
		}
	}
}

func TestWeightsThatDoNotFit(t *testing.T) {
	const nodes, edges = 500, 500 * 499 / 2
	for _, needed := range []bool{false, true} {
		ctx, stop := ceiling.With(t.Context(), ceiling.Limit{Bytes: ceiling.Least(nodes, edges)})
		defer stop()
		c := New(ctx, 1)
		c.Weigh(Weighing{Needed: needed})
		c.floor = 1000
		b := c.Batch()
		for u := range uint32(nodes) {
			for v := range u {
				b.Weigh(2)
				b.Pair(u, v)
			}
		}
		b.Flush()
		got, err := c.Finish()
		if refusal, refused := errors.AsType[*ceiling.Error](err); refused != needed {
			t.Errorf("needed is %v, and the error %v", needed, err)
		} else if needed && refusal.Need < ceiling.Least(0, edges)+ceiling.Weights(edges) || !needed && (!got.Unfit || got.Weights != nil || got.Graph.Edges() != edges) {
			t.Errorf("needed is %v, and the result %+v, %v", needed, got, err)
		}
	}
}
