package kernel

// Keep copies to out the values whose positions are in the set, and returns
// their number. out may start where values does; if not, it needs room for
// the results plus [Slack].
func (s Set) Keep(values, out []uint32) int {
	n, whole := 0, 0
	if s = s[:SetLen(len(values))]; useAVX2 && len(values) >= 8 {
		whole = len(values) &^ 7
		n = keepAVX2(&s[0], &values[0], whole, &out[0])
	}
	return n + keepPortable(s, whole, values, out[n:])
}

func keepPortable(s Set, from int, values, out []uint32) int {
	n := 0
	for i := from; i < len(values); i++ {
		out[n] = values[i]
		n += int(1 - s.Lacks(uint32(i)))
	}
	return n
}
