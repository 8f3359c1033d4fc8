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
