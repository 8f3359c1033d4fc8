//go:build !purego

package kernel

const hasNEON = true

//go:noescape
func atMostNEON(values *[Block]uint32, limit uint32) uint64

//go:noescape
func commonBitsNEON(a, b *uint64, lines int) int

//go:noescape
func sortFewNEON(keys *uint32, n int, out *uint32)
