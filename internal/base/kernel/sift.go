package kernel

import (
	"math/bits"
	"slices"
)

// Indirect marks a name that is not a number itself, but a position in a table of numbers.
const Indirect = 1 << 31

// Sift copies to outKeys the keys whose numbers the set lacks, and those
// numbers to outNumbers, and returns how many there are. The last keys have the
// given numbers; those before them count up from first. It pads outKeys with
// [NoKey]. The inputs need a capacity of [Slack] more, the outputs room for as many.
func (s Set) Sift(keys []uint32, first uint32, numbers, outKeys, outNumbers []uint32) int {
	room := len(keys) + Slack
	_, _, _, _ = keys[:room], numbers[:len(numbers)+Slack], outKeys[:room], outNumbers[:room]
	return sift(s, keys, first, numbers, outKeys, outNumbers)
}

func siftPortable(s Set, keys []uint32, first uint32, numbers, outKeys, outNumbers []uint32) int {
	n, counted := 0, len(keys)-len(numbers)
	for i, key := range keys {
		number := first + uint32(i)
		if i >= counted {
			number = numbers[i-counted]
		}
		outKeys[n], outNumbers[n] = key, number
		n += int(s.Lacks(number))
	}
	for i := range Slack {
		outKeys[n+i] = NoKey
	}
	return n
}

// Survivors copies to out the number behind each name, and the name's value,
// wherever the set lacks that number, in no particular order. It returns how
// many elements that makes. An [Indirect] name is looked up in table, which
// is not empty. out needs room for both inputs.
func (s Set) Survivors(names, values, table, out []uint32) int {
	return survivors(s, names, values[:len(names)], table, out[:2*len(names)])
}

func survivorsPortable(s Set, names, values, table, out []uint32) int {
	n := 0
	for i, name := range names {
		if name >= Indirect {
			name = table[name-Indirect]
		}
		out[n+1], out[n] = values[i], name
		n += 2 * int(s.Lacks(name))
	}
	return n
}

// Keep copies to out the values whose positions are in the set, and returns
// their number. out may start where values does; if not, it needs room for
// the results plus [Slack].
func (s Set) Keep(values, out []uint32) int {
	whole := len(values) &^ 7
	n := keep(s[:SetLen(len(values))], values[:whole], out)
	for i := whole; i < len(values); i++ {
		out[n] = values[i]
		n += int(1 - s.Lacks(uint32(i)))
	}
	return n
}

func keepPortable(s Set, values, out []uint32) int {
	n := 0
	for i, v := range values {
		out[n] = v
		n += int(1 - s.Lacks(uint32(i)))
	}
	return n
}

// Below copies to out the elements of table at the positions, as far as they
// are below limit, and returns their number. Elements and positions are below
// 1<<31. out needs room for the results plus [Slack].
func Below(table, positions []uint32, limit uint32, out []uint32) int {
	return below(table, positions, limit, out)
}

func belowPortable(table, positions []uint32, limit uint32, out []uint32) int {
	n := 0
	for _, at := range positions {
		out[n] = table[at]
		n += bit(table[at] < limit)
	}
	return n
}

// FewKeys is the most keys that [SortFew] sorts without the library's help.
const FewKeys = 256

// SortFew stores distinct keys in out, in rising order. keys needs a capacity of [Slack] more.
func SortFew(keys, out []uint32) {
	_ = keys[:len(keys)+Slack]
	sortFew(keys, out[:len(keys)])
}

func sortFewPortable(keys, out []uint32) {
	copy(out, keys)
	slices.Sort(out)
}

// Renumber replaces each value by the number of the set's members below it, given
// that number for the start of each word of the set. It fills held, from its first
// word on, with the positions of the values that were members.
func Renumber(s Set, before, values []uint32, held Set) {
	whole := len(values) &^ 31
	renumber(s, before[:len(s)], values[:whole], held[:whole/32])
	renumberPortable(s, before, values[whole:], held[whole/32:])
}

func renumberPortable(s Set, before, values []uint32, held Set) {
	for w := 0; 32*w < len(values); w++ {
		word, part := uint32(0), values[32*w:min(32*w+32, len(values))]
		for i, v := range part {
			word |= s[v/32] >> (v % 32) & 1 << (i % 32)
			part[i] = before[v/32] + uint32(bits.OnesCount32(s[v/32]&(1<<(v%32)-1)))
		}
		held[w] = word
	}
}
