package math

import "unsafe"

// The layout of a float64.
const (
	fractionBits = 52
	fractionMask = 1<<fractionBits - 1
	exponentBias = 1023
	signBit      = 1 << 63
	infinityBits = 0x7FF << fractionBits
)

func Float32bits(f float32) uint32     { return *(*uint32)(unsafe.Pointer(&f)) }
func Float32frombits(b uint32) float32 { return *(*float32)(unsafe.Pointer(&b)) }
func Float64bits(f float64) uint64     { return *(*uint64)(unsafe.Pointer(&f)) }
func Float64frombits(b uint64) float64 { return *(*float64)(unsafe.Pointer(&b)) }

// Sqrt returns the square root. The compiler supplies the instruction.
func Sqrt(x float64) float64

func NaN() float64           { return Float64frombits(0x7FF8000000000001) }
func IsNaN(f float64) bool   { return f != f }
func Signbit(x float64) bool { return int64(Float64bits(x)) < 0 }
func Abs(x float64) float64  { return Float64frombits(Float64bits(x) &^ signBit) }

// Copysign returns the magnitude of f with the sign of sign.
func Copysign(f, sign float64) float64 {
	return Float64frombits(Float64bits(f)&^signBit | Float64bits(sign)&signBit)
}

// Inf returns negative infinity if sign < 0, and otherwise positive infinity.
func Inf(sign int) float64 { return Float64frombits(uint64(sign)&signBit | infinityBits) }

// IsInf reports whether f is the infinity with the given sign, or either one if sign is 0.
func IsInf(f float64, sign int) bool {
	if sign == 0 {
		return Abs(f) > MaxFloat64
	}
	return f == Inf(sign)
}

func isFinite(x float64) bool { return Abs(x) <= MaxFloat64 }

// isOrdinary reports whether x is finite and not zero.
func isOrdinary(x float64) bool { return Float64bits(x)&^signBit-1 < infinityBits-1 }

// twoTo returns 2^n, for n in [-1022, 1023].
func twoTo(n int) float64 { return Float64frombits(uint64(n+exponentBias) << fractionBits) }

// unpack writes the magnitude of an ordinary x as significand × 2^(exponent-52), where the
// significand has exactly 53 bits.
func unpack(x float64) (significand uint64, exponent int) {
	if Abs(x) < 0x1p-1022 {
		x, exponent = x*0x1p64, -64
	}
	b := Float64bits(x) &^ signBit
	return b&fractionMask | 1<<fractionBits, exponent + int(b>>fractionBits) - exponentBias
}

// Frexp writes f as frac × 2^exp with |frac| in [1/2, 1).
func Frexp(f float64) (frac float64, exp int) {
	if !isOrdinary(f) {
		return f, 0
	}
	significand, exponent := unpack(f)
	return Copysign(Float64frombits(significand+(exponentBias-2)<<fractionBits), f), exponent + 1
}

// Ldexp returns frac × 2^exp.
func Ldexp(frac float64, exp int) float64 {
	if -1022 <= exp && exp <= 1023 {
		return frac * twoTo(exp)
	}
	frac, own := Frexp(frac)
	exp = max(-1100, min(own+max(-3000, min(exp, 3000)), 1100))
	return frac * twoTo(exp/2) * twoTo(exp-exp/2) // only the last product can round
}

// Logb returns the binary exponent of x.
func Logb(x float64) float64 {
	if x == 0 {
		return Inf(-1)
	}
	if !isFinite(x) {
		return Abs(x)
	}
	return float64(Ilogb(x))
}

// Ilogb returns the binary exponent of x as an integer.
func Ilogb(x float64) int {
	if x == 0 {
		return MinInt32
	}
	if !isFinite(x) {
		return MaxInt32
	}
	_, exponent := unpack(x)
	return exponent
}

// Nextafter returns the neighbour of x in the direction of y.
func Nextafter(x, y float64) float64 {
	switch {
	case x == y:
		return x
	case x != x || y != y:
		return NaN()
	case x == 0:
		return Copysign(SmallestNonzeroFloat64, y)
	}
	return Float64frombits(Float64bits(x) + uint64(outward(x > 0, y > x)))
}

// Nextafter32 returns the neighbour of x in the direction of y.
func Nextafter32(x, y float32) float32 {
	switch {
	case x == y || x != x || y != y:
		return float32(Nextafter(float64(x), float64(y)))
	case x == 0:
		return float32(Copysign(SmallestNonzeroFloat32, float64(y)))
	}
	return Float32frombits(Float32bits(x) + uint32(outward(x > 0, y > x)))
}

// outward returns 1 for a step away from zero, and -1 for one towards it.
func outward(isPositive, goesUp bool) int {
	if isPositive == goesUp {
		return 1
	}
	return -1
}

// Max returns the larger of x and y. +Inf wins over NaN, and +0 over -0.
func Max(x, y float64) float64 {
	if x > y {
		return x
	}
	if y > x {
		return y
	}
	return breakTie(x, y, Float64bits(x)&Float64bits(y), 1)
}

// Min returns the smaller of x and y. -Inf wins over NaN, and -0 over +0.
func Min(x, y float64) float64 {
	if x < y {
		return x
	}
	if y < x {
		return y
	}
	return breakTie(x, y, Float64bits(x)|Float64bits(y), -1)
}

func breakTie(x, y float64, ifEqual uint64, sign int) float64 {
	if x == y {
		return Float64frombits(ifEqual)
	}
	if x == Inf(sign) || y == Inf(sign) {
		return Inf(sign)
	}
	return NaN()
}

// Dim returns x-y, or 0 if that is negative.
func Dim(x, y float64) float64 {
	if difference := x - y; !(difference <= 0) {
		return difference
	}
	return 0
}
