package query

import (
	"math"
	"slices"
)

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
	if err := r.validateScope(method); err != nil {
		return err
	}
	if err := r.validateLevels(method); err != nil {
		return err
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

// validateScope checks the settings that choose nodes.
func (r Request) validateScope(method Method) error {
	switch {
	case r.Scope != "" && r.Scope != WholeGraph && r.Scope != Ego && r.Scope != Circle:
		return badRequest("unknown scope %q: use graph, ego or circle", r.Scope)
	case r.MaxSize < 0:
		return badRequest("max-size must be at least 1, not %d", r.MaxSize)
	case r.MaxSize > 0 && r.Scope != Circle:
		return badRequest("max-size caps a circle, so it needs scope circle")
	case r.scoped() && method.Walks():
		return badRequest("method %s walks the whole graph, so it cannot take a scope: use auto, exact or tcp, which solve a scope exactly", method)
	}
	return nil
}

// validateLevels checks the settings that only an exact answer can honour.
func (r Request) validateLevels(method Method) error {
	switch setting := r.needsExact(); {
	case r.K < 0 || r.K == 1:
		return badRequest("k must be at least 2, not %d", r.K)
	case r.K == 2 && r.connectivity() == Triangle:
		return badRequest("k must be at least 3 under connectivity triangle, since a 2-truss need have no triangle")
	case setting != "" && method.Walks():
		return badRequest("method %s cannot give %s; use auto, exact or tcp", method, setting)
	}
	return nil
}

// needsExact names a setting that a walk cannot honour, and says why, or returns "".
func (r Request) needsExact() string {
	switch {
	case r.K != 0:
		return "k: a walk seeks the highest level only"
	case r.Levels:
		return "levels: a walk seeks the highest level only"
	case r.Rank:
		return "rank: a walk orders its answer by its own scores, not by triangles"
	}
	return ""
}
