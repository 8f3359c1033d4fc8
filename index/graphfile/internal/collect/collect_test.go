package collect

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strconv"
	"sync"
	"testing"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/internal/base/ceiling"
)

// plain is the reference: it numbers ids with a map.
func plain(edges [][2]string, lone []string) Result {
	ids := slices.Clone(lone)
	for _, e := range edges {
		ids = append(ids, e[:]...)
	}
	slices.Sort(ids)
	ids = slices.Compact(ids)
	table, nodes := graph.SortIDs(ids)
	node := map[string]uint32{}
	for i, id := range ids {
		node[id] = nodes[i]
	}
	want := Result{IDs: table}
	var pairs []graph.Edge
	for _, e := range edges {
		if e[0] == e[1] {
			want.Loops++
		}
		pairs = append(pairs, graph.Edge{U: node[e[0]], V: node[e[1]]})
	}
	want.Graph = graph.FromEdges(len(ids), pairs)
	want.Repeats = int64(len(edges)-want.Graph.Edges()) - want.Loops
	return want
}

func TestEveryKindOfIDGivesThePlainGraph(t *testing.T) {
	kinds := map[string]func(i int) string{
		"from zero": strconv.Itoa,
		"with gaps": func(i int) string { return strconv.Itoa(3*i + 1) },
		"sparse":    func(i int) string { return strconv.Itoa(MaxNumber - 700_001*i) },
		"wide":      func(i int) string { return strconv.Itoa((i - 5) * 10_000_019) },
		"text":      func(i int) string { return fmt.Sprint("node ", i) },
		"mixed": func(i int) string {
			return fmt.Sprintf([]string{"%d", "0%d", "x%d", "%d00000"}[i%4], i/4)
		},
	}
	for name, id := range kinds {
		t.Run(name, func(t *testing.T) {
			rng := rand.New(rand.NewPCG(1, 2))
			for _, nodes := range []int{1, 7, 100, 3000} {
				edges := make([][2]string, min(30_000, 300*nodes))
				for i := range edges {
					edges[i] = [2]string{id(rng.IntN(1 + i%nodes)), id(rng.IntN(nodes))}
				}
				lone := []string{id(nodes), id(0)}
				want := plain(edges, lone)
				for _, floor := range []int{1, repeatFloor} {
					if got := gather(t, edges, lone, 1+rng.IntN(4), floor); !reflect.DeepEqual(got, want) {
						t.Fatalf("%d nodes, floor %d: the result differs from the plain one", nodes, floor)
					}
				}
			}
		})
	}
}

func gather(t *testing.T, edges [][2]string, lone []string, threads, floor int) Result {
	c := New(t.Context(), threads)
	c.floor = floor
	var wg sync.WaitGroup
	for part := range slices.Chunk(edges, len(edges)/threads+1) {
		wg.Go(func() {
			b := c.Batch()
			for _, e := range part {
				b.Edge([]byte(e[0]), []byte(e[1]))
			}
			for _, id := range lone {
				b.Node([]byte(id))
			}
			b.Flush()
		})
	}
	wg.Wait()
	got, err := c.Finish()
	if err != nil {
		t.Fatal(err)
	}
	return got
}

func TestOnlyHeavyRepeatsAreHashed(t *testing.T) {
	const distinct = 50_000
	c := New(t.Context(), 1)
	c.floor = 1000
	b := c.Batch()
	for round := 1; round <= 6; round++ {
		for i := range uint32(distinct) {
			b.Pair(i%300, 300+i/300)
		}
		b.Flush()
		if hashed := c.distinct > 0; hashed != (round > 2) || float64(c.stored) > 2.4*distinct {
			t.Fatalf("round %d: hashed is %t, and %d pairs are stored", round, hashed, c.stored)
		}
	}
	if numbers, err := c.Numbers(); err != nil || len(numbers) != 467 {
		t.Fatalf("got %d numbers, %v", len(numbers), err)
	}
	b.Pair(0, 1)
	b.Flush()
	if got, err := c.Finish(); err != nil || got.Graph.Edges() != distinct+1 || got.Repeats != 5*distinct {
		t.Errorf("got %d edges and %d repeats, %v", got.Graph.Edges(), got.Repeats, err)
	}
}

func TestACeilingSqueezesOutRepeatsOrRefuses(t *testing.T) {
	const nodes, edges = 2000, 400_000
	twice := func(limit int64) (*Collector, error) {
		ctx, stop := ceiling.With(t.Context(), ceiling.Limit{Bytes: limit})
		defer stop()
		c := New(ctx, 1)
		c.floor = 1000
		b := c.Batch()
		for i := range uint32(2 * edges) {
			b.Pair(i%1000, 1000+i%edges/1000)
		}
		b.Flush()
		got, err := c.Finish()
		if err == nil && (got.Graph.Edges() != edges || got.Repeats != edges) {
			t.Errorf("got %d edges and %d repeats", got.Graph.Edges(), got.Repeats)
		}
		return c, err
	}
	if c, err := twice(ceiling.Least(nodes, edges)); err != nil || bytesPerPair*c.stored > 21*edges {
		t.Errorf("in the least memory: %d pairs stored, %v", c.stored, err)
	}
	_, err := twice(ceiling.Least(nodes, edges/2))
	if refusal, ok := errors.AsType[*ceiling.Error](err); !ok || refusal.Edges < edges || refusal.Edges > edges*1.1 {
		t.Errorf("in too little memory: %v", err)
	}
}
