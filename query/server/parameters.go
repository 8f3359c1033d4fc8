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
		{Name: "prefix", Kind: option.Text, Help: "The start of an id or a name, or of any word in them, in any letter case."},
		{Name: "limit", Kind: option.Integer, Least: 1, Most: 100, Default: "10", Help: "The most nodes to return."},
	}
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

func namesOf(options []*option.Option) (names []string) {
	for _, o := range options {
		names = append(names, o.Name)
	}
	return names
}

// limit returns the value of a route's last parameter, which is its limit.
func (x *exchange) limit(allowed []*option.Option) int {
	n, _ := strconv.Atoi(cmp.Or(x.settings.Get("limit"), allowed[len(allowed)-1].Default)) // parse has checked it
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
