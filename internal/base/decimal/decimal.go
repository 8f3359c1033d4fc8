// Package decimal is the arithmetic of stored weights, which are decimal numbers:
// a whole part of up to 15 digits is exact, and a fraction is rounded down to 10
// significant digits in all.
//
// Rounding down keeps thresholds exact. For any W that is such a number itself, a
// weight is at least W just when its stored form is.
package decimal

import (
	"math"
	"strconv"
)

const (
	significant = 10
	// exactBelow bounds the whole parts that are kept in full.
	exactBelow = 1e15
	// exactPowers is the highest power of ten that a float64 holds exactly.
	exactPowers = 22
	// Largest bounds the size of a weight, and leaves room for sums.
	Largest = 1e290
)

// Number is Digits times ten to the power of Exponent.
type Number struct {
	Digits   int64
	Exponent int
}

// Floor returns the largest stored number that is not above the finite x. A
// fraction has no trailing zeros, and a whole number below 1e15 has the exponent 0.
func Floor(x float64) Number {
	size := math.Abs(x)
	if whole := math.Floor(x); size < exactBelow && (whole == x || size >= 1e9) {
		return Number{int64(whole), 0}
	}
	n := nearest(x, significant)
	if n.Digits == 1e9 && n.Float() > x { // the next one down has another digit
		n = Number{1e10, n.Exponent - 1}
	}
	n.Digits -= int64(math.Float64bits(x-n.Float()) >> 63) // a branch would be mispredicted
	if n.Digits%10 != 0 {
		return n
	}
	for n.Exponent <= -4 && n.Digits%1e4 == 0 {
		n = Number{n.Digits / 1e4, n.Exponent + 4}
	}
	for n.Exponent < 0 && n.Digits%10 == 0 {
		n = Number{n.Digits / 10, n.Exponent + 1}
	}
	return n
}

// nearest rounds x, which is not 0, to about the nearest number of so many digits.
func nearest(x float64, digits int) Number {
	const log2 = 78913 // of 1<<18, in base ten
	twos := int(math.Float64bits(x)>>52&0x7ff) - 1023
	if twos == -1023 {
		twos = math.Ilogb(x)
	}
	tens := twos * log2 >> 18
	if math.Abs(x) >= power(tens+1) {
		tens++
	}
	exponent := tens + 1 - digits
	if exponent < -300 { // the power would overflow
		return Number{int64(math.RoundToEven(x * 1e100 * power(-exponent-100))), exponent}
	}
	return Number{int64(math.RoundToEven(x * power(-exponent))), exponent}
}

var powers = [...]float64{
	1e-22, 1e-21, 1e-20, 1e-19, 1e-18, 1e-17, 1e-16, 1e-15, 1e-14, 1e-13, 1e-12, 1e-11, 1e-10, 1e-9, 1e-8, 1e-7, 1e-6, 1e-5, 1e-4, 1e-3, 1e-2, 1e-1,
	1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
}

// power is [math.Pow10], without its division for the usual exponents.
func power(n int) float64 {
	if i := uint(n + exactPowers); i < uint(len(powers)) {
		return powers[i]
	}
	return math.Pow10(n)
}

// Float returns the float64 that n's text would be read as.
func (n Number) Float() float64 {
	switch {
	case n.Exponent == 0:
		return float64(n.Digits)
	case n.Exponent < 0 && n.Exponent >= -exactPowers:
		return float64(n.Digits) / powers[exactPowers-n.Exponent]
	}
	x, _ := strconv.ParseFloat(strconv.FormatInt(n.Digits, 10)+"e"+strconv.Itoa(n.Exponent), 64)
	return x
}

// Stored returns x as it would be stored. It leaves alone what cannot be.
func Stored(x float64) float64 {
	if math.Abs(x) <= Largest {
		return Floor(x).Float()
	}
	return x
}

// Total clears a sum of the error that binary arithmetic leaves in its last
// digits, so that 0.1 + 0.7 is 0.8.
func Total(sum float64) float64 {
	const trusted = 13
	if sum == math.Floor(sum) || !(math.Abs(sum) < 1e12) {
		return sum
	}
	return nearest(sum, trusted).Float()
}

// Append appends x in its shortest form, with an exponent only if it is very large or small.
func Append(dst []byte, x float64) []byte {
	if size := math.Abs(x); size != 0 && (size < 1e-6 || size >= 1e21) {
		return strconv.AppendFloat(dst, x, 'e', -1, 64)
	}
	return strconv.AppendFloat(dst, x, 'f', -1, 64)
}

// Text is [Append] as a string.
func Text(x float64) string { return string(Append(nil, x)) }
