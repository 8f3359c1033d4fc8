package option

import (
	"reflect"
	"strconv"
)

// Fields moves settings into and out of the fields of the struct T that are
// tagged `option:"NAME"`. A field's zero value means that its option is not
// given, so a number for which 0 is a value has a pointer.
type Fields[T any] []field

type field struct {
	*Option
	index int
}

// FieldsOf finds the fields of T.
func FieldsOf[T any]() (fields Fields[T]) {
	for f := range reflect.TypeFor[T]().Fields() {
		if name, ok := f.Tag.Lookup("option"); ok {
			fields = append(fields, field{Named(name), f.Index[0]})
		}
	}
	return fields
}

// Write sets the fields that have a setting.
func (fields Fields[T]) Write(to *T, settings Settings) {
	for _, s := range settings {
		for _, f := range fields {
			if f.Option == s.Option {
				write(reflect.ValueOf(to).Elem().Field(f.index), s.Text)
			}
		}
	}
}

// write is given text that has been parsed. It leaves alone a field that text
// cannot fill, such as the set of nodes for which a file's name stands.
func write(v reflect.Value, text string) {
	switch v.Kind() {
	case reflect.Bool:
		v.SetBool(true)
	case reflect.Int:
		n, _ := strconv.Atoi(text)
		v.SetInt(int64(n))
	case reflect.Float64:
		x, _ := strconv.ParseFloat(text, 64)
		v.SetFloat(x)
	case reflect.String:
		v.SetString(text)
	case reflect.Slice:
		v.Grow(1)
		v.SetLen(v.Len() + 1)
		write(v.Index(v.Len()-1), text)
	case reflect.Pointer:
		if v.Type().Elem().Kind() != reflect.Struct {
			v.Set(reflect.New(v.Type().Elem()))
			write(v.Elem(), text)
		}
	}
}

// Read appends the settings that the fields hold, and refuses any that is out of range.
func (fields Fields[T]) Read(settings Settings, from *T) (Settings, error) {
	all := reflect.ValueOf(from).Elem()
	for _, f := range fields {
		if v := all.Field(f.index); !v.IsZero() {
			text, err := read(v, f.Option)
			if err != nil {
				return nil, err
			}
			settings = append(settings, Setting{f.Option, text})
		}
	}
	return settings, nil
}

func read(v reflect.Value, o *Option) (string, error) {
	switch v = reflect.Indirect(v); v.Kind() {
	case reflect.Int:
		return o.parse(strconv.FormatInt(v.Int(), 10), o.Most)
	case reflect.Float64:
		return o.parse(strconv.FormatFloat(v.Float(), 'g', -1, 64), o.Most)
	case reflect.String:
		return o.parse(v.String(), 0)
	case reflect.Slice:
		if v.Len() == 0 {
			return "", nil
		}
	}
	return "true", nil // of the rest, rules ask only whether they are given
}
