package server

import (
	"math"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/cks-graph/cks/query"
	"github.com/cks-graph/cks/query/render"
)

// Limits on parameters. The OpenAPI document states them too, and a test holds
// the two together.
const (
	maxGroup      = 100
	maxN          = 10_000
	maxHops       = 4
	maxIterations = 1000
	maxRefine     = 10
	maxK          = 65_535
	maxCircle     = 10_000
	maxTop        = 1000

	defaultPageSize, maxPageSize       = 1000, 10_000
	defaultSuggestions, maxSuggestions = 10, 100
)

// The parameters of each route.
var (
	searchParameters = []string{
		"node", "top", "scope", "max-size", "k", "levels", "rank", "connectivity", "method", "n",
		"hops", "iterations", "alpha", "refine", "community", "explain", "output", "raw-csv",
	}
	communityParameters = []string{"node", "scope", "max-size", "k", "connectivity", "after", "limit"}
	nodesParameters     = []string{"prefix", "limit"}
)

// parameters is a parsed query string.
type parameters struct {
	request       query.Request
	output        render.Options
	top           int
	within        []string // from the body; nil if there is no list
	after, prefix string
	limit         string // parsed by the route, whose bounds differ
}

// parse reads a query string. A parameter that is not allowed, or is repeated,
// is an error: ignoring it would answer another question than the one asked.
func (p *parameters) parse(rawQuery string, allowed []string) error {
	p.output = render.Options{Format: render.JSON}
	var seen uint32
	for pair := range strings.SplitSeq(rawQuery, "&") {
		if pair == "" {
			continue
		}
		rawName, rawValue, _ := strings.Cut(pair, "=")
		name, nameErr := url.QueryUnescape(rawName)
		value, valueErr := url.QueryUnescape(rawValue)
		i := slices.Index(allowed, name)
		switch {
		case nameErr != nil || valueErr != nil:
			return badRequest("bad percent-encoding in %q", pair)
		case i < 0:
			return badRequest("unknown parameter %q: this route takes %s", name, strings.Join(allowed, ", "))
		case seen&(1<<i) != 0 && name != "node":
			return badRequest("parameter %s is given twice", name)
		}
		seen |= 1 << i
		if err := p.set(name, value); err != nil {
			return err
		}
	}
	if p.within != nil {
		p.request.Within = new(query.NodeSet) // until a costly slot makes it
	}
	if err := p.output.Fit(&p.request); err != nil {
		return badRequest("%v", err)
	}
	if p.top > 0 {
		return p.request.ValidateTop()
	}
	return p.request.Validate()
}

func (p *parameters) set(name, value string) (err error) {
	switch r := &p.request; name {
	case "node":
		r.Nodes = append(r.Nodes, value)
	case "connectivity":
		r.Connectivity = query.Connectivity(value)
	case "method":
		r.Method = query.Method(value)
	case "scope":
		r.Scope = query.Scope(value)
	case "max-size":
		r.MaxSize, err = parseInt(name, value, 1, maxCircle)
	case "k":
		r.K, err = parseInt(name, value, 2, maxK)
	case "levels":
		r.Levels, err = parseBool(name, value)
	case "rank":
		r.Rank, err = parseBool(name, value)
	case "top":
		p.top, err = parseInt(name, value, 1, maxTop)
	case "n":
		r.N, err = parseInt(name, value, 1, maxN)
	case "hops":
		r.Hops, err = parseInt(name, value, 1, maxHops)
	case "iterations":
		r.Iterations = new(int)
		*r.Iterations, err = parseInt(name, value, 0, maxIterations)
	case "refine":
		r.Refine = new(int)
		*r.Refine, err = parseInt(name, value, 0, maxRefine)
	case "alpha":
		r.Alpha = new(float64)
		*r.Alpha, err = parseFloat(name, value)
	case "community":
		r.Community, err = parseBool(name, value)
	case "explain":
		r.Explain, err = parseBool(name, value)
	case "raw-csv":
		p.output.RawCSV, err = parseBool(name, value)
	case "output":
		if p.output.Format, err = render.ParseFormat(value); err != nil {
			err = badRequest("%v", err)
		}
	case "after":
		p.after = value
	case "prefix":
		p.prefix = value
	case "limit":
		p.limit = value
	}
	return err
}

func (p *parameters) parseLimit(standard, most int) (int, error) {
	if p.limit == "" {
		return standard, nil
	}
	return parseInt("limit", p.limit, 1, most)
}

func parseInt(name, value string, least, most int) (int, error) {
	n, err := strconv.Atoi(value)
	if err != nil || n < least || n > most {
		return 0, badRequest("%s must be a whole number from %d to %d, not %q", name, least, most, value)
	}
	return n, nil
}

func parseFloat(name, value string) (float64, error) {
	f, err := strconv.ParseFloat(value, 64)
	if err != nil || math.IsNaN(f) {
		return 0, badRequest("%s must be a number, not %q", name, value)
	}
	return f, nil
}

// parseBool takes a parameter with no value as true, like a flag.
func parseBool(name, value string) (bool, error) {
	if value == "" {
		return true, nil
	}
	b, err := strconv.ParseBool(value)
	if err != nil {
		return false, badRequest("%s must be true or false, not %q", name, value)
	}
	return b, nil
}

func checkGroup(nodes []string) error {
	switch {
	case len(nodes) == 0:
		return badRequest("no node is given")
	case len(nodes) > maxGroup:
		return badRequest("a group of %d nodes is over the limit of %d", len(nodes), maxGroup)
	case slices.Contains(nodes, ""):
		return badRequest("a node is empty")
	}
	return nil
}
