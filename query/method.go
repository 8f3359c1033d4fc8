package query

import (
	"slices"
	"strings"
)

// Method says how an answer is found.
type Method string

// The methods.
const (
	// Auto is Exact where the index can answer exactly, and otherwise Walk.
	Auto Method = "auto"
	// Exact looks the answer up in the class tree, and never falls back.
	Exact Method = "exact"
	// TCP traverses the stored forests (Huang et al., SIGMOD 2014). It implies
	// Triangle, and gives the same answers as Exact.
	TCP Method = "tcp"
	// Walk is the bound-guided walk.
	Walk Method = "walk"
	// RWB is the basic random walk of Wang et al., weighted by support.
	RWB Method = "rw-b"
	// RWAS is RWB weighted also by each node's mean support.
	RWAS Method = "rw-as"
	// RWSkew is RWAS with the mean corrected for skewness.
	RWSkew Method = "rw-skew"
	// RWTB is RWSkew with trussness bounds.
	RWTB Method = "rw-tb"
	// RWTBRF is RWTB followed by rounds of refinement.
	RWTBRF Method = "rw-tb-rf"
)

var (
	paperWalks = []Method{RWB, RWAS, RWSkew, RWTB, RWTBRF}
	walks      = append([]Method{Walk}, paperWalks...)
	methods    = append([]Method{Auto, Exact, TCP}, walks...)
)

// Walks reports whether m always answers by walking.
func (m Method) Walks() bool { return slices.Contains(walks, m) }

// either lists methods as "a, b or c".
func either(list []Method) string {
	var b strings.Builder
	for i, m := range list {
		switch {
		case i == 0:
		case i == len(list)-1:
			b.WriteString(" or ")
		default:
			b.WriteString(", ")
		}
		b.WriteString(string(m))
	}
	return b.String()
}
