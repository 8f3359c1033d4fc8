package table

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/cks-graph/cks/index/graphfile/internal/report"
)

// Separators holds the separators that are guessed. Those that are rarer inside
// an id come first, and win ties.
var Separators = [...]struct {
	Sep  byte
	name string
}{{'\t', "tab"}, {1, "control-A"}, {';', "semicolon"}, {'|', "pipe"}, {',', "comma"}, {' ', "space"}}

// SeparatorName spells a separator as --separator does.
func SeparatorName(sep byte) string {
	for _, s := range Separators {
		if s.Sep == sep {
			return s.name
		}
	}
	return report.Printable(string(sep))
}

// ParseSeparator returns 0 where the separator is left to be guessed.
func ParseSeparator(name string) (byte, error) {
	for _, s := range Separators {
		if strings.EqualFold(name, s.name) {
			return s.Sep, nil
		}
	}
	switch {
	case name == "" || name == "auto":
		return 0, nil
	case name == `\t`:
		return '\t', nil
	case len(name) == 1 && name[0] < utf8.RuneSelf && !unicode.IsDigit(rune(name[0])) && !strings.ContainsAny(name, "\x00\r\n\"#%{"):
		return name[0], nil
	}
	return 0, fmt.Errorf("--separator must be tab, space, comma, semicolon, pipe or one punctuation mark, not %s", report.Quote(name))
}
