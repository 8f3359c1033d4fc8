package main

import (
	"io"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/cks-graph/cks/internal/base/option"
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

func TestHelpHasEverySearchFlag(t *testing.T) {
	for _, o := range option.OfferedIn(option.Flags) {
		if !strings.Contains(help(), "\n  "+o.Flag()+" ") {
			t.Errorf("the help lacks %s", o.Flag())
		}
	}
}
