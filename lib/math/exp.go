package math

// ln 2 in two parts. The first has 32 bits, so its product with an exponent is exact.
const (
	ln2Head = 0x0.B17217F7p0
	ln2Tail = Ln2 - ln2Head
)

// polynomial evaluates an even number of terms, constant first, as two independent chains.
func polynomial(terms []float64, x float64) float64 {
	var even, odd float64
	square := x * x
	for i := len(terms) - 2; i >= 0; i -= 2 {
		even, odd = even*square+terms[i], odd*square+terms[i+1]
	}
	return even + x*odd
}

// nearest rounds a small x to an integer.
func nearest(x float64) float64 { return x + 0x1.8p52 - 0x1.8p52 }

// scaledExp returns 2^(steps/64) × e^r, for |r| <= ln 2 / 128.
func scaledExp(steps int, r float64) float64 {
	root, square := &rootsOfTwo[steps&63], r*r
	growth := r + square*(0.5+r*(1.0/6)+square*(1.0/24+r*(1.0/120)+square*(1.0/720)))
	return Ldexp(root[0]+(root[1]+root[0]*growth), steps>>6)
}

// saturated is the exponential of a huge x or a NaN.
func saturated(x float64) float64 {
	if x < 0 {
		return 0
	}
	return x * MaxFloat64
}

// Exp returns e^x.
func Exp(x float64) float64 {
	if !(Abs(x) < 800) {
		return saturated(x)
	}
	steps := nearest(x * (64 / Ln2))
	return scaledExp(int(steps), x-steps*(ln2Head/64)-steps*(ln2Tail/64))
}

// Exp2 returns 2^x.
func Exp2(x float64) float64 {
	if !(Abs(x) < 1100) {
		return saturated(x)
	}
	steps := nearest(x * 64)
	return scaledExp(int(steps), (x-steps/64)*Ln2)
}

// Expm1 returns e^x - 1, accurately for a small x too.
func Expm1(x float64) float64 {
	if Abs(x) < 1 {
		return Copysign(x+x*x*polynomial(expm1Terms[:], x), x)
	}
	return Exp(x) - 1
}

// logNearOne returns twos × ln 2 + ln(1+f) + correction, for 1+f in [√½, √2]. With s = f/(2+f),
// ln(1+f) is 2 atanh s. The sum is arranged so that f, which is exact, is added last.
func logNearOne(twos, f, correction float64) float64 {
	s, halfSquare := f/(2+f), 0.5*f*f
	z := s * s
	w := z * z
	rest := z*(log0+w*(log2+w*(log4+w*log6))) + w*(log1+w*(log3+w*log5))
	return twos*ln2Head - (halfSquare - (s*(halfSquare+rest) + (twos*ln2Tail + correction)) - f)
}

// logPlus returns ln x + correction, for an ordinary, positive x.
func logPlus(x, correction float64) float64 {
	significand, twos := unpack(x)
	const rootTwoDigits = 0x16A09E667F3BCD
	halve := (rootTwoDigits - 1 - significand) >> 63
	scaled := Float64frombits(significand + (exponentBias-1-halve)<<fractionBits)
	return logNearOne(float64(twos+int(halve)), scaled-1, correction)
}

// Log returns the natural logarithm.
func Log(x float64) float64 {
	switch {
	case x > 0 && x <= MaxFloat64:
		return logPlus(x, 0)
	case x == 0:
		return Inf(-1)
	case x < 0:
		return NaN()
	}
	return x
}

// Log1p returns ln(1+x), accurately for a small x too.
func Log1p(x float64) float64 {
	switch sum := 1 + x; {
	case sum == 1:
		return x
	case Sqrt2/2 < sum && sum < Sqrt2:
		return logNearOne(0, x, 0)
	case sum > 0 && sum < firstWithoutFraction:
		return logPlus(sum, (x-(sum-1))/sum)
	default:
		return Log(sum)
	}
}

// Log2 returns the binary logarithm, which is exact for a power of two.
func Log2(x float64) float64 {
	fraction, twos := Frexp(x)
	if fraction == 0.5 {
		return float64(twos - 1)
	}
	return float64(twos) + Log(fraction)*Log2E
}

// Log10 returns the decimal logarithm.
func Log10(x float64) float64 { return Log(x) * Log10E }

func isOdd(x float64) bool { return Abs(x) < 0x1p53 && x == Trunc(x) && int64(x)&1 != 0 }

// Pow returns x^y. As under gc, the integer part of y is applied by repeated squaring.
func Pow(x, y float64) float64 {
	if y == 2 && Abs(x) > 0x1p-500 { // a subnormal square would be rounded differently
		return x * x
	}
	return generalPow(x, y)
}

func generalPow(x, y float64) float64 {
	switch {
	case y == 0 || x == 1:
		return 1
	case y == 1:
		return x
	case x != x || y != y:
		return NaN()
	case !isOrdinary(x) || Abs(y) >= 0x1p63:
		return extremePow(x, y)
	case y == 0.5:
		return Sqrt(x)
	case y == -0.5:
		return 1 / Sqrt(x)
	}
	count := int64(Abs(y))
	product, twos := 1.0, 0
	if fraction := Abs(y) - float64(count); fraction != 0 {
		if x < 0 {
			return NaN()
		}
		if fraction > 0.5 {
			fraction, count = fraction-1, count+1
		}
		product = Exp(fraction * Log(x))
	}
	// Exponents are kept apart, so that nothing overflows on the way to a result that does not.
	for base, baseTwos := Frexp(x); count != 0; count >>= 1 {
		if count&1 != 0 {
			product, twos = product*base, twos+baseTwos
		}
		base, baseTwos = base*base, max(-1<<20, min(2*baseTwos, 1<<20))
		if base < 0.5 {
			base, baseTwos = 2*base, baseTwos-1
		}
	}
	if y < 0 {
		product, twos = 1/product, -twos
	}
	return Ldexp(product, twos)
}

// extremePow handles the arguments whose power can only be 1, a zero or an infinity.
func extremePow(x, y float64) float64 {
	if x == -1 {
		return 1
	}
	magnitude := 0.0
	if (Abs(x) > 1) == (y > 0) {
		magnitude = Inf(1)
	}
	if isOdd(y) {
		return Copysign(magnitude, x)
	}
	return magnitude
}

var (
	smallTens = [32]float64{
		1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16,
		1e17, 1e18, 1e19, 1e20, 1e21, 1e22, 1e23, 1e24, 1e25, 1e26, 1e27, 1e28, 1e29, 1e30, 1e31,
	}
	largeTens = [...]float64{
		1e-320, 1e-288, 1e-256, 1e-224, 1e-192, 1e-160, 1e-128, 1e-96, 1e-64, 1e-32,
		1, 1e32, 1e64, 1e96, 1e128, 1e160, 1e192, 1e224, 1e256, 1e288,
	}
)

// Pow10 returns 10^n.
func Pow10(n int) float64 {
	switch {
	case n < -323:
		return 0
	case n > 308:
		return Inf(1)
	case n < 0:
		return largeTens[10+n/32] / smallTens[-n%32]
	}
	return largeTens[10+n/32] * smallTens[n%32]
}

// exactProduct returns x*y and its rounding error, by Dekker's splitting.
func exactProduct(x, y float64) (product, lost float64) {
	xHead, yHead := head(x), head(y)
	xTail, yTail := x-xHead, y-yHead
	product = x * y
	return product, xHead*yHead - product + xHead*yTail + xTail*yHead + xTail*yTail
}

// head rounds x to 26 bits.
func head(x float64) float64 { return Float64frombits((Float64bits(x) + 1<<26) &^ (1<<27 - 1)) }

// Cbrt returns the cube root.
func Cbrt(x float64) float64 {
	if !isOrdinary(x) {
		return x
	}
	thirds := Ilogb(x) / 3
	scaled := Ldexp(Abs(x), -3*thirds)
	// A third of the bits, with the bias put back, is within 6%; Halley's method cubes the error.
	root := Float64frombits(Float64bits(scaled)/3 + exponentBias*2/3<<fractionBits)
	for range 2 {
		cube := root * root * root
		root *= (cube + 2*scaled) / (2*cube + scaled)
	}
	square, squareLost := exactProduct(root, root)
	cube, cubeLost := exactProduct(square, root)
	root -= (cube - scaled + cubeLost + squareLost*root) / (3 * square)
	return Copysign(root*twoTo(thirds), x)
}

// Hypot returns Sqrt(p*p + q*q) without needless overflow or underflow.
func Hypot(p, q float64) float64 {
	long, short := Abs(p), Abs(q)
	if long < short {
		long, short = short, long
	}
	if !isOrdinary(long) || short != short {
		return Max(long, short)
	}
	ratio := short / long
	return long * Sqrt(1+ratio*ratio)
}
