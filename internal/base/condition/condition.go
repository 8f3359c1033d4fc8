// Package condition reads and applies NAME OP VALUE, by which a build keeps rows
// and a search keeps nodes.
package condition

import (
	"fmt"
	"slices"
	"strings"
)

// Op is a comparison.
type Op string

// The comparisons. Unequal holds just where Equal does not, and so for a missing value too.
const (
	Equal   Op = "="
	Unequal Op = "!="
	Below   Op = "<"
	AtMost  Op = "<="
	Above   Op = ">"
	AtLeast Op = ">="
)

// Orders reports whether op compares by size.
func (op Op) Orders() bool { return op != Equal && op != Unequal }

// Allows reports whether op holds for a result of [Compare].
func (op Op) Allows(order int) bool {
	switch {
	case order < 0:
		return op == Unequal || op[0] == '<'
	case order > 0:
		return op == Unequal || op[0] == '>'
	}
	return op == Equal || op == AtMost || op == AtLeast
}

// Condition is NAME OP VALUE.
type Condition struct {
	Name  string
	Op    Op
	Value Value
}

func (c Condition) String() string {
	if c.Value.Kind == Missing {
		return c.Name + string(c.Op) + `""`
	}
	return c.Name + string(c.Op) + c.Value.Text
}

// Parse reads a condition. Its value may be in quotes, and "" is a missing one.
func Parse(text string) (Condition, error) {
	malformed := func(why string) (Condition, error) {
		return Condition{}, fmt.Errorf("the condition %.80q %s: write NAME OP VALUE, as in age>=18, where OP is =, !=, <, <=, > or >=", text, why)
	}
	at := strings.IndexAny(text, "=<>")
	if at < 0 {
		return malformed("has no comparison (a shell takes < and > for itself unless they are in quotes)")
	}
	if at > 0 && text[at-1] == '!' {
		at--
	}
	value := strings.TrimLeft(text[at+1:], "=<>")
	c := Condition{Name: strings.TrimSpace(text[:at]), Op: Op(text[at : len(text)-len(value)])}
	if value = strings.TrimSpace(value); c.Op == "==" {
		c.Op = Equal
	}
	switch n := len(value); {
	case !slices.Contains([]Op{Equal, Unequal, Below, AtMost, Above, AtLeast}, c.Op):
		return malformed(fmt.Sprintf("has the unknown comparison %.8q (put a value that starts with such a sign in quotes)", c.Op))
	case c.Name == "":
		return malformed("has no name")
	case n == 0:
		return malformed(`has no value (a missing one is "")`)
	case n > 1 && (value[0] == '"' || value[0] == '\'') && value[n-1] == value[0]:
		value = value[1 : n-1]
	}
	if c.Value = Read(value); c.Op.Orders() && (c.Value.Kind == Text || c.Value.Kind == Missing) {
		return Condition{}, fmt.Errorf("the condition %.80q compares text by size: %s needs a number, or an ISO 8601 date or time such as 2024-03-01T08:30, and text takes = or !=", text, c.Op)
	}
	return c, nil
}

// ParseAll reads several conditions.
func ParseAll(texts []string) (conditions []Condition, err error) {
	for _, text := range texts {
		c, err := Parse(text)
		if err != nil {
			return nil, err
		}
		conditions = append(conditions, c)
	}
	return conditions, nil
}

// Test is all the conditions on one column or attribute.
type Test struct {
	Column     int
	Conditions []Condition
}

// Bind groups conditions by the column that find gives each name.
func Bind(conditions []Condition, find func(name string) (int, error)) (tests []Test, err error) {
	for _, c := range conditions {
		column, err := find(c.Name)
		if err != nil {
			return nil, err
		}
		i := slices.IndexFunc(tests, func(t Test) bool { return t.Column == column })
		if i < 0 {
			i, tests = len(tests), append(tests, Test{Column: column})
		}
		tests[i].Conditions = append(tests[i].Conditions, c)
	}
	return tests, nil
}

// Passes combines what holds says of each condition, given its place: all must
// hold, except that several = are alternatives.
func (t *Test) Passes(holds func(i int) bool) bool {
	offered, taken := false, false
	for i := range t.Conditions {
		if t.Conditions[i].Op == Equal {
			offered, taken = true, taken || holds(i)
		} else if !holds(i) {
			return false
		}
	}
	return taken || !offered
}

// Accepts reports whether a value passes. A comparison by size fails for a value of another kind.
func (t *Test) Accepts(v Value) bool {
	return t.Passes(func(i int) bool {
		c := &t.Conditions[i]
		return (v.Kind == c.Value.Kind || !c.Op.Orders()) && c.Op.Allows(Compare(v, c.Value))
	})
}

// Misfit returns a condition that compares by size with another kind than v's, or nil.
func (t *Test) Misfit(v Value) *Condition {
	for i := range t.Conditions {
		if c := &t.Conditions[i]; c.Op.Orders() && v.Kind != c.Value.Kind {
			return c
		}
	}
	return nil
}
