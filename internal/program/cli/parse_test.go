package cli

import (
	"fmt"
	"strings"
	"testing"
)

func TestParseRefusesOnlyWhatWouldBeSkipped(t *testing.T) {
	for line, want := range map[string]string{
		"-test.x":                  "unknown flag: -test.x",
		"a -q -test.run=b":         "unknown flag: -test.run=b",
		"-qtest.x":                 "unknown flag: -qtest.x",
		"--quiet -test.x":          "unknown flag: -test.x",
		"--out=a -test.x":          "unknown flag: -test.x",
		"-oa -test.x":              "unknown flag: -test.x",
		"-o -- -test.x":            "unknown flag: -test.x",
		"--test.x":                 "unknown flag: --test.x",
		"-o -test.x":               "-test.x []",
		"-qo -test.x a":            "-test.x [a]",
		"--out -test.x":            "-test.x []",
		"-otest.x":                 "test.x []",
		"-o a test.x - -- -test.x": "a [test.x - -test.x]",
	} {
		flags := NewFlagSet("test")
		out := flags.StringP("out", "o", "", "")
		flags.BoolP("quiet", "q", false, "")
		err := Parse(flags, strings.Fields(line))
		got := fmt.Sprint(*out, " ", flags.Args())
		if err != nil {
			got = err.Error()
		}
		if got != want {
			t.Errorf("%s: got %s, want %s", line, got, want)
		}
	}
}
