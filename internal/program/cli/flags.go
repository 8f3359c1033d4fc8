package cli

import (
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/pflag"
)

// NewFlagSet returns a set that prints nothing: Parse returns every error, and
// [pflag.ErrHelp] for -h and --help.
func NewFlagSet(name string) *pflag.FlagSet {
	flags := pflag.NewFlagSet(name, pflag.ContinueOnError)
	flags.SetOutput(io.Discard)
	flags.Usage = func() {}
	flags.SortFlags = false
	return flags
}

// FirstGiven returns the first of a set's flags that the command line had, or "".
func FirstGiven(flags *pflag.FlagSet) (name string) {
	flags.VisitAll(func(flag *pflag.Flag) {
		if flag.Changed && name == "" {
			name = "--" + flag.Name
		}
	})
	return name
}

// value is a flag that parses itself with a function.
type value struct {
	kind, text string
	parse      func(string) error
}

func (v *value) Type() string   { return v.kind }
func (v *value) String() string { return v.text }

func (v *value) Set(text string) error {
	v.text = text
	return v.parse(text)
}

// Int returns a flag for a decimal integer from least to most. Unlike pflag's
// own, it reads 010 as ten and refuses 0x10 and 1_0.
func Int(p *int, least, most int) pflag.Value {
	return &value{kind: "int", text: strconv.Itoa(*p), parse: func(text string) error {
		n, err := strconv.Atoi(text)
		if err != nil || n < least || n > most {
			return fmt.Errorf("want a whole number%s", between(float64(least), float64(most)))
		}
		*p = n
		return nil
	}}
}

// Float returns a flag for a finite decimal number from least to most.
func Float(p *float64, least, most float64) pflag.Value {
	return &value{kind: "float", text: fmt.Sprint(*p), parse: func(text string) error {
		x, err := strconv.ParseFloat(text, 64)
		if err != nil || strings.Trim(text, "0123456789+-.eE") != "" || x < least || x > most {
			return fmt.Errorf("want a decimal number%s", between(least, most))
		}
		*p = x
		return nil
	}}
}

// between words a range, leaving out an end that only the type sets.
func between(least, most float64) string {
	switch {
	case least <= math.MinInt32:
		return ""
	case most >= math.MaxInt32:
		return fmt.Sprintf(" of at least %g", least)
	}
	return fmt.Sprintf(" from %g to %s", least, strconv.FormatFloat(most, 'f', -1, 64))
}

// Choice returns a flag for one of the given words, in any letter case.
func Choice[T ~string](p *T, choices ...T) pflag.Value {
	return &value{kind: "string", text: string(*p), parse: func(text string) error {
		if word := T(strings.ToLower(text)); slices.Contains(choices, word) {
			*p = word
			return nil
		}
		words := make([]string, len(choices))
		for i, choice := range choices {
			words[i] = string(choice)
		}
		return errors.New("want one of " + strings.Join(words, ", "))
	}}
}
