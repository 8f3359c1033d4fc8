package gunzip

import (
	"math/bits"
	"slices"
	"sync"
)

// An entry of a table says what the code that starts some bits stands for. Its low byte is
// the bits that it takes, its second byte's low half is the code's own length, so that the
// rest are extra bits, and its high half is a value. A code longer than a table's width
// leads on to a subtable, whose start is the value, and which has all the remaining bits.
type entry uint32

const (
	isLiteral entry = 1 << 12
	isEnd     entry = 1 << 13
	leadsOn   entry = 1 << 14
	isInvalid entry = 1 << 15

	longestCode             = 15
	lengthWidth, placeWidth = 11, 8
	lengthCodes, placeCodes = 286, 30
	endOfBlock              = 256
)

// codes holds a block's tables: of literals and the lengths of matches, and of the
// matches' distances. There is room for a subtable to each symbol.
type codes struct {
	lengths [1<<lengthWidth + lengthCodes<<(longestCode-lengthWidth)]entry
	places  [1<<placeWidth + placeCodes<<(longestCode-placeWidth)]entry
}

// meanings returns the entry of each symbol, but for the length of its code.
var meanings = sync.OnceValues(func() (lengths, places []entry) {
	for b := range entry(256) {
		lengths = append(lengths, b<<16|isLiteral)
	}
	ranges := func(list []entry, first entry, count, perStep int) []entry {
		for i := range count {
			extra := entry(max(0, i/perStep-1))
			list, first = append(list, first<<16|extra), first+1<<extra
		}
		return list
	}
	return append(ranges(append(lengths, isEnd), 3, 28, 4), 258<<16, isInvalid, isInvalid), append(ranges(nil, 1, placeCodes, 2), isInvalid, isInvalid)
})

func (c *codes) setFixed() error {
	run := func(length uint8, n int) []uint8 { return slices.Repeat([]uint8{length}, n) }
	return c.set(slices.Concat(run(8, 144), run(9, 112), run(7, 24), run(8, 8)), run(5, 32))
}

func (c *codes) set(ofLengths, ofPlaces []uint8) error {
	lengths, places := meanings()
	if !fillTable(c.lengths[:], lengthWidth, ofLengths, lengths) || !fillTable(c.places[:], placeWidth, ofPlaces, places) {
		return errCorrupt
	}
	return nil
}

// fillTable makes the table of the canonical code that gives each symbol a length. It
// reports whether there is one. As in zlib, the code may have gaps only if it has at most one symbol.
func fillTable(table []entry, width int, lengths []uint8, meanings []entry) bool {
	var counts, next [longestCode + 1]int
	for _, length := range lengths {
		counts[length]++
	}
	code := 0
	for length := 1; length <= longestCode; length++ {
		next[length], code = 2*code, 2*code+counts[length]
	}
	if used := len(lengths) - counts[0]; code != 1<<longestCode && used > 0 && (used > 1 || counts[1] == 0) {
		return false
	}
	for i := range table[:1<<width] {
		table[i] = isInvalid
	}
	free := 1 << width
	for symbol, length := range lengths {
		if length == 0 {
			continue
		}
		at, part, n := int(bits.Reverse16(uint16(next[length]))>>(16-length)), table[:1<<width], int(length)
		if next[length]++; n > width {
			first := &table[at%(1<<width)]
			if *first == isInvalid {
				*first, free = entry(free)<<16|leadsOn|entry(width), free+1<<(longestCode-width)
			}
			part, at, n = table[*first>>16:][:1<<(longestCode-width)], at>>width, n-width
		}
		for ; at < len(part); at += 1 << n {
			part[at] = meanings[symbol] + entry(n<<8+n)
		}
	}
	return true
}

// readCodes reads the lengths of a block's own codes, which are themselves coded.
func (r *Reader) readCodes() error {
	const width = 7
	nLengths, nPlaces, nOwn := int(r.take(5))+257, int(r.take(5))+1, int(r.take(4))+4
	var own [19]uint8
	var symbols [len(own)]entry
	for i, symbol := range [...]entry{16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15} {
		if symbols[symbol] = symbol << 16; i < nOwn {
			own[symbol] = uint8(r.take(3))
		}
	}
	var table [1 << width]entry
	if nLengths > lengthCodes || nPlaces > placeCodes || !fillTable(table[:], width, own[:], symbols[:]) {
		return errCorrupt
	}
	lengths := make([]uint8, 0, lengthCodes+placeCodes)
	for len(lengths) < nLengths+nPlaces {
		e := table[r.peek()%(1<<width)]
		r.take(uint(e & 0xff))
		length, times := uint8(e>>16), uint32(1)
		switch {
		case e == isInvalid, length == 16 && len(lengths) == 0:
			return errCorrupt
		case length == 16:
			length, times = lengths[len(lengths)-1], 3+r.take(2)
		case length == 17:
			length, times = 0, 3+r.take(3)
		case length == 18:
			length, times = 0, 11+r.take(7)
		}
		for range times {
			lengths = append(lengths, length)
		}
	}
	if len(lengths) > nLengths+nPlaces || lengths[endOfBlock] == 0 {
		return errCorrupt
	}
	return r.codes.set(lengths[:nLengths], lengths[nLengths:])
}
