package query

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
)

// ErrBadRequest matches, by [errors.Is], every error that is the request's
// fault: a value out of range, or settings that make no sense together.
var ErrBadRequest = errors.New("bad request")

// ErrNotExact matches, by [errors.Is], the error of a request that needs an
// exact answer where the index has none. The message says what is missing.
var ErrNotExact = errors.New("no exact answer")

// Connectivity says what holds a community together.
type Connectivity string

// The connectivities.
const (
	// Edge makes each connected component of the k-truss a class.
	Edge Connectivity = "edge"
	// Triangle links edges only through triangles of the k-truss. Its classes
	// are tighter, and may share nodes.
	Triangle Connectivity = "triangle"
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

// Request is one query. Only Nodes is needed: every other field's zero value
// asks for the default. Where 0 is a setting of its own the field is a
// pointer, as in Iterations: new(0).
type Request struct {
	// Nodes holds the id or display name of each query node. An id wins over a
	// name. Several nodes are one group query.
	Nodes []string
	// Connectivity is Edge by default, and Triangle under the method TCP.
	Connectivity Connectivity
	// Method is Auto by default.
	Method Method

	// N is the number of key-members that a walk returns. By default the walk
	// chooses it.
	N int
	// Hops is how far from the query the rw-* walks reach: 2 by default.
	Hops int
	// Iterations is the number of steps of the rw-* walks: 150 by default, and
	// 0 for the converged walk.
	Iterations *int
	// Alpha is the strength of the skew correction in RWSkew, RWTB and RWTBRF:
	// 1 by default, and 0 for none.
	Alpha *float64
	// Refine is the number of RWTBRF's refinement rounds: 2 by default.
	Refine *int

	// Community asks for [Result.Community]. A walk finds none, so under Auto
	// a fallback leaves it out.
	Community bool
	// Explain asks for [Result.Explanation].
	Explain bool
	// Subgraph asks for [Result.Subgraph].
	Subgraph bool
}

// Validate checks every field but Nodes, so that the settings of a batch can be
// checked before its first query. Its error matches [ErrBadRequest].
func (r Request) Validate() error {
	method := r.method()
	switch {
	case !slices.Contains(methods, method):
		return badRequest("unknown method %q: use %s", method, either(methods))
	case r.Connectivity != "" && r.Connectivity != Edge && r.Connectivity != Triangle:
		return badRequest("unknown connectivity %q: use edge or triangle", r.Connectivity)
	case method == TCP && r.Connectivity == Edge:
		return badRequest("method tcp follows triangles, so it cannot use connectivity edge")
	case slices.Contains(paperWalks, method) && r.Connectivity == Triangle:
		return badRequest("method %s follows edges, so it cannot use connectivity triangle", method)
	case method.Walks() && r.Community:
		return badRequest("method %s finds key-members only, so it cannot list the community", method)
	}
	return r.validateWalk(method)
}

func (r Request) validateWalk(method Method) error {
	switch {
	case r.N < 0:
		return badRequest("n must be at least 1, not %d", r.N)
	case r.Hops < 0:
		return badRequest("hops must be at least 1, not %d", r.Hops)
	case r.Iterations != nil && *r.Iterations < 0:
		return badRequest("iterations must be at least 0, not %d", *r.Iterations)
	case r.Alpha != nil && (math.IsNaN(*r.Alpha) || *r.Alpha < 0 || *r.Alpha > 2):
		return badRequest("alpha must be from 0 to 2, not %v", *r.Alpha)
	case r.Refine != nil && *r.Refine < 0:
		return badRequest("refine must be at least 0, not %d", *r.Refine)
	}
	for _, setting := range []struct {
		name   string
		given  bool
		usedBy []Method
	}{
		{"n", r.N != 0, walks},
		{"hops", r.Hops != 0, paperWalks},
		{"iterations", r.Iterations != nil, paperWalks},
		{"alpha", r.Alpha != nil, []Method{RWSkew, RWTB, RWTBRF}},
		{"refine", r.Refine != nil, []Method{RWTBRF}},
	} {
		if setting.given && !slices.Contains(setting.usedBy, method) {
			return badRequest("%s has no effect on method %s: it is for %s", setting.name, method, either(setting.usedBy))
		}
	}
	return nil
}

func (r Request) method() Method {
	if r.Method == "" {
		return Auto
	}
	return r.Method
}

func (r Request) connectivity() Connectivity {
	if r.Connectivity == Triangle || r.Method == TCP {
		return Triangle
	}
	return Edge
}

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

// requestError is ErrBadRequest with a message of its own.
type requestError string

func (e requestError) Error() string      { return string(e) }
func (requestError) Is(target error) bool { return target == ErrBadRequest }

func badRequest(format string, args ...any) error {
	return requestError(fmt.Sprintf(format, args...))
}
