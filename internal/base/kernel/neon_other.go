//go:build !arm64 || purego

package kernel

const hasNEON = false

// These are never called.

func atMostNEON(*[Block]uint32, uint32) uint64 { return 0 }
func commonBitsNEON(*uint64, *uint64, int) int { return 0 }
func sortFewNEON(*uint32, int, *uint32)        {}
