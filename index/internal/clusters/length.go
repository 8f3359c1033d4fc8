package clusters

import (
	"math"
	"sync"
)

// The map equation is the length of a code for a random walk, in which the nodes of
// each module have short names of their own, and to enter or leave a module costs a
// word. With x log x for h(x), and but for a constant and a factor, it is
//
//	h(the sum of all cuts) + the sum over the modules of h(cut + volume) - 2 h(cut)

// module is the weight of the entries of some nodes, and of those that lead out.
type module struct{ volume, cut int64 }

// length returns the module's own terms.
func (m module) length(t *logs) float64 { return t.h(m.cut+m.volume) - 2*t.h(m.cut) }

// with returns the module once another has joined it, given the weight between them.
func (m module) with(other module, between int64) module {
	return module{m.volume + other.volume, m.cut + other.cut - 2*between}
}

// without undoes with.
func (m module) without(other module, between int64) module {
	return module{m.volume - other.volume, m.cut - other.cut + 2*between}
}

const logBits = 10

// logs holds the binary logarithms of evenly spaced numbers from 1 to 2. To draw a
// line between two of them is several times as quick as math.Log2. It is also
// continuous, so the difference of two near values is right to a part in 2,000.
type logs [1<<logBits + 1]float64

var logTable = sync.OnceValue(func() *logs {
	t := new(logs)
	for i := range t {
		t[i] = math.Log2(1 + float64(i)/(1<<logBits))
	}
	return t
})

func (t *logs) h(n int64) float64 {
	const rest = 52 - logBits
	x := float64(n)
	b := math.Float64bits(x)
	i := b >> rest & (1<<logBits - 1)
	return x * (float64(int64(b>>52)-1023) + t[i] + (t[i+1]-t[i])*float64(int64(b&(1<<rest-1)))*(1.0/(1<<rest)))
}
