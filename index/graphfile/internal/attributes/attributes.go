// Package attributes gathers what files say of nodes, before it is known which
// nodes the graph has.
package attributes

import (
	"slices"
	"strconv"
	"strings"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/index/graphfile/internal/report"
	"github.com/cks-graph/cks/index/graphfile/internal/scan"
)

const (
	// Most is the number of attributes that a graph may have.
	Most = 256
	// interned is the number of an attribute's distinct values that are held only once.
	interned = 1 << 12
	// perText is what a string takes beside its bytes, with room for a slice's growth.
	perText = 32
)

// Room is the memory that all tables of one reading may take.
type Room struct {
	// Bytes is what is left. Once it is below 0, tables keep nothing.
	Bytes int64
}

// Table is rows of an id and its attributes.
type Table struct {
	// Surplus counts the values that were passed over, of attributes past [Most].
	Surplus int

	room    *Room
	ids     []string
	columns []*column
	byName  map[string]*column
}

type column struct {
	name   string
	values []string // of the first rows
	known  map[string]string
}

// NewTable returns an empty table.
func NewTable(room *Room) *Table { return &Table{room: room, byName: map[string]*column{}} }

// Set gives a value to the latest row, or to a new one if that has another id or
// has this attribute already.
func (t *Table) Set(id []byte, name string, value []byte) {
	if t.room.Bytes < 0 {
		t.ids, t.columns, t.byName = nil, nil, nil
		return
	}
	c := t.byName[name]
	if c == nil && len(t.columns) == Most {
		t.Surplus++
		return
	} else if c == nil {
		c = &column{name: strings.ToValidUTF8(strings.Clone(name), "\uFFFD"), known: map[string]string{}}
		t.byName[strings.Clone(name)], t.columns = c, append(t.columns, c)
	}
	if n := len(t.ids); n == 0 || t.ids[n-1] != string(id) || len(c.values) == n {
		t.ids = append(t.ids, string(id))
		t.room.Bytes -= int64(perText + len(id))
	}
	text, ok := c.known[string(value)]
	if !ok {
		if text = string(value); len(c.known) < interned {
			c.known[text] = text
		}
		t.room.Bytes -= int64(len(text))
	}
	t.room.Bytes -= int64(perText * (len(t.ids) - len(c.values)))
	c.values = append(append(c.values, make([]string, len(t.ids)-1-len(c.values))...), text)
}

// Outcome tallies the rows that gave a node nothing.
type Outcome struct {
	// Unknown has the rows whose id is no node's, and Disputed those that differ from an earlier one.
	Unknown, Disputed report.Tally
	// Found counts the others.
	Found int
}

// AddTo gives the values to the nodes, of which find knows the given number.
// Where a node has a value already, that stays, unless replace is set and the
// value is not from this table.
func (t *Table) AddTo(all []graph.Attribute, nodes int, find func(id string) (uint32, bool), replace bool) ([]graph.Attribute, Outcome) {
	var o Outcome
	targets := make([][]string, len(t.columns))
	for i, c := range t.columns {
		c.dropNulls()
		at := slices.IndexFunc(all, func(a graph.Attribute) bool { return a.Name == c.name })
		if at < 0 {
			at, all = len(all), append(all, graph.Attribute{Name: c.name, Values: make([]string, nodes)})
		}
		targets[i] = all[at].Values
	}
	seen := make([]bool, nodes)
	for row, id := range t.ids {
		node, ok := find(id)
		if !ok {
			o.Unknown.Add(0, func() string { return report.Quote(id) })
			continue
		}
		o.Found++
		for i, c := range t.columns {
			switch held, value := &targets[i][node], c.at(row); {
			case *held == "", replace && !seen[node]:
				*held = value
			case value != "" && value != *held:
				o.Disputed.Add(0, func() string { return report.Quote(id) + " has two values of " + report.Quote(c.name) })
			}
		}
		seen[node] = true
	}
	return all, o
}

func (c *column) at(row int) string {
	if row < len(c.values) {
		return c.values[row]
	}
	return ""
}

// dropNulls takes NA and the like for missing values, if all the others are
// numbers. Among words, NA may be Namibia.
func (c *column) dropNulls() {
	if slices.ContainsFunc(c.values, func(value string) bool {
		_, err := strconv.ParseFloat(value, 64)
		return err != nil && !scan.IsNull(value)
	}) {
		return
	}
	for i, value := range c.values {
		if scan.IsNull(value) {
			c.values[i] = ""
		}
	}
}

// Filled returns the attributes that some node has a value of.
func Filled(all []graph.Attribute) []graph.Attribute {
	return slices.DeleteFunc(all, func(a graph.Attribute) bool {
		return !slices.ContainsFunc(a.Values, func(value string) bool { return value != "" })
	})
}

// BytesFor returns the memory of the table's attributes for so many nodes, without their text.
func (t *Table) BytesFor(nodes int) int64 { return 16 * int64(nodes) * int64(len(t.columns)) }
