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
	if i < l.Split {
		return i + l.Before
	}
	return i + l.After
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
	if at, next := meet(m, l, keys, values); next < len(keys) && at < l.Len {
		m.search(l, at, keys[next:], values[next:])
	}
}

// meetPortable probes the row, then merges. It returns how far it got in each.
func meetPortable(m *Meeting, l *List, keys, values []uint32) (at uint32, next int) {
	row, n := m.Rows[l.Row:][:l.RowLen+1], m.Found
	for ; next < len(keys) && keys[next]/RowKeys < l.RowLen; next++ {
		cell := row[keys[next]/RowKeys]
		upTo := cell << (31 - keys[next]%RowKeys) // the key's own bit is now the top one
		m.Names[n], m.Values[n] = l.name(cell>>RowKeys+uint32(bits.OnesCount32(upTo))-1), values[next]
		n += int(upTo >> 31)
	}
	at = row[l.RowLen] >> RowKeys
	// Without vectors, a step of a merge costs as much as one of a search.
	list := m.Keys[l.Start:][:min(int(l.Len), int(at)+4*(len(keys)-next))]
	for int(at) < len(list) && next < len(keys) {
		x, y := list[at], keys[next]
		m.Names[n], m.Values[n] = l.name(at), values[next]
		n += bit(x == y)
		at += uint32(bit(x <= y))
		next += bit(y <= x)
	}
	m.Found = n
	return at, next
}

// search looks keys up in l from position at on.
func (m *Meeting) search(l *List, at uint32, keys, values []uint32) {
	names, places := m.Names[m.Found:], m.Values[m.Found:]
	n := search(m.Keys[l.Start:][at:l.Len], keys, at, 0, names, places)
	for i := range n {
		names[i], places[i] = l.name(names[i]), values[places[i]]
	}
	m.Found += n
}
