package fields

import (
	"cmp"
	"reflect"
	"slices"
	"strings"

	"github.com/cks-graph/cks/query"
)

// Field is a row of the [Table].
type Field struct {
	// Name is the field's path in the JSON, with dots. A row that has none is only a CSV column.
	Name string
	// Help is whole sentences, with `code` marked as in Markdown.
	Help string
	// Values lists all that the field can hold, if it is one of a few words.
	Values []string
	// IDs is set if its strings, or the keys of its object, are node ids.
	IDs bool

	// Column is its name in CSV: by default the last part of Name.
	Column string
	// With is what a request must ask for to have the column.
	With Asked
	// Cell gives the items of its cell, where they are not simply its value. It is
	// called only if the result has the object that holds the field.
	Cell func(*query.Result) []string

	Member
}

// If returns a, or nothing unless the condition holds.
func (a Asked) If(condition bool) Asked {
	if condition {
		return a
	}
	return 0
}

// Named returns the row of a path in the JSON, or an empty one.
func Named(name string) Field {
	if i := slices.IndexFunc(Table, func(f Field) bool { return f.Name == name }); i >= 0 {
		return Table[i]
	}
	return Field{}
}

// In returns the field's value, unless the result lacks the object that holds it.
// It is not for a field of a list's items.
func (f *Field) In(r *query.Result) (v reflect.Value, ok bool) {
	v, err := reflect.ValueOf(r).Elem().FieldByIndexErr(f.Index)
	return v, err == nil
}

// bind finds each row's place in query.Result.
func bind(table []Field) []Field {
	for i := range table {
		f := &table[i]
		f.Type = reflect.TypeFor[query.Result]()
		for key := range strings.FieldsFuncSeq(f.Name, func(r rune) bool { return r == '.' }) {
			members := Members(Element(f.Type))
			m := members[slices.IndexFunc(members, func(m Member) bool { return m.Key == key })]
			m.Index = slices.Concat(f.Index, m.Index)
			f.Member = m
		}
		f.Column = cmp.Or(f.Column, f.Key)
	}
	return table
}

// Member is a field of a struct, as encoding/json sees it.
type Member struct {
	Key   string
	Type  reflect.Type
	Index []int
	// Help is its help tag, for a struct whose fields are in no table.
	Help string
	// Optional is set if it is left out when empty.
	Optional bool
}

// Members returns a struct's members in order, with those of the structs that it embeds.
func Members(t reflect.Type) (members []Member) {
	for _, f := range reflect.VisibleFields(t) {
		if key, flags, _ := strings.Cut(f.Tag.Get("json"), ","); key != "" && key != "-" {
			members = append(members, Member{key, f.Type, f.Index, f.Tag.Get("help"), flags != ""})
		}
	}
	return members
}

// Element returns the type that is left within any pointers and lists.
func Element(t reflect.Type) reflect.Type {
	for t.Kind() == reflect.Pointer || t.Kind() == reflect.Slice {
		t = t.Elem()
	}
	return t
}
