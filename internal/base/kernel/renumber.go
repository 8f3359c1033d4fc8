package kernel

import "math/bits"

// Renumber replaces each value by the number of the set's members below it, given
// that number for the start of each word of the set. It fills held, from its first
// word on, with the positions of the values that were members.
func Renumber(s Set, before, values []uint32, held Set) {
	whole := 0
	if before, held = before[:len(s)], held[:(len(values)+31)/32]; useAVX2 && len(values) >= 32 {
		whole = len(values) &^ 31
		renumberAVX2(&s[0], &before[0], &values[0], whole, &held[0])
	}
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
