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

// SetBlock sets the [Block] bits from first on, which is a multiple of that.
func (s Set) SetBlock(first int, bits uint64) {
	s[first/32], s[first/32+1] = uint32(bits), uint32(bits>>32)
}
