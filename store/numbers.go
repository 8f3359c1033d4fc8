package store

import "github.com/cks-graph/cks/store/internal/column"

// IDNumbers returns every id, in order, if the index holds them as numbers, as
// [github.com/cks-graph/cks/index/graph.IDs.Numbers] does. Otherwise it returns nil.
func (v *View) IDNumbers() []int64 {
	const batch = 4096
	if v.ids != nil || v.numbers.Len == 0 {
		return nil
	}
	numbers, values := make([]int64, 0, v.numbers.Len), make([]uint64, 0, batch)
	for lo := uint64(0); lo < v.numbers.Len; lo += batch {
		for _, value := range column.Append(values, &v.numbers, lo, min(lo+batch, v.numbers.Len)) {
			numbers = append(numbers, int64(value^signBit))
		}
	}
	return numbers
}
