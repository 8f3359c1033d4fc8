package condition

import (
	"cmp"
	"strconv"
	"strings"
	"time"
)

// Kind is what a text stands for. Only values of one kind compare by size.
type Kind uint8

// The kinds, in the order in which [Compare] sorts them.
const (
	Missing Kind = iota
	Number
	Instant
	TimeOfDay
	Text
)

func (k Kind) String() string {
	return [...]string{"missing value", "number", "date", "time of day", "text"}[k]
}

// Value is a cell, an attribute's value, or what a condition holds them against.
type Value struct {
	Kind Kind
	Text string
	// The size of a number, or the seconds of a time. rest is what a float64 cannot
	// hold: the last units of a large integer, or nanoseconds.
	size float64
	rest int64
}

// Read tells what a text stands for. A time without a zone is taken to be in UTC.
func Read(text string) Value {
	v := Value{Kind: Text, Text: text}
	switch {
	case text == "":
		v.Kind = Missing
	case text[0] > '9':
		if lower, ok := truthValue(text); ok {
			v.Text = lower
		}
	case len(text) >= len("2006-01") && text[4] == '-' && v.readTime(Instant, strings.Replace(text, " ", "T", 1), instantLayouts):
	case len(text) >= len("15:04") && text[2] == ':' && v.readTime(TimeOfDay, text, clockLayouts):
	default:
		v.readNumber()
	}
	return v
}

func truthValue(text string) (string, bool) {
	for _, word := range [...]string{"true", "false"} {
		if strings.EqualFold(text, word) {
			return word, true
		}
	}
	return "", false
}

// Seconds may have a fraction in any of these.
var (
	instantLayouts = []string{
		"2006-01-02T15:04:05", time.RFC3339, time.DateOnly, "2006-01-02T15:04", "2006-01", "2006-01-02T15:04Z07:00",
		"2006-01-02T15:04:05Z0700", "2006-01-02T15:04:05Z07", "2006-01-02T15:04:05 Z0700", "2006-01-02T15:04:05 UTC", "2006-01-02T15",
	}
	clockLayouts = []string{time.TimeOnly, "15:04"}
)

func (v *Value) readTime(kind Kind, text string, layouts []string) bool {
	switch { // a layout that fails costs an allocation, so the usual ones are picked out
	case kind != Instant:
	case len(text) == len(time.DateOnly):
		layouts = layouts[2:]
	case text[len(text)-1] == 'Z' || text[len(text)-6] == '+':
		layouts = layouts[1:]
	}
	for _, layout := range layouts {
		if t, err := time.Parse(layout, text); err == nil {
			v.Kind, v.size, v.rest = kind, float64(t.Unix()), int64(t.Nanosecond())
			return true
		}
	}
	return false
}

// readNumber takes a decimal comma too, unless it may separate thousands. An
// integer past 64 bits stays text, since as a float it would equal its neighbours.
func (v *Value) readNumber() {
	text, isInteger := v.Text, true
	for i := range len(text) {
		switch c := text[i]; {
		case c-'0' <= 9, c == '-', c == '+':
		case c == ',' && len(text)-i != len(",000"):
			text, isInteger = text[:i]+"."+text[i+1:], false
		case c == '.', c == 'e', c == 'E':
			isInteger = false
		default:
			return
		}
	}
	if !isInteger {
		if x, err := strconv.ParseFloat(text, 64); err == nil {
			v.Kind, v.size = Number, x
		}
	} else if n, err := strconv.ParseInt(text, 10, 64); err == nil {
		v.Kind, v.size = Number, float64(n)
		v.rest = n - 2*int64(v.size/2) // halved, since the float may be 2^63
		if -1<<53 < n && n < 1<<53 {
			v.rest = 0
		}
	}
}

// Compare orders values by kind, and then by size or as text. 1 and 1.0 are equal.
func Compare(a, b Value) int {
	if a.Kind == Text && b.Kind == Text {
		return strings.Compare(a.Text, b.Text)
	}
	return cmp.Or(cmp.Compare(a.Kind, b.Kind), cmp.Compare(a.size, b.size), cmp.Compare(a.rest, b.rest))
}
