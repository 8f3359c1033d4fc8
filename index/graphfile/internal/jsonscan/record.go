package jsonscan

import (
	"bytes"
	"slices"

	"github.com/cks-graph/cks/index/graphfile/internal/report"
)

// Limits on a record. Members past maxMembers are passed over.
const (
	maxMembers = 1024
	maxItems   = 4 << 20
)

// Field is a value of a record.
type Field struct {
	// Key is the member's name, or empty for an array's item. Nested names are
	// joined by dots, except that an object's id has the object's own name, and
	// that data, properties and attributes add nothing to a name.
	Key  []byte
	Text []byte
	// IsList says that the value is an array, of Items.
	IsList bool
	Items  []Item
	// Depth counts the objects around the value.
	Depth int
}

// Item is an entry in a list of neighbours: an id, an array of an id and a
// weight, or an object that has them.
type Item struct{ ID, Weight []byte }

// Record is a value with its nested objects flattened. Its texts last until it
// is read into again.
type Record struct {
	Kind   Kind
	Line   int64
	Fields []Field

	text  []byte
	items []Item
}

// Read consumes a value into r. A scalar is one field.
func (r *Record) Read(s *Scanner) {
	r.Reset(s.Place().Line)
	if r.Kind = s.Peek(); r.Kind != Array {
		r.readValue(s, nil, 0)
		return
	}
	for s.Enter(); s.Next() && r.fits(s); {
		r.readValue(s, nil, 0)
	}
}

// Add gives r one more field, which yields to any other of its name.
func (r *Record) Add(key string, text []byte) {
	start := len(r.text)
	r.text = append(append(r.text, key...), text...)
	r.Fields = append(r.Fields, Field{Key: r.text[start:][:len(key)], Text: r.text[start+len(key):], Depth: report.MaxNesting})
}

func (r *Record) fits(s *Scanner) bool {
	if len(r.text) > report.MaxList || len(r.items)+len(r.Fields) > maxItems {
		s.stop(report.At(r.Line, "a record is larger than the limit of %d MiB or %d values", report.MaxList>>20, maxItems))
	}
	return s.err == nil
}

func (r *Record) readValue(s *Scanner, key []byte, depth int) {
	switch s.Peek() {
	case Object:
		for s.Enter(); s.Next() && r.fits(s); {
			if len(r.Fields) < maxMembers {
				r.readValue(s, r.join(key, s.Key, s.Peek()), depth+1)
			} else {
				s.Skip()
			}
		}
	case Array:
		start := len(r.items)
		for s.Enter(); s.Next() && r.fits(s); {
			r.items = append(r.items, r.readItem(s))
		}
		r.Fields = append(r.Fields, Field{Key: key, IsList: true, Items: r.items[start:], Depth: depth})
	default:
		r.Fields = append(r.Fields, Field{Key: key, Text: r.scalar(s), Depth: depth})
	}
}

// join returns the name of a member of the given kind in the object called outer.
func (r *Record) join(outer, key []byte, kind Kind) []byte {
	switch string(key) {
	case "data", "properties", "attributes":
		if kind == Object {
			return outer
		}
	case "id", "$oid", "$numberLong", "$numberInt": // the last three are MongoDB's
		if len(outer) > 0 {
			return outer
		}
	}
	start := len(r.text)
	if r.text = append(r.text, outer...); len(outer) > 0 {
		r.text = append(r.text, '.')
	}
	r.text = append(r.text, key...)
	return r.text[start:]
}

// scalar consumes a value and returns its text, if it has one.
func (r *Record) scalar(s *Scanner) []byte {
	if s.Peek() != Scalar {
		s.Skip()
		return nil
	}
	start := len(r.text)
	r.text = s.AppendScalar(r.text)
	return r.text[start:]
}

// ReadItem consumes an entry of a list of neighbours, in place of r's content.
func (r *Record) ReadItem(s *Scanner) Item {
	r.Reset(s.at.Line)
	return r.readItem(s)
}

func (r *Record) readItem(s *Scanner) (item Item) {
	kind := s.Peek()
	if kind != Array && kind != Object {
		return Item{ID: r.scalar(s)}
	}
	s.Enter()
	best := 0
	for i := 0; s.Next() && r.fits(s); i++ {
		switch rating := idRating(s.Key); {
		case kind == Array && i == 0, kind == Object && rating > best:
			item.ID, best = r.scalar(s), rating
		case kind == Array && i == 1, kind == Object && string(s.Key) == "weight":
			item.Weight = r.scalar(s)
		default:
			s.Skip()
		}
	}
	return item
}

// idRating ranks the members that may name a neighbour. Beside a target, an id
// is the edge's own.
func idRating(key []byte) int {
	switch string(key) {
	case "target", "to", "dst", "node", "nodeTo", "neighbor", "neighbour":
		return 3
	case "id":
		return 2
	case "name":
		return 1
	}
	return 0
}

// Find returns the field with the first of the names that r has, in any letter
// case, or nil. Of several fields with that name it takes the least nested.
func (r *Record) Find(names ...string) (found *Field) {
	for _, name := range names {
		for i := range r.Fields {
			f := &r.Fields[i]
			if len(f.Key) != len(name) {
				continue
			}
			switch exact := string(f.Key) == name; {
			case !exact && !bytes.EqualFold(f.Key, []byte(name)):
			case found == nil, f.Depth < found.Depth, f.Depth == found.Depth && exact:
				found = f
			}
		}
		if found != nil {
			break
		}
	}
	return found
}

// Text returns the text of the field that [Record.Find] finds, or nil.
func (r *Record) Text(names ...string) []byte {
	if f := r.Find(names...); f != nil {
		return f.Text
	}
	return nil
}

// Clone returns a copy that lasts.
func (r *Record) Clone() *Record {
	c := &Record{Kind: r.Kind, Line: r.Line, Fields: slices.Clone(r.Fields)}
	for i := range c.Fields {
		f := &c.Fields[i]
		f.Key, f.Text, f.Items = bytes.Clone(f.Key), bytes.Clone(f.Text), slices.Clone(f.Items)
		for j, item := range f.Items {
			f.Items[j] = Item{bytes.Clone(item.ID), bytes.Clone(item.Weight)}
		}
	}
	return c
}

// Size returns about how many bytes a clone takes.
func (r *Record) Size() int {
	const perValue = 64
	return len(r.text) + perValue*(len(r.Fields)+len(r.items))
}

// Reset makes r an empty object on a line.
func (r *Record) Reset(line int64) {
	r.Kind, r.Line = Object, line
	r.Fields, r.text, r.items = r.Fields[:0], r.text[:0], r.items[:0]
}
