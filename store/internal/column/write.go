package column

import (
	"context"
	"encoding/binary"
	"errors"
	"math/bits"
	"slices"
	"sort"
	"sync"

	"github.com/cks-graph/cks/internal/base/crew"
	"github.com/cks-graph/cks/internal/base/kernel"
	"github.com/cks-graph/cks/store/internal/blockfile"
)

// chunkLength is the number of values, or bytes of text, that a thread encodes
// at a time: some 100 µs of work, and a multiple of runLength.
const chunkLength = 32 << 10

// waveChunks is the number of chunks, beside one for each thread, that are encoded before any is written.
const waveChunks = 30

// Source supplies a column to [Write], from several threads at once.
type Source struct {
	// Len is the number of values, or of bytes.
	Len int
	// Fill sets dst to the values from position lo on.
	Fill func(dst []uint64, lo int)
	// copyText, set in place of Fill, does the same for bytes stored as they are.
	copyText func(dst []byte, lo int)
	// Into, if set, is the column of which these values are only the next part.
	Into *Open
}

// Open is a column that is written in parts, between which other columns may
// lie. The length of every part but the last must be a multiple of 128.
type Open struct {
	directory []byte
	length    uint64
}

// NewOpen returns an empty column that will have about n values.
func NewOpen(n int) *Open { return &Open{directory: make([]byte, 0, (n/runLength+1)*entrySize)} }

// Close appends the column's directory to w, and returns its extent.
func (o *Open) Close(w *blockfile.Writer) (Extent, error) {
	extent := Extent{Start: w.Len(), Len: o.length}
	return extent, w.Append(o.directory)
}

// add appends a chunk to w.
func (o *Open) add(w *blockfile.Writer, c *chunk) error {
	if o.length%runLength != 0 {
		return errors.New("a part of a column ends within a run")
	}
	for entry := range slices.Chunk(c.directory, entrySize) {
		o.directory = append(o.directory, entry[:8]...)
		o.directory = binary.LittleEndian.AppendUint64(o.directory, binary.LittleEndian.Uint64(entry[8:])+w.Len()<<8)
	}
	o.length += uint64(c.hi - c.lo)
	return w.Append(c.data)
}

// Of returns the source of a slice.
func Of[T Unsigned](values []T) Source {
	return Source{Len: len(values), Fill: func(dst []uint64, lo int) {
		for i, v := range values[lo:][:len(dst)] {
			dst[i] = uint64(v)
		}
	}}
}

// Gather returns the source whose value i is values[at[i]].
func Gather[T Unsigned](values []T, at []uint32) Source {
	return Source{Len: len(at), Fill: func(dst []uint64, lo int) {
		for i, j := range at[lo:][:len(dst)] {
			dst[i] = uint64(values[j])
		}
	}}
}

// Func returns the source of the values value(0) to value(n-1).
func Func(n int, value func(i int) uint64) Source {
	return Source{Len: n, Fill: func(dst []uint64, lo int) {
		for i := range dst {
			dst[i] = value(lo + i)
		}
	}}
}

// OfTexts returns the sources of the two parts of [Texts].
func OfTexts(texts []string) (offsets, bytes Source) {
	starts := make([]uint64, len(texts)+1)
	for i, text := range texts {
		starts[i+1] = starts[i] + uint64(len(text))
	}
	return Of(starts), Source{Len: int(starts[len(texts)]), copyText: func(dst []byte, lo int) {
		i := sort.Search(len(texts), func(i int) bool { return starts[i+1] > uint64(lo) })
		for skip := lo - int(starts[i]); len(dst) > 0; i, skip = i+1, 0 {
			dst = dst[copy(dst, texts[i][skip:]):]
		}
	}}
}

// chunk is a part of a source on its way to the file.
type chunk struct {
	source *Source
	lo, hi int
	// data is the encoded values; the offsets in directory count from its start.
	data, directory []byte
	_               [64]byte // threads write neighbouring chunks
}

func (c *chunk) encode() {
	c.data, c.directory = c.data[:0], c.directory[:0]
	if c.source.copyText != nil {
		c.data = slices.Grow(c.data, c.hi-c.lo)[:c.hi-c.lo]
		c.source.copyText(c.data, c.lo)
		return
	}
	run := make([]uint64, runLength)
	for lo := c.lo; lo < c.hi; lo += runLength {
		run = run[:min(runLength, c.hi-lo)]
		c.source.Fill(run, lo)
		least, width := frame(run)
		c.directory = binary.LittleEndian.AppendUint64(c.directory, least)
		c.directory = binary.LittleEndian.AppendUint64(c.directory, uint64(len(c.data))<<8|width)
		c.data = pack(c.data, run, least, width)
	}
}

func frame(run []uint64) (least, width uint64) {
	least, most := kernel.Range(run)
	if width = uint64(bits.Len64(most - least)); width > maxPacked {
		width = 64
	}
	return least, width
}

// pack appends each value less least in width bits, lowest bit first. It uses
// run as scratch space.
func pack(dst []byte, run []uint64, least, width uint64) []byte {
	switch width {
	case 0:
		return dst
	case 64:
		for _, v := range run {
			dst = binary.LittleEndian.AppendUint64(dst, v-least)
		}
		return dst
	}
	// Neighbouring values side by side are one value of twice the width, and
	// joining them is cheaper than packing them.
	for ; 2*width <= maxPacked && len(run)%2 == 0; width *= 2 {
		run, least = kernel.JoinPairs(run, width), least+least<<width
	}
	end := len(dst) + (len(run)*int(width)+7)/8
	out := slices.Grow(dst, end-len(dst)+8)[:end+8]
	// word holds the used bits that start at byte at; fewer than 8 between values.
	at, word, used := uint64(len(dst)), uint64(0), uint64(0)
	for _, v := range run {
		word |= (v - least) << (used & 7)
		binary.LittleEndian.PutUint64(out[at:at+8], word)
		used += width
		at += used / 8
		word >>= used & 56
		used &= 7
	}
	return out[:end]
}

// Write appends the sources to w in order and returns their extents. It encodes
// on the given number of threads, and the bytes do not depend on that number. After each
// chunk it tells progress how many values are done. A part of an [Open] column has no extent of its own.
func Write(ctx context.Context, w *blockfile.Writer, sources []Source, threads int, progress func(done int64)) ([]Extent, error) {
	e := idleEncoders.Get().(*encoder)
	defer idleEncoders.Put(e)
	defer e.forget()
	e.sources = sources
	extents := make([]Extent, len(sources))
	var done int64
	for i, source := range sources {
		extents[i] = Extent{Start: w.Len(), Len: uint64(source.Len)}
		column := source.Into
		if source.copyText != nil {
			column = &Open{}
		} else if column == nil {
			column = NewOpen(source.Len)
		}
		for lo := 0; lo < source.Len; lo += chunkLength {
			c, err := e.next(ctx, threads)
			if err == nil {
				err = column.add(w, c)
			}
			if err != nil {
				return nil, err
			}
			done += int64(c.hi - c.lo)
			progress(done)
		}
		if source.copyText == nil && source.Into == nil {
			var err error
			if extents[i], err = column.Close(w); err != nil {
				return nil, err
			}
		}
	}
	return extents, nil
}

// idleEncoders keeps the chunks' buffers from one [Write] to the next.
var idleEncoders = sync.Pool{New: func() any { return new(encoder) }}

// encoder encodes the chunks of sources a wave at a time, and hands them out in order.
type encoder struct {
	sources []Source // those not yet encoded in full
	lo      int      // of the next chunk of sources[0]
	wave    []chunk
	given   int
}

func (e *encoder) next(ctx context.Context, threads int) (_ *chunk, err error) {
	if e.given == len(e.wave) {
		for e.wave, e.given = e.wave[:0], 0; len(e.sources) > 0 && len(e.wave) < waveChunks+threads; {
			if e.lo >= e.sources[0].Len {
				e.sources, e.lo = e.sources[1:], 0
				continue
			}
			e.wave = slices.Grow(e.wave, 1)[:len(e.wave)+1]
			c := &e.wave[len(e.wave)-1]
			c.source, c.lo, c.hi = &e.sources[0], e.lo, min(e.lo+chunkLength, e.sources[0].Len)
			e.lo = c.hi
		}
		err = crew.For(ctx, threads, len(e.wave), 1, func(_, i, _ int) { e.wave[i].encode() })
	}
	e.given++
	return &e.wave[e.given-1], err
}

// forget drops all but the buffers.
func (e *encoder) forget() {
	for i := range cap(e.wave) {
		e.wave[:cap(e.wave)][i].source = nil
	}
	*e = encoder{wave: e.wave[:0]}
}
