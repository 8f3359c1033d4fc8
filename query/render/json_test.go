package render_test

import (
	"encoding/json"
	"fmt"
	"math"
	"reflect"
	"strconv"
	"strings"
	"testing"
	"unicode/utf16"
	"unicode/utf8"

	"pgregory.net/rapid"

	"github.com/cks-graph/cks/query"
	"github.com/cks-graph/cks/query/render"
)

// fill draws every field of v by reflection, so that a field which is added to
// query.Result and forgotten by the appender fails the test.
func fill(t *rapid.T, v reflect.Value) {
	if rapid.IntRange(0, 4).Draw(t, "zero") == 4 {
		return
	}
	switch v.Kind() {
	case reflect.String:
		v.SetString(awkwardText().Draw(t, "text"))
	case reflect.Bool:
		v.SetBool(true)
	case reflect.Int:
		v.SetInt(int64(rapid.Int().Draw(t, "int")))
	case reflect.Float64:
		v.SetFloat(rapid.Float64Range(-10, 10).Draw(t, "digits") * math.Pow10(rapid.IntRange(-30, 30).Draw(t, "exponent")))
	case reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
		fill(t, v.Elem())
	case reflect.Struct:
		for i := range v.NumField() {
			fill(t, v.Field(i))
		}
		if value, ok := reflect.TypeAssert[*query.Value](v.Addr()); ok && value.Number {
			value.Text = rapid.SampledFrom([]string{"0", "-1.50", "1e9"}).Draw(t, "number")
		}
	case reflect.Slice:
		n := rapid.IntRange(0, 3).Draw(t, "length")
		v.Set(reflect.MakeSlice(v.Type(), n, n))
		for i := range n {
			fill(t, v.Index(i))
		}
	case reflect.Map:
		v.Set(reflect.MakeMap(v.Type()))
		for range rapid.IntRange(0, 3).Draw(t, "length") {
			value := reflect.New(v.Type().Elem()).Elem()
			fill(t, value)
			v.SetMapIndex(reflect.ValueOf(awkwardText().Draw(t, "key")), value)
		}
	default:
		t.Fatalf("cannot draw a %s", v.Type())
	}
}

// escapeUnprintable rewrites what encoding/json leaves to act on a terminal.
func escapeUnprintable(text string) string {
	var b strings.Builder
	for _, r := range text {
		if render.Printable(string(r)) == string(r) {
			b.WriteRune(r)
			continue
		}
		for _, unit := range utf16.Encode([]rune{r}) {
			fmt.Fprintf(&b, `\u%04x`, unit)
		}
	}
	return b.String()
}

func TestJSONEqualsEncodingJSON(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var r query.Result
		fill(t, reflect.ValueOf(&r).Elem())
		want, err := json.Marshal(r)
		if err != nil {
			t.Fatal(err)
		}
		if got := output(render.Options{Format: render.JSON}, r); got != escapeUnprintable(string(want))+"\n" {
			t.Fatalf("got  %swant %s", got, want)
		}
	})
}

func TestJSONOfEveryByte(t *testing.T) {
	for c := range 256 {
		r := query.Result{Query: []string{string([]byte{'a', byte(c)})}}
		want, _ := json.Marshal(r)
		got := output(render.Options{Format: render.JSON}, r)
		if !utf8.ValidString(got) || got != escapeUnprintable(string(want))+"\n" {
			t.Errorf("got  %swant %s", got, want)
		}
	}
}

func BenchmarkAppend(b *testing.B) {
	r := exactResult()
	r.Names, r.KeyMembers = nil, nil
	for i := range 114 {
		r.KeyMembers = append(r.KeyMembers, strconv.Itoa(100_000+i*997))
	}
	for _, format := range []render.Format{render.JSON, render.CSV, render.Text} {
		b.Run(string(format), func(b *testing.B) {
			var buf []byte
			for b.Loop() {
				buf = render.Options{Format: format, OneLine: true}.Append(buf[:0], &r)
			}
			b.SetBytes(int64(len(buf)))
		})
	}
}
