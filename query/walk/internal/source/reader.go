package source

import (
	"context"
	"math"

	"github.com/cks-graph/cks/query/walk/internal/work"
)

// Reader reads lists into buffers of its own.
type Reader struct {
	work.Meter
	G               Graph
	nodes, supports []uint32
}

// read returns part of u's list: neighbours, and the supports of the edges to
// them. Both are valid until the next read.
func (r *Reader) read(u, below uint32, limit int) (nodes, supports []uint32) {
	r.nodes, r.supports = r.G.AppendEdges(r.nodes[:0], r.supports[:0], u, below, limit)
	r.Spend(work.PerList + work.PerEntry*len(r.nodes))
	return r.nodes, r.supports[:len(r.nodes)]
}

// Whole reads all of u's list.
func (r *Reader) Whole(u uint32) (nodes, supports []uint32) { return r.Prefix(u, math.MaxInt) }

// Prefix reads u's first limit neighbours.
func (r *Reader) Prefix(u uint32, limit int) (nodes, supports []uint32) {
	return r.read(u, math.MaxUint32, limit)
}

// Earlier reads u's neighbours that are numbered below u.
func (r *Reader) Earlier(u uint32) (nodes, supports []uint32) { return r.read(u, u, math.MaxInt) }

// Start readies the reader for a query that may do the given work.
func (r *Reader) Start(ctx context.Context, g Graph, limit int64) {
	r.G, r.Meter = g, work.NewMeter(ctx, limit)
}

// Stop lets go of the query's graph and context.
func (r *Reader) Stop() { r.G, r.Meter = nil, work.Meter{} }
