package collect

import (
	"math/bits"
	"slices"
	"strconv"
	"sync/atomic"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/internal/memory"
	"github.com/cks-graph/cks/internal/base/crew"
)

const (
	// A bitmap ranks the numbers if it needs at most bitmapFloor bits and
	// bitmapBits more for each stored pair. Sparser numbers are hashed, so memory
	// never follows an id's value.
	bitmapFloor, bitmapBits = 1 << 20, 32
	// piecePairs is the number of pairs that a thread claims at a time.
	piecePairs = 1 << 15
)

// ranking gives each handle that is a number its place among those numbers.
type ranking struct {
	numbers []int64
	// Either bitmap marks the numbers and ranks counts the marks before each of
	// its words, or set holds them and ranks has the rank of each slot.
	bitmap []uint64
	set    *pairSet
	ranks  []uint32
}

func (r *ranking) release() {
	memory.Release(r.bitmap)
	memory.Release(r.ranks)
	if r.set != nil {
		memory.Release(r.set.slots)
	}
}

func (c *Collector) eachPiece(threads int, visit func([]graph.Edge)) error {
	var pieces [][]graph.Edge
	for _, slab := range c.slabs {
		pieces = slices.AppendSeq(pieces, slices.Chunk(slab, piecePairs))
	}
	return crew.For(c.ctx, threads, len(pieces), 1, func(_, i, _ int) { visit(pieces[i]) })
}

func (c *Collector) rankNumbers() (*ranking, error) {
	if int(c.largest) <= bitmapFloor+bitmapBits*c.stored {
		return c.rankByBitmap()
	}
	return c.rankBySet()
}

func (c *Collector) rankByBitmap() (*ranking, error) {
	bitmap := memory.Make[uint64](int(c.largest)/64 + 1)
	mark := func(handle uint32) {
		if word, bit := int(handle/64), uint64(1)<<(handle%64); word < len(bitmap) && atomic.LoadUint64(&bitmap[word])&bit == 0 {
			atomic.OrUint64(&bitmap[word], bit)
		}
	}
	err := c.eachPiece(c.threads, func(pairs []graph.Edge) {
		for _, e := range pairs {
			mark(e.U)
			mark(e.V)
		}
	})
	if err != nil {
		return nil, err
	}
	r := &ranking{bitmap: bitmap, ranks: memory.Make[uint32](len(bitmap))}
	count := 0
	for i, word := range bitmap {
		r.ranks[i] = uint32(count)
		count += bits.OnesCount64(word)
	}
	r.numbers = memory.Make[int64](count)[:0]
	for i, word := range bitmap {
		for ; word != 0; word &= word - 1 {
			r.numbers = append(r.numbers, int64(64*i+bits.TrailingZeros64(word)))
		}
	}
	return r, nil
}

func (c *Collector) rankBySet() (*ranking, error) {
	set := newPairSet(0)
	err := c.eachPiece(1, func(pairs []graph.Edge) {
		for _, e := range pairs {
			if e.U < textBit {
				set.add(graph.Edge{U: e.U})
			}
			if e.V < textBit {
				set.add(graph.Edge{U: e.V})
			}
		}
	})
	if err != nil {
		return nil, err
	}
	r := &ranking{set: set, numbers: memory.Make[int64](set.count)[:0], ranks: memory.Make[uint32](len(set.slots))}
	for at, e := range set.slots {
		if e.V != 0 {
			r.numbers = append(r.numbers, int64(e.U)<<32|int64(at))
		}
	}
	slices.Sort(r.numbers)
	for rank, n := range r.numbers {
		r.ranks[uint32(n)], r.numbers[rank] = uint32(rank), n>>32
	}
	return r, nil
}

// apply replaces each number by its rank, and each interned handle by its index
// plus the count of numbers.
func (r *ranking) apply(pairs []graph.Edge) {
	bitmap, ranks, count := r.bitmap, r.ranks, uint32(len(r.numbers))
	if r.set != nil {
		for i, e := range pairs {
			pairs[i] = graph.Edge{U: r.hashedRank(e.U), V: r.hashedRank(e.V)}
		}
		return
	}
	rank := func(handle uint32) uint32 {
		if handle >= textBit {
			return handle - textBit + count
		}
		return ranks[handle/64] + uint32(bits.OnesCount64(bitmap[handle/64]&(1<<(handle%64)-1)))
	}
	for i, e := range pairs {
		pairs[i] = graph.Edge{U: rank(e.U), V: rank(e.V)}
	}
}

func (r *ranking) hashedRank(handle uint32) uint32 {
	if handle >= textBit {
		return handle - textBit + uint32(len(r.numbers))
	}
	return r.ranks[r.set.slot(graph.Edge{U: handle})]
}

// renumber replaces every handle by its node, and returns the nodes' ids.
func (c *Collector) renumber() (*graph.IDs, error) {
	texts := c.texts.count
	memory.Release(c.texts.slots)
	c.texts.slots = nil
	r, err := c.rankNumbers()
	if err != nil {
		return nil, err
	}
	if c.texts.full || len(r.numbers)+texts > graph.MaxNodes {
		return nil, errTooManyNodes
	}
	if texts > 0 || len(r.numbers) != int(c.largest)+1 { // or else each number is its rank
		err = c.eachPiece(c.threads, r.apply)
	}
	r.release()
	if err != nil || texts == 0 {
		return graph.NumberIDs(r.numbers), err
	}
	all := c.texts.appendIDs(spell(r.numbers, texts))
	memory.Release(r.numbers)
	ids, nodes := graph.SortIDs(all)
	defer memory.Release(nodes)
	return ids, c.eachPiece(c.threads, func(pairs []graph.Edge) {
		for i, e := range pairs {
			pairs[i] = graph.Edge{U: nodes[e.U], V: nodes[e.V]}
		}
	})
}

// spell returns the numbers as text, with room for more ids.
func spell(numbers []int64, room int) []string {
	var spelled interner
	var digits [10]byte
	for _, n := range numbers {
		spelled.keep(strconv.AppendInt(digits[:0], n, 10))
	}
	return spelled.appendIDs(make([]string, 0, len(numbers)+room))
}
