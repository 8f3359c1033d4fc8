// Package attributes tests nodes by their stored attributes, and finds what nodes have in common.
package attributes

import (
	"errors"
	"fmt"
	"slices"
	"sort"
	"strconv"
	"strings"

	"github.com/cks-graph/cks/internal/base/condition"
	"github.com/cks-graph/cks/query/internal/nodes"
	"github.com/cks-graph/cks/store"
)

// Remedy says how an index gets attributes.
const Remedy = "add them with cks-index update INDEX --nodes FILE"

// List words what attributes an index has.
func List(info *store.Info) string {
	if len(info.Attributes) == 0 {
		return "no attributes"
	}
	var names []string
	for _, a := range info.Attributes {
		names = append(names, strconv.Quote(a.Name))
	}
	return "the attributes " + strings.Join(names, ", ")
}

// Matcher tests nodes. An attribute's values are stored in order, so each condition
// is a range of places, and a node's text is never read. The nil Matcher accepts all.
type Matcher []test

type test struct {
	condition.Test
	ranges []places // of each condition
}

// places is those from lo up to hi, or with outside all the others.
type places struct {
	lo, hi  uint32
	outside bool
}

// Match returns the matcher of some conditions, and a note for each that no node meets,
// or that cannot be held against some value.
func Match(v *store.View, info *store.Info, texts []string) (m Matcher, notes []string, err error) {
	conditions, err := condition.ParseAll(slices.Sorted(slices.Values(texts)))
	if err != nil {
		return nil, nil, err
	}
	tests, err := condition.Bind(conditions, func(name string) (int, error) { return Find(info, name) })
	for _, t := range tests {
		a := attribute{v, t.Column, &info.Attributes[t.Column]}
		bound := test{Test: t}
		for _, c := range t.Conditions {
			r, ofKind := a.rangeOf(c)
			if c.Op.Orders() && ofKind.lo == ofKind.hi {
				return nil, nil, fmt.Errorf("the condition %.80q needs a %s, and the values of %q are %s", c, c.Value.Kind, a.Name, a.someValues())
			} else if r.lo == r.hi {
				notes = append(notes, fmt.Sprintf("no node has %s: the values are %s", positive(c), a.someValues()))
			}
			if other := a.firstOutside(ofKind); c.Op.Orders() && other != "" {
				notes = append(notes, fmt.Sprintf("%s leaves out the nodes whose value is no %s, such as %.40q", c, c.Value.Kind, other))
			}
			bound.ranges = append(bound.ranges, r)
		}
		m = append(m, bound)
	}
	return m, notes, err
}

func positive(c condition.Condition) string {
	if c.Op == condition.Unequal {
		c.Op = condition.Equal
	}
	return c.String()
}

// Find returns the place of an attribute. It takes a name in any letter case, unless some attribute has exactly that one.
func Find(info *store.Info, name string) (int, error) {
	for _, same := range []func(a, b string) bool{func(a, b string) bool { return a == b }, strings.EqualFold} {
		if i := slices.IndexFunc(info.Attributes, func(a store.AttributeInfo) bool { return same(a.Name, name) }); i >= 0 {
			return i, nil
		}
	}
	text := fmt.Sprintf("unknown attribute %.80q: the index has %s", name, List(info))
	if len(info.Attributes) == 0 {
		text += "; " + Remedy
	}
	return 0, errors.New(text)
}

// attribute is one of an open index's.
type attribute struct {
	view   *store.View
	number int
	*store.AttributeInfo
}

// first returns the first place whose value passes a test, which all later ones must.
func (a attribute) first(passes func(condition.Value) bool) uint32 {
	return uint32(sort.Search(a.Distinct+1, func(place int) bool { return passes(condition.Read(a.view.ValueAt(a.number, uint32(place)))) }))
}

// rangeOf also returns the places of the values that are of the condition's kind.
func (a attribute) rangeOf(c condition.Condition) (r, ofKind places) {
	equal := a.first(func(v condition.Value) bool { return condition.Compare(v, c.Value) >= 0 })
	above := a.first(func(v condition.Value) bool { return condition.Compare(v, c.Value) > 0 })
	start := a.first(func(v condition.Value) bool { return v.Kind >= c.Value.Kind })
	end := a.first(func(v condition.Value) bool { return v.Kind > c.Value.Kind })
	switch c.Op {
	case condition.Equal, condition.Unequal:
		r = places{equal, above, c.Op == condition.Unequal}
	case condition.Below:
		r = places{lo: start, hi: equal}
	case condition.AtMost:
		r = places{lo: start, hi: above}
	case condition.Above:
		r = places{lo: above, hi: end}
	default:
		r = places{lo: equal, hi: end}
	}
	return r, places{lo: start, hi: end}
}

// firstOutside returns the first value that is not in a range, or "".
func (a attribute) firstOutside(r places) string {
	switch {
	case r.lo > 1:
		return a.view.ValueAt(a.number, 1)
	case int(r.hi) <= a.Distinct:
		return a.view.ValueAt(a.number, r.hi)
	}
	return ""
}

func (a attribute) someValues() string {
	const most = 12
	if a.IsNumber() && a.Distinct > most {
		return "from " + a.Min + " to " + a.Max
	}
	var values []string
	for place := 1; place <= min(a.Distinct, most); place++ {
		values = append(values, fmt.Sprintf("%.40q", a.view.ValueAt(a.number, uint32(place))))
	}
	if a.Distinct > most {
		values = append(values, fmt.Sprintf("and %d more", a.Distinct-most))
	}
	return strings.Join(values, ", ")
}

// Accepts reports whether a node meets the conditions.
func (m Matcher) Accepts(g *nodes.Graph, u uint32) bool {
	for i := range m {
		t := &m[i]
		place := g.ValuePlace(t.Column, u)
		if !t.Passes(func(i int) bool { r := t.ranges[i]; return (r.lo <= place && place < r.hi) != r.outside }) {
			return false
		}
	}
	return true
}

// Key is the same for matchers of one index that have the same tests.
func (m Matcher) Key() (key string) {
	for _, t := range m {
		for i, r := range t.ranges {
			key += fmt.Sprint(" where ", t.Column, t.Conditions[i].Op, r.lo, r.hi)
		}
	}
	return key
}
