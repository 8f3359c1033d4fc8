package kernel

// Set is a bit for each number below some limit.
type Set []uint32

// SetLen returns the length of a set of the numbers below limit. It is even,
// and leaves room for the kernels to read past the end.
func SetLen(limit int) int { return limit/64*2 + 4 }

// Add puts v in the set.
func (s Set) Add(v uint32) { s[v/32] |= 1 << (v % 32) }

// Lacks returns 1 if v is not in the set, and 0 if it is.
func (s Set) Lacks(v uint32) uint32 { return ^s[v/32] >> (v % 32) & 1 }

// PairsOutside copies to out both a[i] and b[i] wherever the set holds neither,
// in no particular order, and returns how many values that makes. All values
// must be below the set's limit. out needs room for a and b plus [Slack].
func (s Set) PairsOutside(a, b, out []uint32) int {
	return pairsOutside(s, a, b[:len(a)], out[:2*len(a)+Slack])
}

func pairsOutsidePortable(s Set, a, b, out []uint32) int {
	n := 0
	for i, x := range a {
		y := b[i]
		out[n+1], out[n] = y, x
		n += int(s.Lacks(x)&s.Lacks(y)) * 2
	}
	return n
}

// LookUp replaces each position by the element of table there.
func LookUp(positions, table []uint32) { lookUp(positions, table) }

func lookUpPortable(positions, table []uint32) {
	for i, at := range positions {
		positions[i] = table[at]
	}
}
