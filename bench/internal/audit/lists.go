package audit

import (
	"bufio"
	"bytes"
	"context"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"

	"github.com/cks-graph/cks/store"
)

// edge has u < v.
type edge struct{ u, v uint32 }

func between(u, v uint32) edge { return edge{min(u, v), max(u, v)} }

// lists remembers every list that has been read from the index.
type lists struct {
	view  *store.View
	known map[uint32]*list
}

type list struct {
	neighbors []uint32
	trussness []uint16 // as the index claims
}

func (g *lists) of(u uint32) *list {
	if g.known[u] == nil {
		g.known[u] = &list{g.view.AppendNeighbors(nil, u, math.MaxInt32), g.view.AppendTrussness(nil, u, math.MaxInt32)}
	}
	return g.known[u]
}

func (g *lists) name(e edge) string { return g.view.ID(e.u) + "-" + g.view.ID(e.v) }

// claim returns the trussness that the index gives e, or 0.
func (g *lists) claim(e edge) int {
	if at, found := slices.BinarySearch(g.of(e.v).neighbors, e.u); found {
		return int(g.of(e.v).trussness[at])
	}
	return 0
}

// triangle is the third node and the two other edges of a triangle, and the trussness claimed for them.
type triangle struct {
	third  uint32
	sides  [2]edge
	claims [2]int
}

func (g *lists) triangles(e edge) (found []triangle) {
	long, short := g.of(e.u), g.of(e.v)
	at := 0
	for i, w := range short.neighbors {
		for _, stride := range [...]int{256, 16, 1} {
			for at+stride <= len(long.neighbors) && long.neighbors[at+stride-1] < w {
				at += stride
			}
		}
		if at < len(long.neighbors) && long.neighbors[at] == w {
			found = append(found, triangle{w, [2]edge{between(e.u, w), between(e.v, w)}, [2]int{int(long.trussness[at]), int(short.trussness[i])}})
		}
	}
	return found
}

// expected is a list by id, and which of its neighbours the edge list has shown.
type expected struct {
	ids  []int64
	seen []bool
}

// filterBits sizes the bitmap that spares most lines a look-up.
const filterBits = 1 << 25

// compare reads the edge list, and returns an error unless it gives every known
// node exactly the neighbours that the index does.
func (g *lists) compare(ctx context.Context, source io.Reader) (lines int64, err error) {
	want, err := g.byID()
	if err != nil {
		return 0, err
	}
	filter := make([]uint64, filterBits/64)
	for id := range want {
		filter[uint64(id)%filterBits/64] |= 1 << (uint64(id) % 64)
	}
	scanner := bufio.NewScanner(source)
	scanner.Buffer(make([]byte, 1<<20), 0)
	for scanner.Scan() {
		if lines++; lines%(1<<20) == 0 && ctx.Err() != nil {
			return 0, ctx.Err()
		}
		ends, ok := parsePair(scanner.Bytes())
		if !ok {
			return 0, fmt.Errorf("line %d of the edge list: want two integers with a space or a tab between", lines)
		}
		for i, id := range ends {
			if filter[uint64(id)%filterBits/64]>>(uint64(id)%64)&1 == 0 || want[id] == nil || id == ends[1-i] {
				continue
			}
			at, found := slices.BinarySearch(want[id].ids, ends[1-i])
			if !found {
				return 0, fmt.Errorf("line %d of the edge list: the index lacks the edge %d-%d", lines, ends[0], ends[1])
			}
			want[id].seen[at] = true
		}
	}
	if err := scanner.Err(); err != nil {
		return 0, fmt.Errorf("the edge list: %w", err)
	}
	for id, own := range want {
		if at := slices.Index(own.seen, false); at >= 0 {
			return 0, fmt.Errorf("the index has the edge %d-%d, and the edge list does not", id, own.ids[at])
		}
	}
	return lines, nil
}

// byID returns the known lists by id.
func (g *lists) byID() (map[int64]*expected, error) {
	ids := make([]int64, g.view.Nodes())
	var text []byte
	for order := range uint32(len(ids)) {
		text = g.view.AppendIDAt(text[:0], order)
		id, err := strconv.ParseInt(string(text), 10, 64)
		if err != nil {
			return nil, fmt.Errorf("the id %q is not an integer", text)
		}
		ids[g.view.NodeAt(order)] = id
	}
	want := map[int64]*expected{}
	for u, l := range g.known {
		own := &expected{make([]int64, len(l.neighbors)), make([]bool, len(l.neighbors))}
		for i, v := range l.neighbors {
			own.ids[i] = ids[v]
		}
		slices.Sort(own.ids)
		want[ids[u]] = own
	}
	return want, nil
}

func parsePair(line []byte) (ends [2]int64, ok bool) {
	gap := bytes.IndexByte(line, ' ')
	if gap < 0 {
		gap = bytes.IndexByte(line, '\t')
	}
	if gap < 0 {
		return ends, false
	}
	u, uErr := strconv.Atoi(string(line[:gap]))
	v, vErr := strconv.Atoi(string(line[gap+1:]))
	return [2]int64{int64(u), int64(v)}, uErr == nil && vErr == nil
}
