package render

import (
	"fmt"
	"unicode"
	"unicode/utf8"
)

// Printable returns s in a form that is safe to show on one line of a terminal.
// Control characters, marks that reorder or hide text, and bytes that are not
// UTF-8 become escapes such as \n, \x1b and \u202e. All else is unchanged.
func Printable(s string) string {
	if isPrintableASCII(s) {
		return s
	}
	return string(appendPrintable(nil, s))
}

func isPrintableASCII(s string) bool {
	for i := range len(s) {
		if s[i] < ' ' || s[i] > '~' {
			return false
		}
	}
	return true
}

func appendPrintable(dst []byte, s string) []byte {
	for len(s) > 0 {
		r, size := utf8.DecodeRuneInString(s)
		switch {
		case r == utf8.RuneError && size == 1:
			dst = fmt.Appendf(dst, `\x%02x`, s[0])
		case isHidden(r):
			dst = appendEscape(dst, r)
		default:
			dst = append(dst, s[:size]...)
		}
		s = s[size:]
	}
	return dst
}

// isHidden reports whether r acts on a display instead of appearing on it.
func isHidden(r rune) bool {
	if r < utf8.RuneSelf {
		return r < ' ' || r == 0x7f
	}
	// The two joiners are part of ordinary spelling in Persian, Indic scripts and emoji.
	if r == '\u200c' || r == '\u200d' {
		return false
	}
	return r == 0xfffe || r == 0xffff || unicode.In(r, unicode.Cc, unicode.Cf, unicode.Zl, unicode.Zp)
}

func appendEscape(dst []byte, r rune) []byte {
	switch {
	case r == '\t':
		return append(dst, `\t`...)
	case r == '\n':
		return append(dst, `\n`...)
	case r == '\r':
		return append(dst, `\r`...)
	case r < utf8.RuneSelf:
		return fmt.Appendf(dst, `\x%02x`, r)
	case r <= 0xffff:
		return fmt.Appendf(dst, `\u%04x`, r)
	}
	return fmt.Appendf(dst, `\U%08x`, r)
}
