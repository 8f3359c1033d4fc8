package main

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding/unicode"
)

func TestSplitLine(t *testing.T) {
	nodes := []string{"a", "b", "Smith, J", "Ann Lee", " padded", `say "hi"`, "café au lait"}
	for text, want := range map[string][]string{
		"a":                   {"a"},
		"#a":                  {"#a"},
		"a b":                 {"a", "b"},
		" a ,b, ":             {"a", "b"},
		"a,b x":               {"a", "b", "x"},
		"Smith, J":            {"Smith, J"},
		"Smith, J ":           {"Smith, J"},
		"Smith, J\tNo One\t":  {"Smith, J", "No One"},
		"Ann Lee, a":          {"Ann Lee", "a"},
		`"Smith, J","No One"`: {"Smith, J", "No One"},
		" padded":             {" padded"},
		" padded\t b":         {" padded", "b"},
		`say "hi"`:            {`say "hi"`},
		"caf\xe9 au lait":     {"café au lait"},
		"  ":                  nil,
		"\t":                  nil,
		`,""`:                 nil,
	} {
		if got := splitLine(text, func(s string) bool { return slices.Contains(nodes, s) }); !slices.Equal(got, want) {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}

func collectLines(r io.Reader) (lines []string) {
	for l, err := range readLines("q", r) {
		if err != nil {
			return append(lines, err.Error())
		}
		lines = append(lines, fmt.Sprint(l.number, ":", l.text))
	}
	return lines
}

func TestReadLinesInEveryEncoding(t *testing.T) {
	want := []string{"1:a", "3:é b", "4:c"}
	for _, end := range []string{"\n", "\r\n", "\r"} {
		for _, text := range []string{"a\n\né b\nc", "\ufeffa\n\né b\n\ufeffc\n\n"} {
			text = strings.ReplaceAll(text, "\n", end)
			little, _ := unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM).NewEncoder().String(text)
			big, _ := unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewEncoder().String(text)
			for _, file := range []string{text, little, big} {
				for _, r := range []io.Reader{strings.NewReader(file), iotest.OneByteReader(strings.NewReader(file))} {
					if got := collectLines(r); !slices.Equal(got, want) {
						t.Errorf("%q: got %q, want %q", file, got, want)
					}
				}
			}
		}
	}
}

func TestReadLinesAtTheLimits(t *testing.T) {
	for want, r := range map[string]io.Reader{
		"":                        strings.NewReader(""),
		"1:7":                     strings.NewReader("7"),
		"1:a q:2: binary data":    strings.NewReader("a\n\x1f\x8b\x08\x00\n"),
		"1:a q:2: the line is lo": strings.NewReader("a\n" + strings.Repeat("b", maxLine+1)),
		"q:1: timeout":            iotest.ErrReader(iotest.ErrTimeout),
		// A line that a failed read cut short is not a query.
		"1:10 q:2: timeout": io.MultiReader(strings.NewReader("10\n2"), iotest.ErrReader(iotest.ErrTimeout)),
	} {
		if got := strings.Join(collectLines(r), " "); !strings.HasPrefix(got, want) || want == "" && got != "" {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
