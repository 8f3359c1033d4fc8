// Package collect gathers edges between ids, from any number of threads, and
// turns them into a graph whose nodes are in id order.
//
// Until the end an id is a 32-bit handle. An id that [Number] accepts is its
// own handle, so an integer edge list needs no table at all. Any other id is
// interned, and its handle is its place in that table with the top bit set.
package collect

import (
	"context"
	"fmt"
	"sync"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/internal/memory"
)

const (
	// MaxNumber is the largest id that is its own handle.
	MaxNumber = textBit - 1
	textBit   = 1 << 31

	// Edges are stored in slabs that grow from firstSlab to lastSlab edges.
	firstSlab, lastSlab = 1 << 8, 1 << 21
)

// Number returns the value of an id that is an integer from 0 to [MaxNumber]
// in its usual spelling.
func Number(id []byte) (n uint32, ok bool) {
	if len(id) == 0 || len(id) > 10 || id[0] == '0' && len(id) > 1 {
		return 0, false
	}
	var value uint64
	for _, c := range id {
		if c-'0' > 9 {
			return 0, false
		}
		value = value*10 + uint64(c-'0')
	}
	return uint32(value), value <= MaxNumber
}

// Collector receives edges through its batches.
type Collector struct {
	ctx     context.Context
	threads int
	texts   interner

	mu sync.Mutex
	// slabs holds pairs of handles. A node that must exist without an edge is a
	// pair with itself.
	slabs   [][]graph.Edge
	stored  int
	largest uint32 // the largest handle that is a number
	listed  int64
	loops   int64
	alone   int // the pairs of a handle with itself

	// If weighted is set, weights holds a slab for each of slabs. unweighed says
	// that they have been dropped for good, and unfit that this was for want of memory.
	weighing                   Weighing
	weights                    [][]float64
	weighted, unweighed, unfit bool

	// From floor stored pairs on, pairs estimates the distinct ones. distinct is
	// their number when repeats were last dropped.
	floor, distinct int
	pairs           *sketch
	overflow        *overflow
}

// New returns an empty Collector that works on the given number of threads
// and gives up once ctx is done.
func New(ctx context.Context, threads int) *Collector {
	return &Collector{ctx: ctx, threads: threads, floor: repeatFloor}
}

// add stores pairs, of which the given number only declare a node, and any weights.
func (c *Collector) add(pairs []graph.Edge, weights []float64, declared int) {
	var loops, largest int32
	for _, e := range pairs {
		if e.U == e.V {
			loops++
		}
		largest = max(largest, int32(e.U), int32(e.V)) // interned handles are negative
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	c.listed += int64(len(pairs) - declared)
	c.loops += int64(int(loops) - declared)
	c.largest = max(c.largest, uint32(largest))
	c.alone += int(loops)
	if c.overflow == nil {
		c.store(pairs)
		c.storeWeights(weights)
	}
	c.watch(pairs)
}

func (c *Collector) store(pairs []graph.Edge) {
	for len(pairs) > 0 {
		last := len(c.slabs) - 1
		if last < 0 || len(c.slabs[last]) == cap(c.slabs[last]) {
			size := min(max(firstSlab, len(pairs), 7*c.stored), lastSlab)
			c.slabs = append(c.slabs, memory.Make[graph.Edge](size)[:0])
			last++
		}
		n := min(len(pairs), cap(c.slabs[last])-len(c.slabs[last]))
		c.slabs[last] = append(c.slabs[last], pairs[:n]...)
		c.stored += n
		pairs = pairs[n:]
	}
}

// Largest returns the largest id flushed so far that [Number] accepts, or 0.
func (c *Collector) Largest() uint32 { return c.largest }

// Numbers returns the ids flushed so far that [Number] accepts, in rising
// order. It passes over every edge. No batch may be in use.
func (c *Collector) Numbers() ([]int64, error) {
	if c.overflow != nil {
		return nil, c.refuse(false)
	}
	r, err := c.rankNumbers()
	if err != nil {
		return nil, err
	}
	r.release()
	return r.numbers, nil
}

// Result is the graph of the collected edges.
type Result struct {
	Graph *graph.Graph
	IDs   *graph.IDs
	// Weights is nil if there are none, or if they did not fit, which sets Unfit.
	Weights *graph.Weights
	Unfit   bool
	// Loops, Repeats and Light count the edges that were dropped, the last for Weighing.Least.
	Loops, Repeats, Light int64
}

// Finish builds the graph from all that was flushed. It ends the Collector's use.
func (c *Collector) Finish() (Result, error) {
	if c.overflow != nil {
		return Result{}, c.refuse(true)
	}
	ids, err := c.renumber()
	if err != nil {
		return Result{}, err
	}
	if err := c.admit(ids.Len()); err != nil {
		return Result{}, err
	}
	if last := len(c.slabs) - 1; c.distinct > 0 { // dropped repeats have left their pages behind
		memory.Release(c.slabs[last][len(c.slabs[last]):])
		if c.weighted {
			memory.Release(c.weights[last][len(c.weights[last]):])
		}
	}
	r := Result{IDs: ids, Loops: c.loops, Unfit: c.unfit}
	if c.weighted {
		err = c.finishWeighted(&r)
	} else {
		r.Graph, err = graph.FromBlocks(c.ctx, ids.Len(), c.slabs, c.threads)
	}
	if c.slabs, c.weights = nil, nil; err != nil {
		return Result{}, err
	}
	r.Repeats = c.listed - c.loops - r.Light - int64(r.Graph.Edges())
	return r, nil
}

var errTooManyNodes = fmt.Errorf("the graph has more than %d nodes, which is the limit", graph.MaxNodes)
