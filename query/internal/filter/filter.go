// Package filter takes nodes and edges away from the graph before a scope is chosen.
package filter

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/cks-graph/cks/internal/base/decimal"
	"github.com/cks-graph/cks/query/internal/attributes"
	"github.com/cks-graph/cks/query/internal/nodes"
	"github.com/cks-graph/cks/store"
)

// Asked is the filters of a request, as they were given.
type Asked struct {
	MinWeight      *float64
	Where, Without []string
}

// Filter is what a request takes away, whatever its query nodes. The zero value takes nothing.
type Filter struct {
	// Within holds the nodes that may be kept, rising. Nil keeps all.
	Within []uint32
	// Words says all the rest, for a person. Notes tells of the parts that nothing meets.
	Words string
	Notes []string

	without []uint32 // rising
	where   attributes.Matcher
	least   *float64 // in the form of a stored weight
	// key is the same for filters that take the same away, but for Within.
	key string
	// flags holds those of a build that does the same.
	flags []string
}

// Bind finds what the filters name in an index. Its error is the request's fault.
func Bind(ctx context.Context, g *nodes.Graph, info *store.Info, a Asked) (f Filter, err error) {
	var words []string
	if a.MinWeight != nil {
		if err := f.bindWeight(g, info, *a.MinWeight); err != nil {
			return f, err
		}
		words = append(words, "weight "+decimal.Text(*a.MinWeight)+" or more")
	}
	if len(a.Where) > 0 {
		var notes []string
		if f.where, notes, err = attributes.Match(g.View, info, a.Where); err != nil {
			return f, err
		}
		words, f.Notes, f.key = append(words, a.Where...), append(f.Notes, notes...), f.key+f.where.Key()
		f.flags = append(f.flags, "--keep in place of where, on columns that give both ends' attributes")
	}
	if len(a.Without) > 0 {
		if err := f.bindWithout(ctx, g, a.Without); err != nil {
			return f, err
		}
		words = append(words, "without "+strings.Join(a.Without, " and "))
	}
	f.Words = strings.Join(words, ", ")
	return f, nil
}

func (f *Filter) bindWeight(g *nodes.Graph, info *store.Info, least float64) error {
	w, text := info.Weights, decimal.Text(least)
	if w == nil {
		return errors.New("the index has no weights, and " + attributes.List(info) + ": to store weights, build it with --weight COLUMN or --repeats count")
	}
	if least = decimal.Stored(least); least <= w.Min && !g.HasAdded() {
		return nil
	}
	f.least, f.key, f.flags = &least, "weight "+decimal.Text(least), append(f.flags, "--min-weight "+text)
	if least > w.Max && !g.HasAdded() {
		f.Notes = append(f.Notes, fmt.Sprintf("no edge weighs %s: the weights are from %s to %s", text, decimal.Text(w.Min), decimal.Text(w.Max)))
	}
	if w.Missing+g.Weightless > 0 {
		f.Notes = append(f.Notes, "min-weight keeps the edges that have no weight")
	}
	return nil
}

func (f *Filter) bindWithout(ctx context.Context, g *nodes.Graph, entries []string) error {
	for _, text := range entries {
		before := len(f.without)
		switch f.without = g.AppendMatches(f.without, text); len(f.without) - before {
		case 0:
			near, _ := g.Near(ctx, text) // which only the context can fail
			return fmt.Errorf("without names the unknown node %.80q%s", text, idsAfter(g, "; the nearest are ", near))
		case 1:
		default:
			return fmt.Errorf("without names %.80q, which is the name of several nodes%s", text, idsAfter(g, "; give an id: ", f.without[before:]))
		}
	}
	id, _ := g.Describe(f.without[0])
	f.flags = append(f.flags, fmt.Sprintf("--keep %q on both ends' columns in place of without", "COLUMN!="+id))
	slices.Sort(f.without)
	f.without = slices.Compact(f.without)
	f.key += fmt.Sprint(" without ", f.without)
	return nil
}

func idsAfter(g *nodes.Graph, start string, list []uint32) string {
	if len(list) == 0 {
		return ""
	}
	var ids []string
	for _, u := range list[:min(len(list), 5)] {
		id, _ := g.Describe(u)
		ids = append(ids, strconv.Quote(id))
	}
	return start + strings.Join(ids, ", ")
}

// Removes reports whether a node is one that the request is without.
func (f *Filter) Removes(u uint32) bool { return has(f.without, u) }

// BuildFlags says how to build the index of the graph that is left, but for Within.
func (f *Filter) BuildFlags() string { return strings.Join(f.flags, ", and ") }

func has(rising []uint32, u uint32) bool {
	_, found := slices.BinarySearch(rising, u)
	return found
}
