package export

import (
	"math"
	"slices"
	"strconv"

	"github.com/cks-graph/cks/store"
)

// chooseAttributeColumns gives each attribute a column, under a name that no other has.
func (e *exporter) chooseAttributeColumns(v *store.View) error {
	for i, a := range e.info.Attributes {
		c := column{a.Name, text, optional}
		isTaken := func(other column) bool { return other.name == c.name }
		for slices.ContainsFunc(nodeColumns, isTaken) || slices.ContainsFunc(e.attributes, isTaken) {
			c.name = "attribute_" + c.name
		}
		if a.IsNumber() {
			c.kind = whole
		}
		for place := 1; place <= a.Distinct && c.kind == whole; place++ {
			if _, err := strconv.ParseInt(v.ValueAt(i, uint32(place)), 10, 64); err != nil {
				c.kind = float
			}
		}
		e.attributes = append(e.attributes, c)
	}
	return nil
}

func (e *exporter) attributesOf(node uint32) {
	for i, c := range e.attributes {
		switch value := e.view.ValueAt(i, e.view.ValuePlace(i, node)); {
		case value == "":
			e.out.null()
		case c.kind == text:
			e.out.text([]byte(value))
		default:
			e.out.number(value, c.kind)
		}
	}
}

func (e *exporter) weight(weight float64) {
	if math.IsNaN(weight) {
		e.out.null()
	} else {
		e.out.float(weight, 64)
	}
}
