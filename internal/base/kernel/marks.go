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
	if tallies = tallies[:len(runs)]; useAVX2 {
		return findMarksAVX2(&t[0], uint32(len(t)-1), data(keys), &runs[0], len(runs), last, &tallies[0], &names[0], &places[0])
	}
	return findMarksPortable(t, keys, runs, last, tallies, names, places)
}

func findMarksPortable(t Marks, keys []uint32, runs []Run, last uint32, tallies []Tally, names, places []uint32) int {
	n := 0
	for r, run := range runs {
		Prefetch(&keys[:cap(keys)][runs[:cap(runs)][r+RunsAhead].Start], 2*Slack)
		name, found := t.findInRun(keys[run.Start:], run.First, last, names[n:], places[n:])
		tallies[r], n = Tally{name, uint32(found)}, n+found
	}
	return n
}

// findInRun is a function of its own so that its variables stay in registers.
//
//go:noinline
func (t Marks) findInRun(keys []uint32, name, last uint32, names, places []uint32) (lastName uint32, n int) {
	low := len(t) - 1
	_ = t[low]
	for _, key := range keys {
		if key == last {
			break
		}
		mark := t[int(key)&low] ^ key&^uint32(low)
		*at(names, n), *at(places, n) = name, mark
		n += bit(int(mark) <= low)
		name++
	}
	return name, n
}
