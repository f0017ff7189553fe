package math

import "math/bits"

// π/2 in three parts. The first two are short, so their products with a count are exact.
const (
	quarterHead   = 0x1.921FB4p0
	quarterMiddle = 0x1.4442Dp-24
	quarterTail   = Pi/2 - quarterHead - quarterMiddle
)

// reduce writes a finite x >= 0 as quarters × π/2 + rest, with |rest| <= π/4, modulo 2π.
func reduce(x float64) (quarters int, rest float64) {
	if x >= 0x1p29 {
		return reduceHuge(x)
	}
	quarters = (int(x*(4/Pi)) + 1) >> 1
	n := float64(quarters)
	return quarters, x - n*quarterHead - n*quarterMiddle - n*quarterTail
}

// reduceHuge is Payne and Hanek's method: only 192 bits of 2/π affect x × 2/π modulo 4.
func reduceHuge(x float64) (quarters int, rest float64) {
	digits, exponent := unpack(x)
	start := exponent - fractionBits + 62 // where the bit that stands for 2 in the product is
	word := func(i int) uint64 {
		i += start / 64
		return twoOverPi[i]<<(start%64) | twoOverPi[i+1]>>(64-start%64)
	}
	spill, _ := bits.Mul64(digits, word(2))
	high, low := bits.Mul64(digits, word(1))
	low, carry := bits.Add64(low, spill, 0)
	high += digits*word(0) + carry
	fraction, sign := wide{high<<2 | low>>62, low << 2, -128}, 1.0
	if int64(fraction.high) < 0 {
		fraction, sign = fraction.negated(), -1
	}
	return int((high + 1<<61) >> 62), sign * fraction.rounded() * (Pi / 2)
}

func smallSin(x float64) float64 {
	z := x * x
	return x + x*z*(sin0+z*(sin1+z*(sin2+z*(sin3+z*(sin4+z*sin5)))))
}

func smallCos(x float64) float64 {
	z := x * x
	return 1 - 0.5*z + z*z*(cos0+z*(cos1+z*(cos2+z*(cos3+z*(cos4+z*cos5)))))
}

// turnedSin returns sin(quarters × π/2 + rest).
func turnedSin(quarters int, rest float64) float64 {
	var y float64
	if quarters&1 == 0 {
		y = smallSin(rest)
	} else {
		y = smallCos(rest)
	}
	return Float64frombits(Float64bits(y) ^ uint64(quarters&2)<<62)
}

// odd extends an odd function: it negates y if x is negative.
func odd(y, x float64) float64 { return Float64frombits(Float64bits(y) ^ Float64bits(x)&signBit) }

// Sin returns the sine of x radians.
func Sin(x float64) float64 {
	if !isFinite(x) {
		return NaN()
	}
	return odd(turnedSin(reduce(Abs(x))), x)
}

// Cos returns the cosine of x radians.
func Cos(x float64) float64 {
	if !isFinite(x) {
		return NaN()
	}
	quarters, rest := reduce(Abs(x))
	return turnedSin(quarters+1, rest)
}

// Sincos returns Sin(x) and Cos(x).
func Sincos(x float64) (sin, cos float64) {
	if !isFinite(x) {
		return NaN(), NaN()
	}
	quarters, rest := reduce(Abs(x))
	return odd(turnedSin(quarters, rest), x), turnedSin(quarters+1, rest)
}

// Tan returns the tangent of x radians.
func Tan(x float64) float64 {
	if !isFinite(x) {
		return NaN()
	}
	quarters, rest := reduce(Abs(x))
	square := rest * rest
	y := rest + rest*(square*polynomial(tanTerms[:], square))
	if quarters&1 != 0 {
		y = -1 / y
	}
	return odd(y, x)
}

func smallAtan(x float64) float64 { return x + x*(x*x*polynomial(atanTerms[:], x*x)) }

// Atan returns the arctangent, in radians.
func Atan(x float64) float64 {
	const halfPiLost = Pi/2 - 0x1.921FB54442D18p0
	switch a := Abs(x); {
	case a <= 0.66:
		return odd(smallAtan(a), x)
	case a <= 1+Sqrt2:
		return odd(Pi/4+smallAtan((a-1)/(a+1))+halfPiLost/2, x)
	default:
		return odd(Pi/2-smallAtan(1/a)+halfPiLost, x)
	}
}

// Atan2 returns the angle of the point (x, y), in [-π, π].
func Atan2(y, x float64) float64 {
	var angle float64
	switch {
	case x != x || y != y:
		return NaN()
	case x == 0 && y != 0:
		return Copysign(Pi/2, y)
	case IsInf(x, 0) && IsInf(y, 0):
		angle = Pi / 4
	case y != 0:
		angle = Atan(Abs(y / x))
	}
	if Signbit(x) {
		angle = Pi - angle
	}
	return Copysign(angle, y)
}

// Asin returns the arcsine, in radians.
func Asin(x float64) float64 {
	a := Abs(x)
	if a > 1 {
		return NaN()
	}
	cos := Sqrt(1 - a*a)
	if a > 0.7 {
		return odd(Pi/2-Atan(cos/a), x)
	}
	return Atan(x / cos)
}

// Acos returns the arccosine, in radians.
func Acos(x float64) float64 { return Pi/2 - Asin(x) }

// Sinh returns the hyperbolic sine.
func Sinh(x float64) float64 {
	if a := Abs(x); !(a <= 0.5) {
		e := Exp(a)
		return odd((e-1/e)*0.5, x)
	}
	z := x * x
	tail := 1.0/39916800 + z*(1.0/6227020800+z*(1.0/1307674368000))
	return x + x*z*(1.0/6+z*(1.0/120+z*(1.0/5040+z*(1.0/362880+z*tail))))
}

// Cosh returns the hyperbolic cosine.
func Cosh(x float64) float64 {
	e := Exp(Abs(x))
	return (e + 1/e) * 0.5
}

// Tanh returns the hyperbolic tangent.
func Tanh(x float64) float64 {
	if a := Abs(x); !(a < 0.625) {
		return odd(1-2/(Exp(2*a)+1), x)
	}
	return Copysign(x-x*(x*x)*polynomial(tanhTerms[:], x*x), x)
}

// Above this, x² + 1 is x².
const swampsOne = 0x1p28

// Asinh returns the inverse hyperbolic sine.
func Asinh(x float64) float64 {
	switch a := Abs(x); {
	case a > swampsOne:
		return odd(Log(a)+Ln2, x)
	case a > 2:
		return odd(Log(2*a+1/(Sqrt(a*a+1)+a)), x)
	default:
		return odd(Log1p(a+a*a/(1+Sqrt(1+a*a))), x)
	}
}

// Acosh returns the inverse hyperbolic cosine.
func Acosh(x float64) float64 {
	switch t := x - 1; {
	case x < 1:
		return NaN()
	case x >= swampsOne:
		return Log(x) + Ln2
	case x > 2:
		return Log(2*x - 1/(x+Sqrt(x*x-1)))
	default:
		return Log1p(t + Sqrt(2*t+t*t))
	}
}

// Atanh returns the inverse hyperbolic tangent.
func Atanh(x float64) float64 {
	switch a := Abs(x); {
	case a > 1:
		return NaN()
	case a < 0.5:
		return odd(0.5*Log1p(2*a+2*a*a/(1-a)), x)
	default:
		return odd(0.5*Log1p(2*a/(1-a)), x)
	}
}
