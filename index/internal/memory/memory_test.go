package memory

import (
	"slices"
	"testing"
)

func TestReleaseLeavesNeighboursAlone(t *testing.T) {
	const part = hugePage/2 + 1001
	whole := Make[uint32](3 * part)
	for i := range whole {
		whole[i] = 1
	}
	Release(whole[part : 2*part : 2*part])
	if slices.Contains(whole[:part], 0) || slices.Contains(whole[2*part:], 0) {
		t.Error("an element outside the released slice was lost")
	}
}

func TestArraysAreZeroedAndApart(t *testing.T) {
	var arrays [][]uint16
	for n := 1; n < 2*ownPages; n += 1 + n/3 {
		s := Make[uint16](n)
		if len(s) != n || slices.Max(s[:cap(s)]) != 0 {
			t.Fatalf("asked for %d zeros, got %d elements up to %d", n, len(s), slices.Max(s[:cap(s)]))
		}
		s = s[:cap(s)]
		arrays = append(arrays, s)
		for i := range s {
			s[i] = uint16(len(arrays))
		}
	}
	for i, s := range arrays {
		if slices.Min(s) != uint16(i+1) || slices.Max(s) != uint16(i+1) {
			t.Fatalf("array %d was overwritten", i)
		}
	}
}
