package option

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// Kind is the type of an option's value.
type Kind int

// The kinds.
const (
	Switch Kind = iota
	Integer
	Number
	Word  // one of the Choices
	Text  // any text
	Texts // any text, as often as it is given
	File  // a file's name, which no URL may hold
)

// Place is a set of the places that offer an option.
type Place int

// The places.
const (
	Flags  Place = 1 << iota // of cks-search, and so of its pipe
	URL                      // of /v1/key-members
	Pages                    // of /v1/community
	Python                   // keywords of a search

	Everywhere = Flags | URL | Python
)

// Option is a row of the [Table].
type Option struct {
	Name string
	Kind Kind
	In   Place
	// Section, if set, starts a new part of the help, in which Arg stands for the value.
	Section, Arg string
	// Help is whole sentences, with `code` marked as in Markdown.
	Help    string
	Choices []string
	Default string
	// Least and Most bound a number. A Most of 0 is no bound.
	Least, Most int
	// Unbounded lets a Number be any.
	Unbounded bool
	// OfNodes says that its texts are ids or names of nodes.
	OfNodes bool
	// Served is the most that a server accepts, of a number or of Texts.
	Served int
	// NoWalk, if set, says why a walk cannot honour the option, but for its Default.
	NoWalk string

	rules []rule
}

// Named returns the row of an option that the table is known to have.
func Named(name string) *Option {
	return &Table[slices.IndexFunc(Table, func(o Option) bool { return o.Name == name })]
}

// OfferedIn returns the options that a place offers.
func OfferedIn(place Place) (options []*Option) {
	for i := range Table {
		if Table[i].In&place != 0 {
			options = append(options, &Table[i])
		}
	}
	return options
}

// Flag returns the option as a command line has it, as in "--scope S".
func (o *Option) Flag() string {
	if o.Name == "n" {
		return "-n " + o.Arg
	}
	return strings.TrimSpace("--" + o.Name + " " + o.Arg)
}

// Describe returns the Help, and the range and the default where there are any.
func (o *Option) Describe() string {
	text := o.Help
	if o.Most > 0 {
		text += fmt.Sprintf(" It is from %d to %d.", o.Least, o.Most)
	}
	if o.Default != "" {
		text += " The default is `" + o.Default + "`."
	}
	return text
}

// parse checks text, and returns it in its usual spelling: "" if it asks for
// nothing, as a switch that is off does. most is the bound on a number, or 0.
func (o *Option) parse(text string, most int) (string, error) {
	switch o.Kind {
	case Switch:
		on, err := strconv.ParseBool(cmp.Or(text, "true"))
		if err != nil {
			return "", fmt.Errorf("%s must be true or false, not %q", o.Name, text)
		} else if !on {
			return "", nil
		}
		return "true", nil
	case Integer:
		n, err := strconv.Atoi(text)
		if err != nil || n < o.Least || most > 0 && n > most {
			return "", o.outOfRange("a whole number", most, text)
		}
		return strconv.Itoa(n), nil
	case Number:
		x, err := strconv.ParseFloat(text, 64)
		if o.Unbounded && (err != nil || math.IsNaN(x)) {
			return "", fmt.Errorf("%s must be a number, not %q", o.Name, text)
		} else if !o.Unbounded && (err != nil || math.IsNaN(x) || x < float64(o.Least) || most > 0 && x > float64(most)) {
			return "", o.outOfRange("a number", most, text)
		}
	case Word:
		if text != "" && !slices.Contains(o.Choices, text) {
			return "", fmt.Errorf("unknown %s %q: use %s", o.Name, text, Either(o.Choices))
		}
	case File, Texts:
		if text == "" {
			return "", fmt.Errorf("a %s is empty", cmp.Or(strings.ToLower(o.Arg), o.Name))
		}
	}
	return text, nil
}

func (o *Option) outOfRange(kind string, most int, text string) error {
	if most == 0 {
		return fmt.Errorf("%s must be %s of at least %d, not %q", o.Name, kind, o.Least, text)
	}
	return fmt.Errorf("%s must be %s from %d to %d, not %q", o.Name, kind, o.Least, most, text)
}

// Either lists words as "a, b or c".
func Either(words []string) string {
	if last := len(words) - 1; last > 0 {
		return strings.Join(words[:last], ", ") + " or " + words[last]
	}
	return strings.Join(words, "")
}
