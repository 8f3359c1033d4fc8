package server

import (
	"cmp"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/cks-graph/cks/internal/base/option"
	"github.com/cks-graph/cks/query"
	"github.com/cks-graph/cks/query/render"
)

// The parameters of each route.
var (
	searchParameters    = option.OfferedIn(option.URL)
	communityParameters = append(option.OfferedIn(option.Pages),
		&option.Option{Name: "after", Kind: option.Text, Help: "The `next` of the page before."},
		&option.Option{Name: "limit", Kind: option.Integer, Least: 1, Most: 10_000, Default: "1000", Help: "The most members on a page."})
	nodesParameters = []*option.Option{
		{Name: "prefix", Kind: option.Text, Help: "The start of an id or a name, or of any word in them, in any letter case and with or without accents."},
		{Name: "limit", Kind: option.Integer, Least: 1, Most: 100, Default: "10", Help: "The most nodes to return."},
	}
	attributeParameters = []*option.Option{{Name: "name", Kind: option.Text, Help: "The attribute's name."}}
)

var (
	requestFields = option.FieldsOf[query.Request]()
	outputFields  = option.FieldsOf[render.Options]()
	maxGroup      = option.Named("node").Served
)

// parse reads the query string, and makes the request and the output from it. A
// parameter that is not allowed, or has two values, is an error: ignoring it would
// answer another question than the one asked.
func (x *exchange) parse(allowed []*option.Option) error {
	var given uint64
	for pair := range strings.SplitSeq(x.http.URL.RawQuery, "&") {
		rawName, rawValue, _ := strings.Cut(pair, "=")
		name, nameErr := url.QueryUnescape(rawName)
		value, valueErr := url.QueryUnescape(rawValue)
		i := slices.IndexFunc(allowed, func(o *option.Option) bool { return o.Name == name })
		switch {
		case pair == "", i >= 0 && name == "limit" && rawValue == "":
			continue
		case nameErr != nil || valueErr != nil:
			return badRequest("bad percent-encoding in %q", pair)
		case i < 0:
			return badRequest("unknown parameter %q: this route takes %s", name, strings.Join(namesOf(allowed), ", "))
		}
		before := x.settings.Get(name)
		if err := x.settings.Set(allowed[i], value, true); err != nil {
			return badRequest("%v", err)
		} else if given&(1<<i) != 0 && x.settings.Get(name) != before {
			return badRequest("parameter %s is given twice, with different values", name)
		}
		given |= 1 << i
	}
	x.output.Format = render.JSON
	requestFields.Write(&x.request, x.settings)
	outputFields.Write(&x.output, x.settings)
	if len(x.request.Nodes) > 0 {
		if err := checkGroup(x.request.Nodes); err != nil {
			return err
		}
	}
	if _, err := x.settings.Check(); err != nil {
		return badRequest("%v", err)
	}
	return nil
}

// parseQuery is parse for a route that needs something to answer.
func (x *exchange) parseQuery(allowed []*option.Option) error {
	err := x.parse(allowed)
	if err == nil && !x.hasQuery() {
		return errNoNode
	}
	return err
}

func (x *exchange) hasQuery() bool {
	return len(x.request.Nodes) > 0 || x.request.Cluster > 0 || x.request.Peak > 0
}

// named returns some rows of the table of options.
func named(names ...string) (options []*option.Option) {
	for _, name := range names {
		options = append(options, option.Named(name))
	}
	return options
}

func namesOf(options []*option.Option) (names []string) {
	for _, o := range options {
		names = append(names, o.Name)
	}
	return names
}

// limit returns the value of a route's last parameter, which is its limit.
func (x *exchange) limit(allowed []*option.Option) int {
	byDefault, _ := strconv.Atoi(allowed[len(allowed)-1].Default)
	return cmp.Or(x.number("limit"), byDefault)
}

// number returns the value of a parameter, or 0.
func (x *exchange) number(name string) int {
	n, _ := strconv.Atoi(x.settings.Get(name)) // parse has checked it
	return n
}

var errNoNode = badRequest("no node is given")

func checkGroup(nodes []string) error {
	switch {
	case len(nodes) == 0:
		return errNoNode
	case len(nodes) > maxGroup:
		return badRequest("a group of %d nodes is over the limit of %d", len(nodes), maxGroup)
	case slices.Contains(nodes, ""):
		return badRequest("a node is empty")
	}
	return nil
}
