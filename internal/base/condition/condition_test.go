package condition_test

import (
	"strings"
	"testing"

	"github.com/cks-graph/cks/internal/base/condition"
)

func TestConditions(t *testing.T) {
	for _, e := range []struct{ conditions, accepts, refuses string }{
		{"x=7", "7|7.0|07|+7|7e0|7,0", "70||seven|7,000"},
		{"x>9", "10|9.5|1e3", "9|-10||ten|2024-01-01"},
		{"x<=-1.5", "-1.5|-2", "-1|0|"},
		{"x>1700000000000000001", "1700000000000000002", "1700000000000000001|1700000000000000000"},
		{"x=123456789012345678901", "123456789012345678901", "123456789012345678902"},
		{"x>=2024-03-01&x<2024-03-02", "2024-03-01|2024-03-01 23:59:59.5|2024-03-02T00:30:00+01:00|2024-03-01T08:30|2024-03-01 10:00:00+00|2024-03-01 10:00:00 UTC|2024-03",
			"2024-03-02|2024-03-01T00:30:00+01:00|2024-02-29T23:59:59Z|20240301|01/03/2024|"},
		{"x<09:00", "08:30|08:59:59", "09:00:00|2024-03-01T08:30"},
		{"x=a&x=b", "a|b", "c|A|"},
		{"x!=a&x != b", "c||A", "a|b"},
		{"x=1&x=9&x<5", "1", "9|2"},
		{"x==true", "true|True|TRUE", "false|1"},
		{`x=""`, "", "a|0"},
		{`x!=""`, "a|0", ""},
		{`x='<5 years'`, "<5 years", "5 years"},
		{"x=a=b", "a=b", "a"},
	} {
		conditions, err := condition.ParseAll(strings.Split(e.conditions, "&"))
		tests, _ := condition.Bind(conditions, func(string) (int, error) { return 0, nil })
		if err != nil || len(tests) != 1 {
			t.Fatalf("%s: %d tests, %v", e.conditions, len(tests), err)
		}
		for want, texts := range map[bool]string{true: e.accepts, false: e.refuses} {
			for text := range strings.SplitSeq(texts, "|") {
				if tests[0].Accepts(condition.Read(text)) != want {
					t.Errorf("%s of %q is not %v", e.conditions, text, want)
				}
			}
		}
	}
}

func TestMalformedConditions(t *testing.T) {
	for text, want := range map[string]string{
		"role": "no comparison", "role~x": "no comparison", "=x": "no name", "role=": "no value", "a=>1": `comparison "=>"`, "a<>1": `comparison "<>"`,
		"role<x": "compares text by size", "day>01/03/2024": "ISO 8601", `a>""`: "compares text",
	} {
		if _, err := condition.Parse(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", text, err, want)
		}
	}
}
