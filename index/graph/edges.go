package graph

import (
	"context"
	"fmt"
	"math"
	"slices"
	"sort"
	"sync/atomic"

	"github.com/cks-graph/cks/index/internal/memory"
	"github.com/cks-graph/cks/internal/base/ceiling"
	"github.com/cks-graph/cks/internal/base/crew"
)

// Edge is a pair of nodes, in either order.
type Edge struct{ U, V uint32 }

// FromEdges returns the graph of the given edges, whose endpoints must be
// below nodes. Repeated edges merge and self-loops are dropped. It runs on one
// thread, leaves edges alone and panics where [FromBlocks], which suits large
// graphs, returns an error.
func FromEdges(nodes int, edges []Edge) *Graph {
	g, err := newBuilder(context.Background(), nodes, [][]Edge{edges}, 1).build(func() {})
	if err != nil {
		panic(err)
	}
	return g
}

// FromBlocks is [FromEdges] for edges held in several slices, on the given
// number of threads (0 for all cores). It gives the blocks' memory back as soon
// as it can, which leaves their contents undefined.
//
// It takes linear time and, beside the blocks and the graph, 4 to 5 bytes a
// listed edge and 28 bytes a node.
func FromBlocks(ctx context.Context, nodes int, blocks [][]Edge, threads int) (*Graph, error) {
	return newBuilder(ctx, nodes, blocks, crew.Threads(threads)).build(func() {
		for _, block := range blocks {
			memory.Release(slices.Clip(block))
		}
	})
}

// Reserve returns zeroed arrays for a graph of the given size, which the caller
// must fill. It fails if the graph is past the limits, or past the memory that
// the build which ctx belongs to may use.
func Reserve(ctx context.Context, nodes, edges int) (*Graph, error) {
	if nodes < 0 || nodes > MaxNodes || edges < 0 || edges > MaxEdges {
		return nil, fmt.Errorf("the graph would have %d nodes and %d edges; the limits are %d and %d", nodes, edges, MaxNodes, MaxEdges)
	}
	if err := ceiling.Admit(ctx, nodes, edges); err != nil {
		return nil, err
	}
	return &Graph{Offsets: memory.Make[uint32](nodes + 1), Targets: memory.Make[uint32](2 * edges)}, nil
}

const (
	// pieceEdges is the number of edges between two looks at the context.
	pieceEdges = 1 << 15
	// pollNodes is the number of nodes between two looks at the context.
	pollNodes = 1 << 12
)

// builder sorts by counting, three times, and compares nothing. It groups the
// edges by their higher endpoint. Visiting those groups in rising order fills
// the upper half of every list (the neighbours above the node) in rising
// order, and visiting the upper halves fills the lower halves likewise.
//
// Each pass is cut into parts that have their own counters and so share no
// written element.
type builder struct {
	ctx            context.Context
	nodes, threads int
	pieces         [][]Edge
	// counters has an element for each part and node; see each pass for its use.
	counters [][]uint64

	// The group of node v is lower[starts[v]:starts[v+1]]. Once repeats are
	// dropped, only its first kept[v] elements count.
	lower  []uint32
	starts []int
	kept   []uint32
	// Part p owns the groups of nodes bounds[p] to bounds[p+1].
	bounds []int
	// stray says that some endpoint is no node.
	stray atomic.Bool
}

func newBuilder(ctx context.Context, nodes int, blocks [][]Edge, threads int) *builder {
	b := &builder{ctx: ctx, nodes: nodes}
	listed := 0
	for _, block := range blocks {
		b.pieces = slices.AppendSeq(b.pieces, slices.Chunk(block, pieceEdges))
		listed += len(block)
	}
	// Parts beyond the second may together cost half a byte a listed edge, and what further threads are allowed.
	b.threads = ceiling.Threads(ctx, threads, max(nodes, 0), listed)
	b.counters = make([][]uint64, max(1, min(b.threads, len(b.pieces), 2+listed/(16*max(nodes, 0)+1)+ceiling.Copies(b.threads, 8*nodes))))
	return b
}

// build calls done once it has no more use for the edges.
func (b *builder) build(done func()) (*Graph, error) {
	defer b.release()
	if err := b.sizeGroups(); err != nil {
		return nil, err
	}
	if err := b.eachPart(b.fillGroups); err != nil {
		return nil, err
	}
	done()
	if err := b.eachPart(b.dropRepeats); err != nil {
		return nil, err
	}
	g, err := b.placeLists()
	if err != nil {
		return nil, err
	}
	err = b.eachPart(func(part int) {
		b.fillUpper(part, g)
		b.fillLower(part, g)
	})
	if err != nil {
		return nil, err
	}
	return g, nil
}

// sizeGroups checks the nodes, and makes room for their groups.
func (b *builder) sizeGroups() error {
	if b.nodes < 0 || b.nodes > MaxNodes {
		return fmt.Errorf("the graph has %d nodes, and the limit is %d", b.nodes, MaxNodes)
	}
	if err := b.eachPart(b.countGroups); err != nil {
		return err
	}
	if b.stray.Load() {
		return fmt.Errorf("an edge names a node that is not below %d: nodes are numbered from 0, which query.FromEdges does for ids of any kind", b.nodes)
	}
	return b.placeGroups()
}

func (b *builder) release() {
	for _, counters := range b.counters {
		memory.Release(counters)
	}
	memory.Release(b.lower)
	memory.Release(b.starts)
	memory.Release(b.kept)
}

func (b *builder) eachPart(pass func(part int)) error {
	parts := len(b.counters)
	return crew.For(b.ctx, parts, parts, 1, func(_, part, _ int) { pass(part) })
}

func (b *builder) eachPiece(part int, visit func([]Edge)) {
	n, parts := len(b.pieces), len(b.counters)
	for _, piece := range b.pieces[part*n/parts : (part+1)*n/parts] {
		if b.ctx.Err() == nil {
			visit(piece)
		}
	}
}

// live reports whether a loop that has reached node v should go on.
func (b *builder) live(v int) bool { return v%pollNodes != 0 || b.ctx.Err() == nil }

// countGroups counts the part's edges by their higher endpoint.
func (b *builder) countGroups(part int) {
	counts := memory.Make[uint64](b.nodes)
	b.counters[part] = counts
	b.eachPiece(part, func(edges []Edge) {
		for _, e := range edges {
			if v := max(e.U, e.V); int(v) >= len(counts) {
				b.stray.Store(true)
			} else if e.U != e.V {
				counts[v]++
			}
		}
	})
}

// sweep lays the nodes out, and returns the room that they take. It calls measure on
// ranges of them, and then place with the position where each range starts.
func (b *builder) sweep(measure func(lo, hi int) uint64, place func(lo, hi int, at uint64)) (total uint64, err error) {
	starts := make([]uint64, b.nodes/pollNodes+2)
	_ = crew.For(b.ctx, b.threads, b.nodes, pollNodes, func(_, lo, hi int) { starts[lo/pollNodes+1] = measure(lo, hi) }) // the next loop reports the context's error
	for i := range starts[1:] {
		starts[i+1] += starts[i]
	}
	return starts[len(starts)-1], crew.For(b.ctx, b.threads, b.nodes, pollNodes, func(_, lo, hi int) { place(lo, hi, starts[lo/pollNodes]) })
}

// placeGroups turns the counts into positions in lower, and shares the groups
// out evenly among the parts.
func (b *builder) placeGroups() error {
	b.starts = memory.Make[int](b.nodes + 1)
	total, err := b.sweep(func(lo, hi int) (size uint64) {
		for _, counts := range b.counters {
			for _, count := range counts[lo:hi] {
				size += count
			}
		}
		return size
	}, func(lo, hi int, at uint64) {
		for v := lo; v < hi; v++ {
			for _, counts := range b.counters {
				counts[v], at = at, at+counts[v]
			}
			b.starts[v+1] = int(at)
		}
	})
	if err != nil {
		return err
	}
	b.lower = memory.Touched(b.threads, memory.Make[uint32](int(total)))
	b.kept = memory.Make[uint32](b.nodes)
	for part := range b.counters {
		b.bounds = append(b.bounds, sort.SearchInts(b.starts, part*int(total)/len(b.counters)))
	}
	b.bounds = append(b.bounds, b.nodes)
	return nil
}

func (b *builder) fillGroups(part int) {
	next, out := b.counters[part], scatter{into: b.lower}
	b.eachPiece(part, func(edges []Edge) {
		if lower := b.lower; out.direct() {
			for _, e := range edges {
				if e.U != e.V {
					v := max(e.U, e.V)
					lower[next[v]] = min(e.U, e.V)
					next[v]++
				}
			}
			return
		}
		for batch := range slices.Chunk(edges, scatterBatch) {
			n := 0
			for _, e := range batch {
				if e.U != e.V {
					v := max(e.U, e.V)
					out.at[n], out.values[n] = next[v], min(e.U, e.V)
					next[v]++
					n++
				}
			}
			out.n = n
			out.flush()
		}
	})
}

// scatterBatch is the number of writes that a scatter gathers.
const scatterBatch = 256

// scatter writes values to places that have themselves been read from all over
// memory. A write to a place that is not yet known holds up the reads behind it,
// so the places of a whole batch are found first.
type scatter struct {
	into   []uint32
	n      int
	at     [scatterBatch]uint64
	values [scatterBatch]uint32
}

// cachedValues is the length below which an array lies in the last-level cache,
// where batches only cost time. Tests lower it.
var cachedValues = 1 << 23

// direct reports whether values are better written one by one.
func (s *scatter) direct() bool { return len(s.into) < cachedValues }

func (s *scatter) flush() {
	for i, at := range s.at[:s.n] {
		s.into[at] = s.values[i]
	}
	s.n = 0
}

// spread writes value to the next place of each of the nodes, where a place is
// the low half of a counter.
func spread[T uint32 | uint64](s *scatter, next []T, nodes []uint32, value uint32) {
	if into := s.into; s.direct() {
		for _, u := range nodes {
			into[uint32(next[u])] = value
			next[u]++
		}
		return
	}
	for len(nodes) > 0 {
		batch := nodes[:min(len(nodes), scatterBatch-s.n)]
		at, values := s.at[s.n:][:len(batch)], s.values[s.n:][:len(batch)]
		for i, u := range batch {
			at[i], values[i] = uint64(uint32(next[u])), value
			next[u]++
		}
		if s.n, nodes = s.n+len(batch), nodes[len(batch):]; s.n == scatterBatch {
			s.flush()
		}
	}
}

// dropRepeats keeps one of each element in the part's groups. The high half of
// u's counter is the last group that held u, and the low half counts those
// groups. Node 0 has an empty group, so a cleared counter names none.
func (b *builder) dropRepeats(part int) {
	const repeat = math.MaxUint32
	seen := b.counters[part]
	clear(seen)
	for v := b.bounds[part]; v < b.bounds[part+1] && b.live(v); v++ {
		group, kept := b.lower[b.starts[v]:b.starts[v+1]], uint32(0)
		// Repeats are marked before any is moved over, for the reason that a scatter has.
		for i, u := range group {
			counter := seen[u]
			var fresh uint32
			if counter>>32 != uint64(v) {
				fresh = 1
			}
			seen[u] = uint64(v)<<32 | uint64(uint32(counter)+fresh)
			group[i] = u | (fresh-1)&repeat
			kept += fresh
		}
		if b.kept[v] = kept; int(kept) < len(group) {
			n := 0
			for _, u := range group {
				group[n] = u
				n += int(^u >> 31)
			}
		}
	}
}

// placeLists lays the graph out. Both halves of each counter become the
// position of the part's share of that node's upper half.
func (b *builder) placeLists() (*Graph, error) {
	offsets := memory.Make[uint32](b.nodes + 1)
	total, err := b.sweep(func(lo, hi int) (size uint64) {
		for _, kept := range b.kept[lo:hi] {
			size += uint64(kept)
		}
		for _, counters := range b.counters {
			for _, counter := range counters[lo:hi] {
				size += uint64(uint32(counter))
			}
		}
		return size
	}, func(lo, hi int, at uint64) {
		for u := lo; u < hi; u++ {
			at += uint64(b.kept[u])
			for _, counters := range b.counters {
				counters[u], at = at<<32|at, at+uint64(uint32(counters[u]))
			}
			offsets[u+1] = uint32(at)
		}
	})
	if err != nil {
		return nil, err
	}
	if total/2 > MaxEdges {
		return nil, fmt.Errorf("the graph has %d edges, and the limit is %d", total/2, MaxEdges)
	}
	return &Graph{Offsets: offsets, Targets: memory.Touched(b.threads, memory.Make[uint32](int(total)))}, nil
}

// fillUpper advances the low half of each counter to the end of the part's share.
func (b *builder) fillUpper(part int, g *Graph) {
	next, out := b.counters[part], scatter{into: g.Targets}
	for v := b.bounds[part]; v < b.bounds[part+1] && b.live(v); v++ {
		spread(&out, next, b.lower[b.starts[v]:][:b.kept[v]], uint32(v))
	}
	out.flush()
}

// fillLower reads back what the same part wrote in fillUpper, which names only
// the part's own nodes. Their elements of kept become positions in Targets.
func (b *builder) fillLower(part int, g *Graph) {
	lo, hi := b.bounds[part], b.bounds[part+1]
	shares, next, out := b.counters[part], b.kept, scatter{into: g.Targets}
	copy(next[lo:hi], g.Offsets[lo:hi])
	for u := 0; u < hi && b.live(u); u++ {
		spread(&out, next, g.Targets[shares[u]>>32:uint32(shares[u])], uint32(u))
	}
	out.flush()
}
