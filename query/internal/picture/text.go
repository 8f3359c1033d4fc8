package picture

import (
	"strings"

	"github.com/rivo/uniseg"
)

// textWidth estimates the width of text in pixels, erring on the wide side: the
// viewer chooses the font.
func textWidth(s string, size float64) float64 {
	columns := float64(uniseg.StringWidth(s))
	for _, r := range s {
		if 'A' <= r && r <= 'Z' || r == 'm' || r == 'w' {
			columns += 0.3
		}
	}
	return 0.56 * size * columns
}

// Shorten cuts s to a number of columns, between characters.
func Shorten(s string, columns int) string {
	if uniseg.StringWidth(s) <= columns {
		return s
	}
	rest, state := s, -1
	for used := 0; ; {
		_, after, width, next := uniseg.FirstGraphemeClusterInString(rest, state)
		if used += width; used >= columns {
			return s[:len(s)-len(rest)] + "…"
		}
		rest, state = after, next
	}
}

// wrap breaks s at spaces into lines of a number of columns.
func wrap(s string, columns int) []string { return Pack(strings.Fields(s), " ", columns) }

// Pack joins words into lines of a number of columns, and shortens any that is longer.
func Pack(words []string, joint string, columns int) (lines []string) {
	for _, word := range words {
		if last := len(lines) - 1; last >= 0 && uniseg.StringWidth(lines[last]+joint+word) <= columns {
			lines[last] += joint + word
		} else {
			lines = append(lines, Shorten(word, columns))
		}
	}
	return lines
}
