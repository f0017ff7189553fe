package main

// Polynomials for lib/math. Each interpolates a power series at the Chebyshev nodes of its
// interval, in exact arithmetic, which is close to the best polynomial of its degree.

import (
	"fmt"
	"math"
	"math/big"
	"strconv"
)

const precision = 1600

func number(x float64) *big.Float { return big.NewFloat(x).SetPrec(precision) }
func whole(n int) *big.Float      { return number(float64(n)) }

func add(x, y *big.Float) *big.Float { return new(big.Float).Add(x, y) }
func sub(x, y *big.Float) *big.Float { return new(big.Float).Sub(x, y) }
func mul(x, y *big.Float) *big.Float { return new(big.Float).Mul(x, y) }
func quo(x, y *big.Float) *big.Float { return new(big.Float).Quo(x, y) }

func rounded(x *big.Float) float64 {
	nearest, _ := x.Float64()
	return nearest
}

func literal(x *big.Float) string { return strconv.FormatFloat(rounded(x), 'g', -1, 64) }

// alternating returns (-1)^k / denominator.
func alternating(k int, denominator *big.Float) *big.Float { return quo(whole(1-k%2*2), denominator) }

func factorial(n int) *big.Float { return number(0).SetInt(new(big.Int).MulRange(1, int64(n))) }

func power(base *big.Float, n int) *big.Float {
	product := whole(1)
	for range n {
		product = mul(product, base)
	}
	return product
}

// A series gives the coefficient of x^k.
type series func(k int) *big.Float

func (s series) at(x *big.Float, terms int) *big.Float {
	sum := whole(0)
	for k := terms - 1; k >= 0; k-- {
		sum = add(mul(sum, x), s(k))
	}
	return sum
}

// fit returns the coefficients, constant first, by Newton's divided differences.
func fit(s series, low, high float64, count int) []*big.Float {
	var nodes, differences []*big.Float
	for i := range count {
		x := number((low+high)/2 + (high-low)/2*math.Cos(math.Pi*(float64(i)+0.5)/float64(count)))
		nodes, differences = append(nodes, x), append(differences, s.at(x, 60))
	}
	for order := 1; order < count; order++ {
		for i := count - 1; i >= order; i-- {
			differences[i] = quo(sub(differences[i], differences[i-1]), sub(nodes[i], nodes[i-order]))
		}
	}
	for node := count - 2; node >= 0; node-- {
		for i := node; i < count-1; i++ {
			differences[i] = sub(differences[i], mul(nodes[node], differences[i+1]))
		}
	}
	return differences
}

func arctangent(k int) *big.Float { return alternating(k, whole(2*k+1)) }

// pi is Machin's formula.
func pi() *big.Float {
	ofInverse := func(n int) *big.Float {
		return quo(series(arctangent).at(quo(whole(1), whole(n*n)), precision/4), whole(n))
	}
	return sub(mul(whole(16), ofInverse(5)), mul(whole(4), ofInverse(239)))
}

// tangent returns the series of tan(x)/x in x², from tan' = 1 + tan².
func tangent() series {
	known := []*big.Float{whole(1)}
	return func(k int) *big.Float {
		for n := len(known); n <= k; n++ {
			sum := whole(0)
			for i := range n {
				sum = add(sum, mul(known[i], known[n-1-i]))
			}
			known = append(known, quo(sum, whole(2*n+1)))
		}
		return known[k]
	}
}

// logGamma returns the series of ln Γ(2+t) / t, whose coefficients are 1-γ and ±(ζ(k)-1)/k.
func logGamma() series {
	const cut = 200 // the Euler-Maclaurin formula sums the terms from here on
	oneMinusEuler, _ := number(0).SetString("0.4227843350984671393934879099175975689578")
	known := []*big.Float{oneMinusEuler}
	for k := 2; k <= 60; k++ {
		tail := add(quo(whole(cut), whole(k-1)), number(0.5))
		tail = add(tail, quo(whole(k), whole(12*cut)))
		tail = sub(tail, quo(whole(k*(k+1)*(k+2)), whole(720*cut*cut*cut)))
		sum := quo(tail, power(whole(cut), k))
		for n := 2; n < cut; n++ {
			sum = add(sum, quo(whole(1), power(whole(n), k)))
		}
		known = append(known, mul(sum, alternating(k, whole(k))))
	}
	return func(k int) *big.Float { return known[k] }
}

func writeMathTables() {
	s := newSource("math")
	const octant = math.Pi * math.Pi / 16
	tan, twoOverRootPi := tangent(), quo(whole(2), new(big.Float).Sqrt(pi()))
	for _, p := range []struct {
		name, meaning string
		series        series
		low, high     float64
		count         int
		asConstants   bool
	}{
		{"sin", "(sin x - x) / x³ in x², for |x| <= π/4",
			func(k int) *big.Float { return alternating(k+1, factorial(2*k+3)) }, 0, octant, 6, true},
		{"cos", "(cos x - 1 + x²/2) / x⁴ in x², for |x| <= π/4",
			func(k int) *big.Float { return alternating(k, factorial(2*k+4)) }, 0, octant, 6, true},
		{"log", "(2 atanh s - 2s) / s³ in s², for |s| <= 3 - 2√2",
			func(k int) *big.Float { return quo(whole(2), whole(2*k+3)) }, 0, 0.02944, 7, true},
		{"tan", "(tan x - x) / x³ in x², for |x| <= π/4",
			func(k int) *big.Float { return tan(k + 1) }, 0, octant, 16, false},
		{"tanh", "(x - tanh x) / x³ in x², for |x| <= 5/8",
			func(k int) *big.Float { return mul(tan(k+1), alternating(k, whole(1))) }, 0, 0.390625, 12, false},
		{"atan", "(atan x - x) / x³ in x², for |x| <= 0.66",
			func(k int) *big.Float { return arctangent(k + 1) }, 0, 0.4356, 16, false},
		{"expm1", "(exp x - 1 - x) / x², for |x| <= 1",
			func(k int) *big.Float { return quo(whole(1), factorial(k+2)) }, -1, 1, 14, false},
		{"erf", "erf(x) / x - 1 in x², for |x| <= 1", func(k int) *big.Float {
			return sub(mul(twoOverRootPi, quo(arctangent(k), factorial(k))), whole(1-min(k, 1)))
		}, 0, 1, 14, false},
		{"logGamma", "ln Γ(2+t) / t, for |t| <= 1/2", logGamma(), -0.5, 0.5, 20, false},
	} {
		terms := mapped(fit(p.series, p.low, p.high, p.count), literal)
		s.printf("// %s.\n", p.meaning)
		if !p.asConstants {
			s.printf("var %sTerms = [...]float64%s\n\n", p.name, braced(terms))
			continue
		}
		s.printf("const (\n")
		for i, term := range terms {
			s.printf("%s%d = %s\n", p.name, i, term)
		}
		s.printf(")\n\n")
	}
	s.printf("// 2^(i/64), and what rounding took from it.\nvar rootsOfTwo = [64][2]float64%s\n\n", braced(rootsOfTwo()))
	s.printf("// The binary expansion of 2/π, after one word of zeros.\nvar twoOverPi = [...]uint64%s\n", braced(twoOverPi()))
	s.save("lib/math/tables.go")
}

func rootsOfTwo() (pairs []string) {
	root := whole(2)
	for range 6 {
		root.Sqrt(root)
	}
	for i := range 64 {
		exact := power(root, i)
		pairs = append(pairs, fmt.Sprintf("{%s, %.6g}", literal(exact), rounded(sub(exact, number(rounded(exact))))))
	}
	return pairs
}

func twoOverPi() (words []string) {
	for rest := quo(whole(2), pi()); len(words) < 21; {
		word, _ := rest.Uint64()
		words = append(words, fmt.Sprintf("%#016x", word))
		rest = mul(sub(rest, number(0).SetUint64(word)), number(1<<64))
	}
	return words
}
