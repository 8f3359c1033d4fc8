package indexfile

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"maps"
	"math"
	"reflect"
	"slices"
	"strconv"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/graphfile"
	"github.com/cks-graph/cks/internal/base/decimal"
)

// Nodes is what a program knows of its nodes, by id.
type Nodes struct {
	Names map[string]string
	// Attributes maps an attribute's name to the values.
	Attributes map[string]map[string]string
}

// FromEdges loads the graph of edges whose ids are strings or integers. A weight
// of NaN is none.
func FromEdges[T comparable](edges iter.Seq2[[2]T, float64], repeats graph.Repeats, nodes Nodes) Load {
	return func(ctx context.Context) (*graphfile.Input, error) {
		list := edgeList[T]{numbers: map[T]uint32{}, repeats: cmp.Or(repeats, graph.Max)}
		if !list.repeats.Adds() && list.repeats != graph.Max {
			return nil, fmt.Errorf("repeats must be max, sum or count, not %q", repeats)
		}
		if edges != nil {
			for edge, weight := range edges {
				if err := cmp.Or(list.add(ctx, edge), list.weigh(weight)); err != nil {
					return nil, err
				}
			}
		}
		switch {
		case len(list.ids) == 0:
			return nil, errors.New("the sequence has no edges")
		case repeats == graph.Sum && list.weights == nil:
			return nil, errors.New("no edge has a weight to add up")
		}
		return list.input(ctx, nodes)
	}
}

const (
	edgeBlock  = 1 << 14
	maxIDBytes = 64<<10 - 1
)

// edgeList holds edges between nodes that are numbered as they come.
type edgeList[T comparable] struct {
	numbers      map[T]uint32
	ids          []string
	blocks       [][]graph.Edge
	count, loops int64
	repeats      graph.Repeats
	weights      [][]float64 // of each block, from the first weight on
}

func (l *edgeList[T]) add(ctx context.Context, edge [2]T) error {
	if l.count%edgeBlock == 0 {
		if err := ctx.Err(); err != nil {
			return err
		}
		l.blocks = append(l.blocks, make([]graph.Edge, 0, edgeBlock))
	}
	l.count++
	var ends [2]uint32
	for i, id := range edge {
		u, seen := l.numbers[id]
		if !seen {
			text := spell(id)
			if text == "" || len(text) > maxIDBytes {
				return fmt.Errorf("edge %d: an id must have 1 to %d bytes, not %d", l.count, maxIDBytes, len(text))
			}
			if len(l.ids) == graph.MaxNodes {
				return fmt.Errorf("edge %d: a graph can have at most %d nodes", l.count, graph.MaxNodes)
			}
			u = uint32(len(l.ids))
			l.numbers[id], l.ids = u, append(l.ids, text)
		}
		ends[i] = u
	}
	if ends[0] == ends[1] {
		l.loops++
	}
	last := &l.blocks[len(l.blocks)-1]
	*last = append(*last, graph.Edge{U: ends[0], V: ends[1]})
	return nil
}

// weigh gives the latest edge a weight.
func (l *edgeList[T]) weigh(weight float64) error {
	if l.repeats == graph.Count {
		weight = 1
	}
	if math.Abs(weight) > decimal.Largest {
		return fmt.Errorf("edge %d: the weight %g is beyond the limit of %g", l.count, weight, decimal.Largest)
	}
	if len(l.blocks) == 0 || l.weights == nil && math.IsNaN(weight) {
		return nil
	}
	for len(l.weights) < len(l.blocks) {
		l.weights = append(l.weights, slices.Repeat([]float64{math.NaN()}, edgeBlock))
	}
	l.weights[len(l.weights)-1][(l.count-1)%edgeBlock] = weight
	return nil
}

// spell goes by the underlying type, since a String method might give two ids one text.
func spell[T comparable](id T) string {
	switch v := reflect.ValueOf(id); {
	case v.CanInt():
		return strconv.FormatInt(v.Int(), 10)
	case v.CanUint():
		return strconv.FormatUint(v.Uint(), 10)
	default:
		return v.String()
	}
}

// input renumbers the nodes in id order, and merges the edges.
func (l *edgeList[T]) input(ctx context.Context, known Nodes) (*graphfile.Input, error) {
	ids, nodes := graph.SortIDs(l.ids)
	for _, block := range l.blocks {
		for i, e := range block {
			block[i] = graph.Edge{U: nodes[e.U], V: nodes[e.V]}
		}
	}
	in := &graphfile.Input{IDs: ids, Loops: l.loops}
	if err := l.merge(ctx, in); err != nil {
		return nil, err
	}
	in.Repeats = l.count - l.loops - int64(in.Graph.Edges())
	byNode := func(texts map[string]string) []string {
		all := make([]string, len(nodes))
		for u := range all {
			all[u] = texts[ids.At(uint32(u))]
		}
		return all
	}
	if len(known.Names) > 0 {
		in.Names = byNode(known.Names)
	}
	for _, name := range slices.Sorted(maps.Keys(known.Attributes)) {
		in.Attributes = append(in.Attributes, graph.Attribute{Name: name, Values: byNode(known.Attributes[name])})
	}
	return in, nil
}

func (l *edgeList[T]) merge(ctx context.Context, in *graphfile.Input) (err error) {
	if l.weights == nil {
		in.Graph, err = graph.FromBlocks(ctx, in.IDs.Len(), l.blocks, 0)
		return err
	}
	last := len(l.blocks) - 1
	l.weights[last] = l.weights[last][:len(l.blocks[last])]
	if in.Weights, err = graph.WeighBlocks(ctx, in.IDs.Len(), l.blocks, l.weights, l.repeats, 0); err == nil {
		in.Graph, err = in.Weights.Graph(ctx)
	}
	return err
}
