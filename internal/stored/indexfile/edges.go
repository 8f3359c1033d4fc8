package indexfile

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"reflect"
	"strconv"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/graphfile"
)

// FromEdges loads the graph of edges whose ids are strings or integers.
func FromEdges[T comparable](edges iter.Seq[[2]T], names map[string]string) Load {
	return func(ctx context.Context) (*graphfile.Input, error) {
		list := edgeList[T]{numbers: map[T]uint32{}}
		if edges != nil {
			for edge := range edges {
				if err := list.add(ctx, edge); err != nil {
					return nil, err
				}
			}
		}
		if len(list.ids) == 0 {
			return nil, errors.New("the sequence has no edges")
		}
		return list.input(ctx, names)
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
func (l *edgeList[T]) input(ctx context.Context, names map[string]string) (*graphfile.Input, error) {
	ids, nodes := graph.SortIDs(l.ids)
	for _, block := range l.blocks {
		for i, e := range block {
			block[i] = graph.Edge{U: nodes[e.U], V: nodes[e.V]}
		}
	}
	g, err := graph.FromBlocks(ctx, len(nodes), l.blocks, 0)
	if err != nil {
		return nil, err
	}
	in := &graphfile.Input{Graph: g, IDs: ids, Loops: l.loops, Repeats: l.count - l.loops - int64(g.Edges())}
	if len(names) > 0 {
		in.Names = make([]string, len(nodes))
		for u := range in.Names {
			in.Names[u] = names[ids.At(uint32(u))]
		}
	}
	return in, nil
}
