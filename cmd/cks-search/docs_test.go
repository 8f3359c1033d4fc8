package main

import (
	"io"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/spf13/pflag"
)

func readManual(t *testing.T) string {
	t.Helper()
	manual, err := os.ReadFile("../../docs/cks-search.md")
	if err != nil {
		t.Fatal(err)
	}
	return string(manual)
}

func TestManualShowsRealOutput(t *testing.T) {
	examples := regexp.MustCompile("```console\n\\$ cks-search (.*)\n([^`]*)```").FindAllStringSubmatch(readManual(t), -1)
	if len(examples) == 0 {
		t.Fatal("the manual has no examples")
	}
	t.Chdir("../..")
	for _, example := range examples {
		var got strings.Builder
		err := run(t.Context(), strings.Fields(example[1]), nil, output{&got}, io.Discard)
		if got.String() != example[2] {
			t.Errorf("%s: %v, and printed\n%s\nbut the manual has\n%s", example[1], err, &got, example[2])
		}
	}
}

func TestSearchFlagsAreDocumented(t *testing.T) {
	manual := readManual(t)
	flags, _ := new(options).searchFlags()
	flags.VisitAll(func(flag *pflag.Flag) {
		name := "--" + flag.Name
		if flag.Name == flag.Shorthand {
			name = name[1:]
		}
		if !strings.Contains(help, "\n  "+name+" ") || !strings.Contains(manual, "| `"+name) {
			t.Errorf("the help or the manual lacks %s", name)
		}
	})
}
