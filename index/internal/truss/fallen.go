package truss

import "math"

// An edge that falls keeps its level in the place of its support, as
// fallenBase(level) plus its triangles that are left. There are at most level
// of these, so removing them does not disturb it. Low levels are evenly spaced,
// to be read back quickly. The others take only the room that they need, and
// so fit, since a k-truss has k(k-1)/2 edges.
const (
	fallenBit = 1 << 31
	lowLevels = 1 << 9
	lowExcess = lowLevels*lowLevels - lowLevels*(lowLevels+1)/2
)

func fallenBase(level uint32) uint32 {
	if level < lowLevels {
		return fallenBit + level*lowLevels
	}
	return fallenBit + lowExcess + uint32(uint64(level)*uint64(level+1)/2)
}

// trussnessOf reads the place of an edge's support. It gives 2 if the edge has not fallen.
func trussnessOf(word uint32) uint16 {
	word = word % fallenBit & -(word / fallenBit)
	if word < lowLevels*lowLevels {
		return uint16(word/lowLevels + 2)
	}
	return uint16(int(math.Sqrt(float64(8*int64(word-lowExcess)+1))+3) >> 1)
}
