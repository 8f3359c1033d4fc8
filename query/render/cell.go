package render

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// listSeparator parts the items of a list inside one CSV cell.
const listSeparator = ';'

// AppendCell appends s as one CSV cell, quoted by RFC 4180 where needed.
//
// Unless raw is set, text that a spreadsheet would run as a formula gains a
// leading apostrophe. So does such text that already has apostrophes before it,
// which keeps different ids different. Plain numbers such as -5 are left alone.
func AppendCell(dst []byte, s string, raw bool) []byte {
	if isWord(s) {
		return append(dst, s...)
	}
	if !raw && isFormula(s) {
		s = "'" + s
	}
	// Some spreadsheets also split at semicolons and tabs, and trim spaces.
	if strings.ContainsAny(s, ",;\t\"\r\n") || s[0] == ' ' || s[len(s)-1] == ' ' {
		return appendQuoted(dst, s)
	}
	return append(dst, s...)
}

// AppendList appends items as one CSV cell, by the rules of [AppendCell]. The
// cell's text is itself a CSV record with semicolons for commas, so any CSV
// reader recovers the items, whatever they contain.
func AppendList(dst []byte, items []string, raw bool) []byte {
	if len(items) == 0 {
		return dst
	}
	start := len(dst)
	for i, item := range items {
		if i > 0 {
			dst = append(dst, listSeparator)
		}
		if item == "" || !isWord(item) && strings.ContainsAny(item, ";\"\r\n") {
			dst = appendQuoted(dst, item)
		} else {
			dst = append(dst, item...)
		}
	}
	return AppendCell(dst[:start], string(dst[start:]), raw)
}

// isWord reports whether s has only ASCII letters and digits, as most ids do.
func isWord(s string) bool {
	for i := range len(s) {
		if c := s[i]; c-'0' > 9 && (c|0x20)-'a' > 'z'-'a' {
			return false
		}
	}
	return true
}

func appendQuoted(dst []byte, s string) []byte {
	dst = append(dst, '"')
	dst = append(dst, strings.ReplaceAll(s, `"`, `""`)...)
	return append(dst, '"')
}

func isFormula(s string) bool {
	s = strings.TrimLeft(s, "'")
	if strings.HasPrefix(s, "\t") || strings.HasPrefix(s, "\r") {
		return true
	}
	s = strings.TrimLeftFunc(s, func(r rune) bool { return unicode.IsSpace(r) || isHidden(r) })
	first, _ := utf8.DecodeRuneInString(s)
	return strings.ContainsRune("=+-@＝＋－＠", first) && !isNumber(s)
}

// isNumber reports whether s is a decimal number, such as -5, +.5 or -1.5e-3.
func isNumber(s string) bool {
	if i := strings.IndexAny(s, "eE"); i >= 0 {
		if !isDigits(trimSign(s[i+1:])) {
			return false
		}
		s = s[:i]
	}
	return isDigits(strings.Replace(trimSign(s), ".", "", 1))
}

func trimSign(s string) string {
	if s != "" && (s[0] == '+' || s[0] == '-') {
		return s[1:]
	}
	return s
}

func isDigits(s string) bool {
	return s != "" && strings.Trim(s, "0123456789") == ""
}
