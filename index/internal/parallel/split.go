package parallel

import "sort"

// Split cuts the items 0..len(offsets)-2 into ranges of about equal weight,
// where item i weighs offsets[i+1]-offsets[i], plus one. Range p is
// [bounds[p], bounds[p+1]), and may be empty.
func Split(offsets []uint32, parts int) (bounds []int) {
	n := len(offsets) - 1
	total := int(offsets[n]) + n
	bounds = make([]int, parts+1)
	for p := range bounds {
		bounds[p] = sort.Search(n, func(i int) bool { return int(offsets[i])+i >= total*p/parts })
	}
	return bounds
}
