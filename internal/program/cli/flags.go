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
	words      []string
}

const (
	wordsKey = "words"
	pathKey  = "path"
)

// Offer tells [ValuesOf] the usual values of a flag.
func Offer[T ~string](flags *pflag.FlagSet, name string, words ...T) {
	_ = flags.SetAnnotation(name, wordsKey, texts(words)) // it fails only for a flag that is not there
}

// OfferPaths tells [ValuesOf] that the values of some flags are paths.
func OfferPaths(flags *pflag.FlagSet, names ...string) {
	for _, name := range names {
		_ = flags.SetAnnotation(name, pathKey, []string{""})
	}
}

// ValuesOf returns what a shell should offer as a flag's value.
func ValuesOf(flag *pflag.Flag) (words []string, isPath bool) {
	if v, ok := flag.Value.(*value); ok && v.words != nil {
		return v.words, false
	}
	return flag.Annotations[wordsKey], flag.Value.Type() == "file" || flag.Annotations[pathKey] != nil
}

func texts[T ~string](words []T) (all []string) {
	for _, word := range words {
		all = append(all, string(word))
	}
	return all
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
	return &value{kind: "string", text: string(*p), words: texts(choices), parse: func(text string) error {
		if word := T(strings.ToLower(text)); slices.Contains(choices, word) {
			*p = word
			return nil
		}
		return errors.New("want one of " + strings.Join(texts(choices), ", "))
	}}
}
