package render

import (
	"reflect"

	"github.com/cks-graph/cks/query"
	"github.com/cks-graph/cks/query/internal/fields"
)

// asked returns what decides the columns.
func (o Options) asked() fields.Asked {
	return o.unnamed | fields.Community.If(o.Community) | fields.Explain.If(o.Explain) |
		fields.Scope.If(o.Scope) | fields.Levels.If(o.Levels) | fields.Count.If(o.Count)
}

func (o Options) appendCSVHeader(b []byte) []byte {
	for _, f := range fields.Table {
		if f.With&^o.asked() == 0 {
			b = append(append(b, f.Column...), ',')
		}
	}
	return closeList(b, '\n')
}

func (o Options) appendCSV(b []byte, r *query.Result) []byte {
	if r.Status == query.UnknownNode {
		r = new(*r)
		r.Note = problem(r)
	}
	asked := o.asked()
	for i := range fields.Table {
		if f := &fields.Table[i]; f.With&^asked == 0 {
			b = append(o.appendFieldCell(b, f, r), ',')
		}
	}
	return closeList(b, '\n')
}

func (o Options) appendFieldCell(b []byte, f *fields.Field, r *query.Result) []byte {
	v, ok := f.In(r)
	nested := f.Type.Kind() == reflect.Map || f.Type.Kind() == reflect.Slice && f.Type.Elem().Kind() == reflect.Struct
	switch {
	case !ok:
		return b
	case f.Cell != nil:
		return AppendList(b, f.Cell(r), o.RawCSV)
	case v.Kind() == reflect.String:
		return AppendCell(b, v.String(), o.RawCSV)
	case nested && v.Len() > 0:
		return AppendCell(b, string(encoderOf(f.Type)(nil, v)), o.RawCSV)
	case nested:
		return b
	case v.Kind() == reflect.Slice:
		items, _ := reflect.TypeAssert[[]string](v)
		for i := len(items); i < v.Len(); i++ {
			items = append(items, string(appendScalar(nil, v.Index(i))))
		}
		return AppendList(b, items, o.RawCSV)
	case f.Optional && v.CanInt() && v.IsZero(): // which in a result means not known
		return b
	}
	return appendScalar(b, v)
}
