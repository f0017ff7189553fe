package math

// Erf returns the error function.
func Erf(x float64) float64 {
	if Abs(x) < 1 {
		return x + x*polynomial(erfTerms[:], x*x)
	}
	return odd(1-erfTail(Abs(x)), x)
}

// Erfc returns 1 - Erf(x), accurately for a large x too.
func Erfc(x float64) float64 {
	if x < 0.5 {
		return 1 - Erf(x)
	}
	return erfTail(x)
}

// e^(-t²) for t = 1/2, 1, 3/2 and so on.
var bellAtHalves = [...]float64{
	7.78800783071404878e-01, 3.67879441171442334e-01, 1.05399224561864333e-01, 1.83156388887341787e-02,
	1.93045413622770930e-03, 1.23409804086679561e-04, 4.78511739212900875e-06, 1.12535174719259116e-07,
	1.60522805518561165e-09, 1.38879438649640209e-11, 7.28772409581969219e-14, 2.31952283024356963e-16,
	4.47773244171830150e-19,
}

// erfTail returns Erfc(x) for x >= 1/2. That is 2x/π e^(-x²) times the integral over t > 0 of
// e^(-t²)/(t²+x²), for which the trapezoid rule is exact but for the share of the pole at t = ix.
func erfTail(x float64) float64 {
	if x > 28 {
		return 0
	}
	const step = 0.5
	square, lost := exactProduct(x, x)
	sum := 0.0
	for k := len(bellAtHalves); k > 0; k-- {
		t := float64(k) * step
		sum += bellAtHalves[k-1] / (t*t + square)
	}
	sum += 0.5 / square
	tail := (sum - sum*lost) * x * (2 * step / Pi) * Exp(-square)
	if x < Pi/step {
		tail -= 2 / Expm1(2*Pi/step*x)
	}
	return tail
}

// Erfinv returns the inverse of Erf.
func Erfinv(x float64) float64 {
	a := Abs(x)
	if !(a < 1) {
		if a == 1 {
			return x * Inf(1)
		}
		return NaN()
	}
	y := a * (SqrtPi / 2) * (1 + a*a*(Pi/12+a*a*(7*Pi*Pi/480)))
	if a > 0.5 {
		y = Sqrt(-Log(1 - a*a))
	}
	for range 4 { // Halley's method
		excess := Erf(y) - a
		if a > 0.75 {
			excess = 1 - a - Erfc(y)
		}
		newton := excess * (SqrtPi / 2) * Exp(y*y)
		y -= newton / (1 + y*newton)
		if Abs(newton) < 0x1p-21*y { // the next error is about its cube
			break
		}
	}
	return odd(y, x)
}

// Erfcinv returns the inverse of Erfc.
func Erfcinv(x float64) float64 { return Erfinv(1 - x) }

// logGammaNearTwo returns ln Γ(2+t), for |t| <= 1/2.
func logGammaNearTwo(t float64) float64 { return t * polynomial(logGammaTerms[:], t) }

// Gamma returns the gamma function.
func Gamma(x float64) float64 {
	whole := RoundToEven(x)
	switch {
	case x != x || x < 0 && x == whole:
		return NaN()
	case x == 0:
		return 1 / x
	case x > 172:
		return Inf(1)
	case x < -190:
		return Copysign(0, sinPi(x))
	}
	// Γ(x+1) = x Γ(x) leads from 2+t to x. The product is kept in two parts, and scaled.
	t := x - whole
	product, lost, twos := 1.0, 0.0, 0
	for k := min(whole, 2); k < max(whole, 2); k++ {
		factor, factorTwos := Frexp(k + t)
		next, nextLost := exactProduct(product, factor)
		product, lost, twos = next, lost*factor+nextLost, twos+factorTwos
	}
	growth := Expm1(logGammaNearTwo(t))
	if whole >= 2 {
		return Ldexp(product+(lost+product*growth), twos)
	}
	return Ldexp((1+(growth-lost/product*(1+growth)))/product, -twos)
}

// sinPi returns sin(πx).
func sinPi(x float64) float64 {
	halves := RoundToEven(2 * x)
	return turnedSin(int(Mod(halves, 4)), Pi*(x-halves/2))
}

// Lgamma returns the logarithm of |Gamma(x)|, and the sign of Gamma(x).
func Lgamma(x float64) (lgamma float64, sign int) {
	switch {
	case !isFinite(x):
		return x, 1
	case x <= 0 && x == Trunc(x):
		return Inf(1), 1
	case x <= -0.5:
		sin := sinPi(x)
		return Log(Pi/Abs(sin*x)) - positiveLogGamma(-x), int(Copysign(1, sin))
	case x < 0.5:
		return logGammaNearTwo(x) - Log1p(x) - Log(Abs(x)), int(Copysign(1, x))
	}
	return positiveLogGamma(x), 1
}

// positiveLogGamma returns ln Γ(x), for x >= 1/2.
func positiveLogGamma(x float64) float64 {
	if x < 1.5 {
		return logGammaNearTwo(x-1) - Log(x) + 0 // the sum turns -0 into 0
	}
	if x < 16 {
		product := 1.0
		for x > 2.5 {
			x--
			product *= x
		}
		return logGammaNearTwo(x-2) + Log(product)
	}
	const logRootTwoPi = 0.91893853320467274178
	z := 1 / (x * x)
	stirling := (1.0/12 - z*(1.0/360-z*(1.0/1260-z*(1.0/1680-z*(1.0/1188))))) / x
	return (x-0.5)*(Log(x)-1) + (logRootTwoPi - 0.5 + stirling)
}
