//go:build !amd64

package kernel

import "unsafe"

func widest() instructionSet { return portable }

func merge(keys []uint32, a, b Span, aShift, bShift uint32, aOut, bOut []uint32) int {
	return mergePortable(keys, a, b, aShift, bShift, aOut, bOut)
}

func selectShard(values []uint32, first, span uint32, out []uint32) int {
	return selectPortable(values, first, span, out)
}

func atMost(values *[Block]uint32, limit uint32) uint64 { return atMostPortable(values, limit) }

func commonBits(a, b []uint64) int { return commonBitsPortable(a, b) }

func prefetch(unsafe.Pointer, uintptr) {}

func meet(m *Meeting, l *List, keys, values []uint32) (at uint32, next int) {
	return meetPortable(m, l, keys, values)
}

func findMarks(t Marks, keys []uint32, runs []Run, last uint32, tallies []Tally, names, places []uint32) int {
	return findMarksPortable(t, keys, runs, last, tallies, names, places)
}

func sift(s Set, keys []uint32, first uint32, numbers, outKeys, outNumbers []uint32) int {
	return siftPortable(s, keys, first, numbers, outKeys, outNumbers)
}

func survivors(s Set, names, values, table, out []uint32) int {
	return survivorsPortable(s, names, values, table, out)
}

func keep(s Set, values, out []uint32) int { return keepPortable(s, values, out) }

func below(table, positions []uint32, limit uint32, out []uint32) int {
	return belowPortable(table, positions, limit, out)
}

func sortFew(keys, out []uint32) { sortFewPortable(keys, out) }

func renumber(s Set, before, values []uint32, held Set) { renumberPortable(s, before, values, held) }
