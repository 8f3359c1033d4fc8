package render

import (
	"fmt"
	"math"
	"strconv"
	"unicode/utf16"
	"unicode/utf8"
)

func appendInt(b []byte, n int) []byte { return strconv.AppendInt(b, int64(n), 10) }

// appendFloat writes f as JavaScript does. JSON has no NaN or infinity: they become null.
func appendFloat(b []byte, f float64) []byte {
	size := math.Abs(f)
	switch {
	case math.IsNaN(f) || math.IsInf(f, 0):
		return append(b, "null"...)
	case size == 0 || 1e-6 <= size && size < 1e21:
		return strconv.AppendFloat(b, f, 'f', -1, 64)
	}
	b = strconv.AppendFloat(b, f, 'e', -1, 64)
	if n := len(b); string(b[n-4:n-1]) == "e-0" {
		return append(b[:n-2], b[n-1])
	}
	return b
}

// plainInJSON marks the bytes that stand for themselves in a JSON string.
var plainInJSON = func() (plain [256]bool) {
	for c := ' '; c <= '~'; c++ {
		plain[c] = c != '"' && c != '\\' && c != '<' && c != '>' && c != '&'
	}
	return plain
}()

func jsonString(b []byte, s string) []byte {
	b = append(b, '"')
	for i := range len(s) {
		if !plainInJSON[s[i]] {
			return append(jsonEscaped(b, s[i:]), '"')
		}
		b = append(b, s[i])
	}
	return append(b, '"')
}

func jsonEscaped(b []byte, s string) []byte {
	for i, r := range s {
		switch {
		case plainInJSON[s[i]]:
			b = append(b, s[i])
		case r == '"' || r == '\\':
			b = append(b, '\\', s[i])
		case '\b' <= r && r <= '\r' && r != '\v':
			b = append(b, '\\', "btnvfr"[r-'\b'])
		case r < utf8.RuneSelf || isHidden(r) || isInvalid(s[i:]):
			for _, unit := range utf16.AppendRune(nil, r) {
				b = fmt.Appendf(b, `\u%04x`, unit)
			}
		default:
			b = utf8.AppendRune(b, r)
		}
	}
	return b
}

// isInvalid reports whether s starts with a byte that is not UTF-8.
func isInvalid(s string) bool {
	r, size := utf8.DecodeRuneInString(s)
	return r == utf8.RuneError && size == 1
}
