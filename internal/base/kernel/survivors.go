package kernel

// Indirect marks a name that is not a number itself, but a position in a table of numbers.
const Indirect = 1 << 31

// Spliced is the set of Low's members below Cut and High's from there on.
type Spliced struct {
	Low, High Set
	Cut       uint32
}

// Survivors copies to out the number behind each name, and the name's value,
// wherever the set lacks that number. It returns how many elements that makes.
// An [Indirect] name is looked up in table, which is not empty. out needs room for both inputs.
func (s *Spliced) Survivors(names, values, table, out []uint32) int {
	if values, out = values[:len(names)], out[:2*len(names)]; useAVX2 && len(names) > 0 {
		return survivorsAMD64(&s.Low[0], &s.High[0], s.Cut, &names[0], &values[0], len(names), &table[0], &out[0])
	}
	return survivorsPortable(s, names, values, table, out)
}

func survivorsPortable(s *Spliced, names, values, table, out []uint32) int {
	for i, name := range names { // two loops, so that the misses of the first overlap
		indirect := -(name / Indirect)
		out[2*i] = table[name%Indirect&indirect]&indirect | name&^indirect
	}
	n, sets, cut := 0, [2]Set{s.Low, s.High}, s.Cut
	for i, value := range values {
		number := *at(out, 2*i)
		*at(out, n), *at(out, n+1) = number, value
		n += 2 * int(sets[bit(number >= cut)&1].Lacks(number))
	}
	return n
}
