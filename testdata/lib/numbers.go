// Packages math, math/bits and math/rand. Functions that may differ from gc's in the last bits are
// printed to 11 digits, and the others in full.
package main

import (
	"fmt"
	"math"
	"math/bits"
	"math/rand"
)

var arguments = []float64{0, math.Copysign(0, -1), 1e-10, 0.3, -0.5, 1, -2.5, 7, 31.75, -1e9 - 0.5, math.Inf(1), math.NaN()}

func table(format string, functions ...func(float64) float64) {
	for _, f := range functions {
		for _, x := range arguments {
			fmt.Printf(format, f(x))
		}
		fmt.Println()
	}
}

func main() {
	table("%v ", math.Floor, math.Ceil, math.Trunc, math.Round, math.RoundToEven, math.Sqrt, math.Logb,
		func(x float64) float64 { return math.Mod(x, 0.7) },
		func(x float64) float64 { return math.Remainder(x, 2) },
		func(x float64) float64 { return math.Pow(x, -3) },
		func(x float64) float64 { return math.Hypot(x, 3) },
		func(x float64) float64 { return math.Max(x, 0) },
		func(x float64) float64 { return math.Ldexp(x, -1070) },
		func(x float64) float64 { return math.Nextafter(x, 1) },
		func(x float64) float64 { return math.FMA(x, x, -float64(x*x)) })
	table("%.11g ", math.Exp, math.Exp2, math.Expm1, math.Log, math.Log2, math.Log10, math.Log1p, math.Cbrt,
		math.Sin, math.Cos, math.Tan, math.Asin, math.Acos, math.Atan, math.Sinh, math.Cosh, math.Tanh,
		math.Asinh, math.Acosh, math.Atanh, math.Erf, math.Erfc, math.Erfinv, math.Gamma, math.J0, math.Y1,
		func(x float64) float64 { return math.Jn(9, x) },
		func(x float64) float64 { return math.Atan2(x, -2) },
		func(x float64) float64 { return math.Pow(1.5, x) },
		func(x float64) float64 { y, sign := math.Lgamma(x); return y * float64(sign) })
	fmt.Println(math.Sin(math.Pi), math.Exp(1), math.Log10(1000), math.Pow(1.05, 30), math.Gamma(20), math.Pow10(-300))

	random := rand.New(rand.NewSource(42))
	var hash uint64
	for range 2000 {
		x, y := random.Uint64()>>random.Intn(65), random.Uint64()>>random.Intn(64)|1
		quotient, remainder := bits.Div64(x%y, hash, y)
		high, low := bits.Mul64(x, y)
		sum, carry := bits.Add64(x, hash, y>>1&1)
		difference, borrow := bits.Sub64(x, y, carry)
		counts := bits.Len16(uint16(x)) + 3*bits.TrailingZeros32(uint32(x)) + 5*bits.OnesCount64(x) + 7*bits.LeadingZeros8(uint8(x))
		for _, value := range []uint64{
			quotient, remainder, high, low, sum, difference, borrow, uint64(counts), bits.Reverse64(x),
			uint64(bits.RotateLeft16(uint16(x), int(y))), uint64(bits.ReverseBytes32(uint32(y))),
			uint64(random.NormFloat64()*1e6 + 1e7), uint64(random.ExpFloat64() * 1e6), uint64(random.Int63n(3 << 61)),
		} {
			hash = hash*31 + value
		}
	}
	order := random.Perm(8)
	random.Shuffle(len(order), func(i, j int) { order[i], order[j] = order[j], order[i] })
	fmt.Println(hash, order, random.Float64(), rand.NewZipf(random, 1.1, 3, 1000).Uint64(), rand.Intn(1))

	defer func() { fmt.Println(recover()) }()
	bits.Div64(5, 0, 5)
}
