package report

import (
	"fmt"
	"math"
	"reflect"
	"strconv"

	"github.com/cks-graph/cks/query/render"
)

// WriteCSV writes records into the report's folder as NAME.csv.
func WriteCSV[Record any](r *Report, name string, records []Record) {
	r.write(name+".csv", CSV(records))
}

// CSV returns a header, and one line for each record. The columns are the
// struct fields that have a csv tag, which names them. NaN is an empty cell.
func CSV[Record any](records []Record) []byte {
	var columns []reflect.StructField
	for _, field := range reflect.VisibleFields(reflect.TypeFor[Record]()) {
		if field.Tag.Get("csv") != "" {
			columns = append(columns, field)
		}
	}
	var out []byte
	line := func(cell func(reflect.StructField) string) {
		for _, column := range columns {
			out = append(render.AppendCell(out, cell(column), false), ',')
		}
		out[len(out)-1] = '\n'
	}
	line(func(column reflect.StructField) string { return column.Tag.Get("csv") })
	for _, record := range records {
		line(func(column reflect.StructField) string {
			return cellText(reflect.ValueOf(record).FieldByIndex(column.Index))
		})
	}
	return out
}

func cellText(v reflect.Value) string {
	switch {
	case !v.CanFloat():
		return fmt.Sprint(v)
	case math.IsNaN(v.Float()):
		return ""
	default:
		return strconv.FormatFloat(v.Float(), 'g', 6, 64)
	}
}
