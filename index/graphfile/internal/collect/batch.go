package collect

import (
	"bytes"
	"slices"

	"github.com/cks-graph/cks/index/graph"
)

// A batch is flushed at this many pairs or bytes of text, while it still fits
// the processor's second cache.
const batchPairs, batchText = 1 << 13, 1 << 18

// Batch is one thread's way into a [Collector]. What it is given counts only
// after [Batch.Flush].
type Batch struct {
	collector *Collector
	pairs     []graph.Edge
	// weights holds those of the first pairs, and is empty where none has any.
	weights  []float64
	declared int
	// Until the flush, the handle of an id that is no number is its place in
	// pending, with the top bit set.
	pending []pendingID
	text    []byte
	// source is the place in pending of the latest first endpoint, plus 1.
	// Sorted lists repeat it many times.
	source int
	// Held keeps the batch from flushing itself, so that its owner chooses when.
	Held bool
}

// pendingID is an id that waits to be interned.
type pendingID struct {
	hash       uint64
	start, end uint32 // in Batch.text
	index      uint32 // in the interner, or absent
}

// Batch returns an empty batch.
func (c *Collector) Batch() *Batch { return &Batch{collector: c} }

// Edge adds the edge between two ids, each shorter than 64 KiB. It does not keep
// the slices.
func (b *Batch) Edge(u, v []byte) {
	first, ok := Number(u)
	if !ok {
		if b.source == 0 || !bytes.Equal(u, b.pending[b.source-1].in(b.text)) {
			b.handle(u)
			b.source = len(b.pending)
		}
		first = textBit | uint32(b.source-1)
	}
	b.Pair(first, b.handle(v))
}

// Node makes sure that a node exists, with or without edges.
func (b *Batch) Node(id []byte) { b.NumberNode(b.handle(id)) }

// NumberNode is [Batch.Node] for an id up to [MaxNumber].
func (b *Batch) NumberNode(id uint32) {
	b.declared++
	b.Pair(id, id)
}

// Pair is [Batch.Edge] for two ids up to [MaxNumber].
func (b *Batch) Pair(u, v uint32) {
	b.pairs = append(b.pairs, graph.Edge{U: u, V: v})
	if (len(b.pairs) >= batchPairs || len(b.text) >= batchText) && !b.Held {
		b.Flush()
	}
}

// Fill lets a parser append edges between ids up to [MaxNumber] straight to
// the batch. It must stay within the slice's capacity, which has room for one
// edge at least.
func (b *Batch) Fill(fill func([]graph.Edge) []graph.Edge) {
	room := batchPairs - len(b.pairs)%batchPairs
	all := slices.Grow(b.pairs, room)
	b.pairs = all[:len(fill(all[:len(all):len(all)+room]))]
	if len(b.pairs) >= batchPairs && !b.Held {
		b.Flush()
	}
}

func (b *Batch) handle(id []byte) uint32 {
	if n, ok := Number(id); ok {
		return n
	}
	start := len(b.text)
	b.text = append(b.text, id...)
	b.pending = append(b.pending, pendingID{start: uint32(start), end: uint32(len(b.text)), hash: hashID(id), index: absent})
	return textBit | uint32(len(b.pending)-1)
}

func (p pendingID) in(text []byte) []byte { return text[p.start:p.end] }

// Flush hands the batch's contents to the collector.
func (b *Batch) Flush() {
	if len(b.pending) > 0 {
		b.collector.texts.intern(b.pending, b.text)
		for i, e := range b.pairs {
			b.pairs[i] = graph.Edge{U: b.resolve(e.U), V: b.resolve(e.V)}
		}
	}
	if len(b.weights) > 0 {
		b.weights = padded(b.weights, len(b.pairs), b.collector.usual())
	}
	b.collector.add(b.pairs, b.weights, b.declared)
	*b = Batch{collector: b.collector, Held: b.Held, pairs: b.pairs[:0], weights: b.weights[:0], pending: b.pending[:0], text: b.text[:0]}
}

func (b *Batch) resolve(handle uint32) uint32 {
	if handle < textBit {
		return handle
	}
	return textBit | b.pending[handle-textBit].index
}
