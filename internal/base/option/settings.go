package option

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// Setting is an option with a value that is within its range.
type Setting struct {
	*Option
	Text string
}

// words returns the option's name, with its value if that is a word.
func (s Setting) words() string {
	if s.Kind == Word {
		return s.Name + " " + s.Text
	}
	return s.Name
}

// Settings is the options that one request gives.
type Settings []Setting

// Set gives an option the value that a person has typed, in place of any earlier
// one. With served, the limits of a server hold too.
func (s *Settings) Set(o *Option, text string, served bool) (err error) {
	most := o.Most
	if served {
		most = cmp.Or(o.Served, most)
	}
	if o.Kind == Word {
		text = strings.ToLower(text)
	}
	if text, err = o.parse(text, most); err != nil {
		return err
	}
	if o.Kind != Texts {
		*s = slices.DeleteFunc(*s, func(old Setting) bool { return old.Option == o })
	}
	if text != "" {
		*s = append(*s, Setting{o, text})
	}
	return nil
}

// Get returns the value that an option was given, or "".
func (s Settings) Get(name string) string {
	for _, setting := range s {
		if setting.Name == name {
			return setting.Text
		}
	}
	return ""
}

// Number returns the value that a numeric option was given, or else its default.
func (s Settings) Number(name string) float64 {
	x, _ := strconv.ParseFloat(cmp.Or(s.Get(name), Named(name).Default), 64) // 0 if there is neither
	return x
}

// Int is Number for a whole number.
func (s Settings) Int(name string) int { return int(min(s.Number(name), math.MaxInt32)) }

// NoWalk names a setting that a walk cannot honour, and says why, or returns "".
func (s Settings) NoWalk() string {
	for _, setting := range s {
		if setting.NoWalk != "" && setting.Text != setting.Default {
			return setting.words() + ": " + setting.NoWalk
		}
	}
	return ""
}

// Check returns an error if the settings make no sense together, and a warning
// for each that is accepted though it has no effect.
func (s Settings) Check() (warnings []string, err error) {
	for _, setting := range s {
		for i := range setting.rules {
			switch r := &setting.rules[i]; {
			case !r.brokenBy(setting, s):
			case r.warning:
				warnings = append(warnings, r.word(setting, s))
			default:
				return nil, errors.New(r.word(setting, s))
			}
		}
	}
	if why := s.NoWalk(); why != "" && IsWalk(s.Get("method")) {
		return nil, fmt.Errorf("method %s cannot give %s; use auto, exact or tcp", s.Get("method"), why)
	}
	return warnings, nil
}

// condition holds if an option is given: with one of the values, if there are any.
type condition struct {
	name   string
	values []string
}

func (c condition) holds(text string) bool {
	return text != "" && (c.values == nil || slices.Contains(c.values, text))
}

// rule is something that an option needs or excludes.
type rule struct {
	own, other, except condition
	needed, warning    bool
	// In message, {name} is the option's name, {this} that with its value, and
	// {other} the other option with its value.
	message string
}

func needs(name string, values ...string) rule {
	return rule{other: condition{name, values}, needed: true}
}

func excludes(name string, values ...string) rule { return rule{other: condition{name, values}} }

// when confines a rule to some of its own option's values.
func (r rule) when(values ...string) rule { r.own.values = values; return r }

func (r rule) unless(name string, values ...string) rule {
	r.except = condition{name, values}
	return r
}

func (r rule) because(message string) rule { r.message = message; return r }
func (r rule) warns(message string) rule   { r.message, r.warning = message, true; return r }

func (r *rule) brokenBy(own Setting, all Settings) bool {
	return r.own.holds(own.Text) && r.other.holds(all.Get(r.other.name)) != r.needed && !r.except.holds(all.Get(r.except.name))
}

func (r *rule) word(own Setting, all Settings) string {
	other := r.other.name + " " + cmp.Or(all.Get(r.other.name), Named(r.other.name).Default)
	return strings.NewReplacer("{name}", own.Name, "{this}", own.words(), "{other}", other).Replace(r.message)
}
