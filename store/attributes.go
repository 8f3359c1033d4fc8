package store

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"github.com/cks-graph/cks/index/graph"
	"github.com/cks-graph/cks/internal/base/condition"
	"github.com/cks-graph/cks/store/internal/column"
)

// AttributeInfo describes an attribute of the nodes.
type AttributeInfo struct {
	Name string `json:"name"`
	// Type is "number" or "text".
	Type string `json:"type"`
	// Nodes counts those that have a value, and Distinct their values.
	Nodes    int `json:"nodes"`
	Distinct int `json:"distinct"`
	// Min and Max are the first and the last value: numbers by size, then dates, then other text.
	Min string `json:"min"`
	Max string `json:"max"`
	// Commonest is the first of the values that most nodes have, and CommonestNodes their number.
	Commonest      string `json:"commonest"`
	CommonestNodes int    `json:"commonest_nodes"`
}

// IsNumber reports whether all the values are numbers, as JSON writes them.
func (a *AttributeInfo) IsNumber() bool { return a.Type == "number" }

// attribute is the columns of one: its distinct values, sorted, and each node's place among them.
type attribute struct {
	values column.Texts
	place  column.Ints
}

func (v *View) attribute(i int) *attribute { return &(*v.attributes)[i] }

// ValuePlace returns the place of a node's value among the sorted values of an
// attribute, which is a place in [Info.Attributes]. Place 0 has "", for no value,
// and the last is [AttributeInfo.Distinct].
func (v *View) ValuePlace(attribute int, node uint32) uint32 {
	return uint32(v.attribute(attribute).place.Get(node))
}

// ValueAt returns the value at a place.
func (v *View) ValueAt(attribute int, place uint32) string {
	return string(v.attribute(attribute).values.Append(make([]byte, 0, 64), place))
}

func compareValues(a, b condition.Value, textA, textB string) int {
	return cmp.Or(condition.Compare(a, b), strings.Compare(textA, textB))
}

// attributeSources holds the columns of one attribute.
type attributeSources struct{ start, text, place column.Source }

// encodeAttribute returns the description and the columns of an attribute, given each node's order.
func encodeAttribute(a graph.Attribute, original []uint32) (info AttributeInfo, s attributeSources) {
	type distinct struct {
		condition.Value
		text         string
		first, nodes uint32 // its number by first appearance, and how many have it
	}
	all, numbers, places := []distinct{{}}, map[string]uint32{"": 0}, make([]uint32, len(original))
	for node, order := range original {
		number, ok := numbers[a.Values[order]]
		if text := a.Values[order]; !ok {
			number = uint32(len(all))
			numbers[text], all = number, append(all, distinct{condition.Read(text), text, number, 0})
		}
		places[node] = number
		all[number].nodes++
	}
	slices.SortFunc(all, func(a, b distinct) int { return compareValues(a.Value, b.Value, a.text, b.text) })

	info = AttributeInfo{Name: a.Name, Type: "number", Nodes: len(original) - int(all[0].nodes), Distinct: len(all) - 1}
	texts, placeOf := make([]string, len(all)), make([]uint32, len(all))
	for place, d := range all {
		if texts[place], placeOf[d.first] = d.text, uint32(place); place == 0 {
			continue
		}
		if info.Min, info.Max = cmp.Or(info.Min, d.text), d.text; int(d.nodes) > info.CommonestNodes {
			info.Commonest, info.CommonestNodes = d.text, int(d.nodes)
		}
		if info.IsNumber() && (d.Kind != condition.Number || !json.Valid([]byte(d.text))) {
			info.Type = "text"
		}
	}
	s.start, s.text = column.OfTexts(texts)
	s.place = column.Gather(placeOf, places)
	return info, s
}

// writeAttributes writes a part for each attribute that some node has, and returns their descriptions.
func (s *sink) writeAttributes() (infos []AttributeInfo, err error) {
	for _, a := range s.in.Attributes {
		if len(a.Values) != len(s.original) || a.Name == "" || slices.ContainsFunc(infos, func(b AttributeInfo) bool { return b.Name == a.Name }) {
			return nil, fmt.Errorf("the attribute %q needs a name of its own, and a value for each of the %d nodes", a.Name, len(s.original))
		}
		var info AttributeInfo
		if info, s.attribute = encodeAttribute(a, s.original); info.Nodes == 0 {
			continue
		}
		if err := s.write(nil, attributePart(len(infos))); err != nil {
			return nil, err
		}
		infos = append(infos, info)
	}
	return infos, nil
}

// checkAttribute checks that the values rise from the missing one, and that the nodes' are among them.
func (c *checker) checkAttribute(i int) {
	info, a := &c.info.Attributes[i], c.attribute(i)
	require(a.values.Offsets.Len == uint64(info.Distinct)+2 && c.ValueAt(i, 0) == "", "attribute", uint32(i), "its values are not as many as the manifest says")
	previous, known := "", 0
	for place := range c.below(uint64(info.Distinct)) {
		text := c.ValueAt(i, place+1)
		require(compareValues(condition.Read(previous), condition.Read(text), previous, text) < 0, "attribute", uint32(i), "its values are out of order")
		require(!info.IsNumber() || json.Valid([]byte(text)), "attribute", uint32(i), "a value is no number")
		previous = text
	}
	for node := range c.below(c.order.Len) {
		place := c.ValuePlace(i, node)
		require(int(place) <= info.Distinct, "node", node, "an attribute's value does not exist")
		known += int(min(place, 1))
	}
	require(known == info.Nodes || c.ctx.Err() != nil, "attribute", uint32(i), "its nodes are not as many as the manifest says")
}
