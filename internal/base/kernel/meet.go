package kernel

import (
	"math"
	"math/bits"
)

// NoKey is larger than any key. It pads the keys that [Meeting.Meet] takes.
const NoKey = math.MaxInt32

// List is a run of rising keys in an array, with a name for each: the i-th is
// called i+Before if i < Split, and i+After if not.
type List struct {
	Start, Len           uint32
	Split, Before, After uint32
	// Row is where the list's row starts, and RowLen its cells but for the
	// last. A list with no row has 0 for both.
	Row, RowLen uint32
}

func (l *List) name(i uint32) uint32 {
	return i + l.After + (l.Before-l.After)&-uint32(bit(i < l.Split))
}

// A row stands in for the start of a list, and finds a key with one load. Cell
// c has a bit in its low half for each of the RowKeys keys from c*RowKeys on,
// and in its high half the number of the list's keys before these. A last cell
// has only that number.
const (
	RowKeys = 16
	// MaxRowed is the most keys of a list that a row can hold.
	MaxRowed = math.MaxUint16
)

// FillRow makes row, whose last cell covers no key, the row of a list.
func FillRow(row, list []uint32) {
	clear(row)
	for _, key := range list {
		if int(key/RowKeys) >= len(row)-1 {
			break
		}
		row[key/RowKeys] |= 1 << (key % RowKeys)
	}
	before := 0
	for i, present := range row {
		row[i] = present | uint32(before)<<RowKeys
		before += bits.OnesCount32(present)
	}
}

// Meeting intersects short runs of keys with the lists of one array, at a cost
// close to the run's length however long the list is.
type Meeting struct {
	// Keys holds the lists, and has a capacity of [Slack] more.
	Keys []uint32
	// Rows holds their rows. It has at least one cell, which counts no key before it.
	Rows []uint32
	// Each common key adds its name in the list to Names, and its value in the
	// run to Values. Both have Found elements in use, and the same length.
	Names, Values []uint32
	Found         int
}

// Merging reads at most mergeRatio keys of a list for each key of the run,
// plus mergeLeast. Searching costs as much as merging twice that many. The
// run's keys are mostly hubs, which lead a list, so merging often ends early.
//
//nolint:unused // read by meetAVX2
const (
	mergeRatio = 16
	mergeLeast = 64
)

// Meet adds the common keys of l and keys, in rising order. keys is not empty,
// and is followed by [Slack] larger keys that l lacks, such as [NoKey]; values
// by as many of anything. The outputs need room for the results plus Slack.
func (m *Meeting) Meet(l *List, keys, values []uint32) {
	var position uint32
	var next int
	if useAVX2 {
		position, next = meetAVX2(m, l, &keys[0], &values[0], len(keys))
	} else {
		position, next = meetPortable(m, l, keys, values)
	}
	if next < len(keys) && position < l.Len {
		m.search(l, position, keys[next:], values[next:])
	}
}

// meetPortable probes the row, then merges. It returns how far it got in each. Its loops
// are functions of their own, so that their variables stay in registers.
func meetPortable(m *Meeting, l *List, keys, values []uint32) (position uint32, next int) {
	names, found, n := m.Names[m.Found:], m.Values[m.Found:], 0
	if l.RowLen > 0 {
		row := m.Rows[l.Row:][:l.RowLen+1]
		next, n = probe(row[:l.RowLen], keys, values, names, found)
		position = row[l.RowLen] >> RowKeys
	}
	// Without vectors, a step of a merge costs as much as one of a search.
	list := m.Keys[l.Start:][:min(int(l.Len), int(position)+4*(len(keys)-next))]
	i, next, merged := mergeFrom(list, keys, int(position), next, names[n:], found[n:])
	for j, place := range found[n : n+merged] {
		found[n+j] = values[place]
	}
	naming := *l
	for j, place := range names[:n+merged] {
		names[j] = naming.name(place)
	}
	m.Found += n + merged
	return uint32(i), next
}

// ones holds the number of bits in each byte. It beats an instruction that the compiler may not count on.
var ones = func() (table [256]uint8) {
	for b := range table {
		table[b] = uint8(bits.OnesCount(uint(b)))
	}
	return table
}()

// probe stores the position in a row's list, and the value, of each key that it has. It stops at the first key past the row.
//
//go:noinline
func probe(row, keys, values, positions, found []uint32) (next, n int) {
	for j, key := range keys {
		if int(key/RowKeys) >= len(row) {
			return j, n
		}
		cell := row[key/RowKeys]
		upTo := cell << (31 - key%RowKeys) // the key's own bit is now the top one
		*at(positions, n), *at(found, n) = cell>>RowKeys+uint32(ones[upTo>>24]+ones[uint8(upTo>>16)])-1, *at(values, j)
		n += int(upTo >> 31)
	}
	return len(keys), n
}

// mergeFrom stores the two positions of each common key, until a or b ends.
//
//go:noinline
func mergeFrom(a, b []uint32, i, j int, aOut, bOut []uint32) (_, _, n int) {
	for uint(i) < uint(len(a)) && uint(j) < uint(len(b)) {
		x, y := a[i], b[j]
		*at(aOut, n), *at(bOut, n) = uint32(i), uint32(j)
		n, i, j = n+bit(x == y), i+bit(x <= y), j+bit(y <= x)
	}
	return i, j, n
}

// search looks keys up in l from a position on.
func (m *Meeting) search(l *List, from uint32, keys, values []uint32) {
	names, places := m.Names[m.Found:], m.Values[m.Found:]
	n := search(m.Keys[l.Start:][from:l.Len], keys, from, 0, names, places)
	for i := range n {
		names[i], places[i] = l.name(names[i]), values[places[i]]
	}
	m.Found += n
}
