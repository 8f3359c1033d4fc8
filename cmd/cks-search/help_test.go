package main

import (
	"strings"
	"testing"

	"github.com/cks-graph/cks/internal/base/option"
)

func TestHelpHasEverySearchFlag(t *testing.T) {
	for _, o := range option.OfferedIn(option.Flags) {
		if !strings.Contains(help(), "\n  "+o.Flag()+" ") {
			t.Errorf("the help lacks %s", o.Flag())
		}
	}
}
