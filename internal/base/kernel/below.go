package kernel

// Below copies to out the elements of table at the positions, as far as they
// are below limit, and returns their number. Elements and positions are below
// 1<<31. out needs room for the results plus [Slack].
func Below(table, positions []uint32, limit uint32, out []uint32) int {
	if useAVX2 && len(positions) > 0 {
		return belowAVX2(&table[0], &positions[0], len(positions), limit, &out[0])
	}
	return belowPortable(table, positions, limit, out)
}

func belowPortable(table, positions []uint32, limit uint32, out []uint32) int {
	n := 0
	for _, position := range positions {
		element := table[position]
		out[n] = element
		n += bit(element < limit)
	}
	return n
}
