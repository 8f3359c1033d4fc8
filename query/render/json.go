package render

import (
	"maps"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/cks-graph/cks/query"
	"github.com/cks-graph/cks/query/internal/fields"
)

// appendJSON appends what encoding/json makes of r, straight into b: a whole
// graph's answers run to hundreds of megabytes. It differs only in also writing
// as \u escapes the characters that would act on a terminal.
func appendJSON(b []byte, r *query.Result) []byte { return encodeResult(b, reflect.ValueOf(r)) }

var encodeResult = encoderOf(reflect.TypeFor[*query.Result]())

// An encoder appends a value of one type as JSON.
type encoder func([]byte, reflect.Value) []byte

func encoderOf(t reflect.Type) encoder {
	switch {
	case t.Kind() == reflect.String:
		return func(b []byte, v reflect.Value) []byte { return jsonString(b, v.String()) }
	case t == reflect.TypeFor[query.Value]():
		return encodeValue
	case t.Kind() == reflect.Struct:
		return objectEncoder(fields.Members(t))
	case t.Kind() == reflect.Pointer: // which is optional, and so not nil here
		encode := encoderOf(t.Elem())
		return func(b []byte, v reflect.Value) []byte { return encode(b, v.Elem()) }
	case t == reflect.TypeFor[map[string]string]():
		return encodeNames
	case t.Kind() == reflect.Map:
		return mapEncoder(encoderOf(t.Elem()))
	case t.Kind() == reflect.Slice:
		return arrayEncoder(encoderOf(t.Elem()))
	}
	return appendScalar
}

// appendScalar appends a truth value or a number.
func appendScalar(b []byte, v reflect.Value) []byte {
	switch v.Kind() {
	case reflect.Bool:
		return strconv.AppendBool(b, v.Bool())
	case reflect.Float64:
		return appendFloat(b, v.Float())
	}
	return strconv.AppendInt(b, v.Int(), 10)
}

func isEmpty(v reflect.Value) bool {
	if kind := v.Kind(); kind == reflect.Slice || kind == reflect.Map {
		return v.Len() == 0
	}
	return v.IsZero()
}

// closeList replaces the comma after a list's last item, if it has any, by its end.
func closeList(b []byte, end byte) []byte {
	if b[len(b)-1] == ',' {
		b = b[:len(b)-1]
	}
	return append(b, end)
}

func objectEncoder(members []fields.Member) encoder {
	encoders := make([]encoder, len(members))
	for i, m := range members {
		encoders[i], members[i].Key = encoderOf(m.Type), `"`+m.Key+`":`
	}
	return func(b []byte, object reflect.Value) []byte {
		b = append(b, '{')
		for i := range members {
			if v := object.FieldByIndex(members[i].Index); !members[i].Optional || !isEmpty(v) {
				b = append(encoders[i](append(b, members[i].Key...), v), ',')
			}
		}
		return closeList(b, '}')
	}
}

func arrayEncoder(encode encoder) encoder {
	return func(b []byte, list reflect.Value) []byte {
		if list.IsNil() {
			return append(b, "null"...)
		}
		b = append(b, '[')
		texts, _ := reflect.TypeAssert[[]string](list) // the bulk of any output
		for _, text := range texts {
			b = append(jsonString(b, text), ',')
		}
		for i := len(texts); i < list.Len(); i++ {
			b = append(encode(b, list.Index(i)), ',')
		}
		return closeList(b, ']')
	}
}

func encodeValue(b []byte, v reflect.Value) []byte {
	value, _ := reflect.TypeAssert[query.Value](v)
	if value.Number {
		return append(b, value.Text...)
	}
	return jsonString(b, value.Text)
}

func mapEncoder(encode encoder) encoder {
	return func(b []byte, object reflect.Value) []byte {
		if object.IsNil() {
			return append(b, "null"...)
		}
		keys := object.MapKeys()
		slices.SortFunc(keys, func(a, b reflect.Value) int { return strings.Compare(a.String(), b.String()) })
		b = append(b, '{')
		for _, key := range keys {
			b = append(encode(append(jsonString(b, key.String()), ':'), object.MapIndex(key)), ',')
		}
		return closeList(b, '}')
	}
}

// encodeNames is the mapEncoder of the one map that a plain look-up has.
func encodeNames(b []byte, object reflect.Value) []byte {
	names, _ := reflect.TypeAssert[map[string]string](object)
	ids := slices.AppendSeq(make([]string, 0, len(names)), maps.Keys(names))
	slices.Sort(ids)
	b = append(b, '{')
	for _, id := range ids {
		b = append(jsonString(append(jsonString(b, id), ':'), names[id]), ',')
	}
	return closeList(b, '}')
}
