package kernel

import "slices"

// Sift copies to outKeys the keys whose numbers the set lacks, and those
// numbers to outNumbers, and returns how many there are. The last keys have the
// given numbers; those before them count up from first. It pads outKeys with
// [NoKey]. The inputs need a capacity of [Slack] more, the outputs room for as many.
func (s Set) Sift(keys []uint32, first uint32, numbers, outKeys, outNumbers []uint32) int {
	room := len(keys) + Slack
	_, _, _, _ = keys[:room], numbers[:len(numbers)+Slack], outKeys[:room], outNumbers[:room]
	if useAVX2 {
		return siftAVX2(&s[0], data(keys), len(keys)-len(numbers), first, data(numbers), len(numbers), &outKeys[0], &outNumbers[0])
	}
	return siftPortable(s, keys, first, numbers, outKeys, outNumbers)
}

func siftPortable(s Set, keys []uint32, first uint32, numbers, outKeys, outNumbers []uint32) int {
	n, counted := 0, len(keys)-len(numbers)
	for _, key := range keys[:counted] {
		*at(outKeys, n), *at(outNumbers, n) = key, first
		n += int(s.Lacks(first))
		first++
	}
	for i, key := range keys[counted:][:len(numbers)] {
		*at(outKeys, n), *at(outNumbers, n) = key, numbers[i]
		n += int(s.Lacks(numbers[i]))
	}
	Pad(outKeys[:n])
	return n
}

// Pad fills the [Slack] after keys with [NoKey].
func Pad(keys []uint32) { *(*[Slack]uint32)(keys[len(keys) : len(keys)+Slack]) = noKeys }

var noKeys = [Slack]uint32(slices.Repeat([]uint32{NoKey}, Slack))
