package scan

import (
	"bytes"
	"math"
	"math/bits"
	"strconv"
	"strings"
)

// Weight reads a number, which may have a decimal comma, or true or false.
func Weight(text []byte) (weight float64, ok bool) {
	text = bytes.TrimSpace(text)
	switch weight, n := Decimal(text); {
	case n == len(text):
		return weight, n > 0
	case bytes.EqualFold(text, []byte("true")):
		return 1, true
	case bytes.EqualFold(text, []byte("false")):
		return 0, true
	case bytes.IndexByte(text, ',') >= 0:
		text = bytes.Replace(text, []byte{','}, []byte{'.'}, 1)
	}
	weight, err := strconv.ParseFloat(string(text), 64)
	return weight, err == nil && !math.IsNaN(weight)
}

// Truth is [Weight] for a column that may also say yes or no.
func Truth(text []byte) (weight float64, ok bool) {
	switch word := strings.ToLower(string(bytes.TrimSpace(text))); {
	case IsAmong(word, " yes y t "):
		return 1, true
	case IsAmong(word, " no n f "):
		return 0, true
	}
	return Weight(text)
}

// ThousandsMark returns the comma or point of a number such as 1,200, in which that
// may separate thousands. For any other number it returns 0.
func ThousandsMark(number []byte) byte {
	at := len(number) - len(",000")
	if at < 1 || number[at] != ',' && number[at] != '.' {
		return 0
	}
	if whole := bytes.TrimPrefix(number[:at], []byte("-")); len(whole) == 0 || len(whole) > 3 || whole[0] == '0' {
		return 0
	}
	return number[at]
}

// Decimal reads the number, such as 7 or -0.25, that text starts with, and returns
// its length. That is 0 if there is none, or if it has more than the 19 digits that
// 64 bits hold. The value is that of [strconv.ParseFloat], but never -0.
func Decimal(text []byte) (x float64, length int) {
	const mostDigits = 19
	var whole uint64
	start, point := 0, -1
	if len(text) > 0 && text[0] == '-' {
		start = 1
	}
	for length = start; length < len(text); length++ {
		if c := text[length]; c-'0' <= 9 {
			whole = 10*whole + uint64(c-'0')
		} else if c == '.' && point < 0 {
			point = length
		} else {
			break
		}
	}
	switch digits := length - start - min(point+1, 1); {
	case digits == 0, digits > mostDigits && (digits > mostDigits+1 || text[start] != '0'):
		return 0, 0
	case point < 0 || whole == 0:
		x = float64(whole)
	default:
		x = quotient(whole, uint64(math.Pow10(length-point-1)))
	}
	if start > 0 {
		x = 0 - x
	}
	return x, length
}

// quotient returns the float64 that is nearest to a/b, neither of which is 0.
func quotient(a, b uint64) float64 {
	if a < 1<<53 {
		return float64(a) / float64(b) // a power of ten, which is exact too
	}
	upA, upB := bits.LeadingZeros64(a), bits.LeadingZeros64(b)
	a, b = a<<upA, b<<upB
	q, rest := bits.Div64(a>>2, a<<62, b) // 62 or 63 bits, the last of which will say whether more follow
	return float64(int64(q|min(rest, 1))) * math.Float64frombits(uint64(1023+upB-upA-62)<<52)
}

// StartsPositive reports whether text starts with a plain number above 0, such
// as "7" or "0.05". It is false of some other such numbers.
func StartsPositive(text []byte) bool {
	at := 0
	if len(text) > 2 && text[0] == '0' && text[1] == '.' {
		for at = 2; at < len(text)-1 && text[at] == '0'; {
			at++
		}
	}
	return len(text) > 0 && text[at]-'1' <= 8
}
