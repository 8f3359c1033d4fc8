package kernel

import "math"

// Marks is a table that holds a few keys without collisions, and finds a key's
// place among them with one load. Its length is a power of two. A key lies at
// its low bits, and there has its place in their stead.
type Marks []uint32

// unmarked fills the unused elements of Marks. No key has its top bit.
const unmarked = math.MaxUint32

// Reset empties the table.
func (t Marks) Reset() {
	for i := range t {
		t[i] = unmarked
	}
}

// Set fills an empty table with keys. If two collide, it leaves the table
// empty and returns false.
func (t Marks) Set(keys []uint32) bool {
	low := uint32(len(t) - 1)
	for place, key := range keys {
		if t[key&low] != unmarked {
			t.Unset(keys[:place])
			return false
		}
		t[key&low] = key&^low | uint32(place)
	}
	return true
}

// Unset takes keys out of the table.
func (t Marks) Unset(keys []uint32) {
	for _, key := range keys {
		t[key&uint32(len(t)-1)] = unmarked
	}
}

// Run is rising keys of an array, whose names count up from First.
type Run struct{ Start, First uint32 }

// Tally is a name and a count.
type Tally struct{ Name, Count uint32 }

// RunsAhead is how many runs before its turn [Marks.Find] prefetches one.
const RunsAhead = 12

// Find reads each run up to the key last, which it holds, and which is larger
// than any marked key. It stores the name and the place of each marked key on
// the way, and returns their number. For each run it stores a tally: last's
// name, and the keys found. There is a run at least. keys needs a capacity of
// [Slack] more, runs of [RunsAhead] more, and the outputs room for the results plus Slack.
func (t Marks) Find(keys []uint32, runs []Run, last uint32, tallies []Tally, names, places []uint32) int {
	_, _ = keys[:len(keys)+Slack], runs[:len(runs)+RunsAhead]
	return findMarks(t, keys, runs, last, tallies[:len(runs)], names, places)
}

func findMarksPortable(t Marks, keys []uint32, runs []Run, last uint32, tallies []Tally, names, places []uint32) int {
	n, low := 0, uint32(len(t)-1)
	for r, run := range runs {
		before, name := n, run.First
		for _, key := range keys[run.Start:] {
			if key == last {
				break
			}
			mark := t[key&low]
			names[n], places[n] = name, mark&low
			n += bit(mark^key <= low)
			name++
		}
		tallies[r] = Tally{name, uint32(n - before)}
	}
	return n
}
