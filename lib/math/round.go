package math

import (
	"math/bits"
	_ "unsafe"
)

// From here on every float64 is an integer.
const firstWithoutFraction = 0x1p52

// Trunc rounds towards zero.
func Trunc(x float64) float64 {
	if Abs(x) < firstWithoutFraction {
		return Copysign(float64(int64(x)), x)
	}
	return x
}

// Floor rounds down.
func Floor(x float64) float64 {
	if Abs(x) < firstWithoutFraction {
		whole := int64(x)
		if float64(whole) > x {
			whole--
		}
		return Copysign(float64(whole), x)
	}
	return x
}

// Ceil rounds up.
func Ceil(x float64) float64 { return -Floor(-x) }

// Round rounds to the nearest integer, and a half away from zero.
func Round(x float64) float64 {
	const justBelowHalf = 0.5 - 0x1p-54 // adding a full half would round this very number up
	return Trunc(x + Copysign(justBelowHalf, x))
}

// RoundToEven rounds to the nearest integer, and a half to the even one.
func RoundToEven(x float64) float64 {
	if Abs(x) < firstWithoutFraction {
		return Copysign(Abs(x)+firstWithoutFraction-firstWithoutFraction, x)
	}
	return x
}

// Modf splits f into its integer and fractional parts, both with the sign of f.
func Modf(f float64) (integer, fractional float64) {
	integer = Trunc(f)
	return integer, Copysign(f-integer, f)
}

// Mod returns the exact remainder of x/y truncated, with the sign of x.
func Mod(x, y float64) float64 {
	if y == 0 || y != y || !isFinite(x) {
		return NaN()
	}
	if Abs(x) < Abs(y) {
		return x
	}
	rest, exponent := unpack(x)
	divisor, divisorExponent := unpack(y)
	for distance := exponent - divisorExponent; ; distance -= 63 {
		step := min(distance, 63)
		_, rest = bits.Div64(rest>>(64-step), rest<<step, divisor)
		if distance <= 63 {
			return Copysign(Ldexp(float64(int64(rest)), divisorExponent-fractionBits), x)
		}
	}
}

// Remainder returns the exact remainder of x/y rounded to even, as IEEE 754 defines it.
func Remainder(x, y float64) float64 {
	y = Abs(y)
	rest := Abs(Mod(x, 2*y)) // an even quotient has been taken off
	if rest > y-rest {
		if rest -= y; rest >= y-rest {
			rest -= y
		}
	}
	if x < 0 || x == 0 && Signbit(x) {
		return -rest
	}
	return rest
}

// A wide is a number of 128 bits times 2^exponent.
type wide struct {
	high, low uint64
	exponent  int
}

// alignedTo shifts right to a larger exponent. The lowest bit records whether any one was lost.
func (w wide) alignedTo(exponent int) wide {
	for w.exponent < exponent && (w.high != 0 || w.low > 1) {
		step := min(exponent-w.exponent, 63)
		lost := min(w.low<<(64-step), 1)
		w = wide{w.high >> step, w.high<<(64-step) | w.low>>step | lost, w.exponent + step}
	}
	w.exponent = exponent
	return w
}

// rounded converts to the nearest float64.
func (w wide) rounded() float64 {
	length := bits.Len64(w.low)
	if w.high != 0 {
		length = 64 + bits.Len64(w.high)
	}
	// Two bits beyond the result's last are enough to round it.
	exponent := max(w.exponent+length-53, -1074) - 2
	if exponent <= w.exponent {
		w.low <<= w.exponent - exponent
	} else {
		w = w.alignedTo(exponent)
	}
	return Ldexp(float64(int64((w.low+1+w.low>>2&1)>>2)), exponent+2)
}

//go:linkname hasFma runtime.hasFma
var hasFma bool

func fusedInstruction(x, y, z float64) float64

// FMA returns x*y + z with a single rounding.
func FMA(x, y, z float64) float64 {
	if hasFma {
		return fusedInstruction(x, y, z)
	}
	return fusedByIntegers(x, y, z)
}

func fusedByIntegers(x, y, z float64) float64 {
	if !isOrdinary(x) || !isOrdinary(y) {
		return x*y + z
	}
	if z == 0 {
		return x * y
	}
	if !isFinite(z) {
		return z
	}
	xDigits, xExponent := unpack(x)
	yDigits, yExponent := unpack(y)
	zDigits, zExponent := unpack(z)
	high, low := bits.Mul64(xDigits<<10, yDigits<<10)
	product := wide{high, low, xExponent + yExponent - 124}
	addend := wide{zDigits << 9, 0, zExponent - 125}
	exponent := max(product.exponent, addend.exponent)
	product, addend = product.alignedTo(exponent), addend.alignedTo(exponent)

	sign := Copysign(1, x) * Copysign(1, y)
	if Signbit(sign) != Signbit(z) {
		addend = addend.negated()
	}
	low, carry := bits.Add64(product.low, addend.low, 0)
	sum := wide{product.high + addend.high + carry, low, exponent}
	if sum.high|sum.low == 0 {
		return 0
	}
	if int64(sum.high) < 0 {
		sum, sign = sum.negated(), -sign
	}
	return Copysign(sum.rounded(), sign)
}

func (w wide) negated() wide { return wide{-w.high - min(w.low, 1), -w.low, w.exponent} }
