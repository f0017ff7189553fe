package strconv

// Choosing the decimal digits of mantissa × 2^exponent, for a mantissa above zero.

import "math/bits"

// shortest returns the n × 10^power with the fewest digits that parses back to the number, and
// the closest among those. n may end in zeros. This is Giulietti's Schubfach method: scale so
// that the rounding interval holds at least one integer and at most one multiple of ten.
func (l *layout) shortest(mantissa uint64, exponent int) (n uint64, power int) {
	// In quarters of a unit in the last place. Below a power of two, floats are twice as dense.
	below, above := 4*mantissa-2, 4*mantissa+2
	power = log10OfPow2(exponent)
	if mantissa == 1<<(l.fractionBits&63) && exponent > l.minExponent {
		below++
		power = (exponent*1262611 - 524031) >> 22 // log10(3/4 × 2^exponent)
	}
	factor := powersOfTen[-power-minPower]
	shift := uint(exponent+log2OfPow10(-power)+1) & 7
	excludesEnds := mantissa & 1
	lowest := factor.timesToOdd(below<<shift) + excludesEnds
	highest := factor.timesToOdd(above<<shift) - excludesEnds
	quarters := factor.timesToOdd(4 * mantissa << shift)

	if tens := highest / 40; tens*40 >= lowest {
		return tens, power + 1
	}
	n = quarters / 4
	// Ties go to even, except that gc rounds up the one at a float32 power of two, 2^-12.
	nearerAbove := quarters&3+n&1 > 2 || quarters&3 == 2 && l == &binary32 && mantissa == 1<<23
	if 4*n < lowest || nearerAbove && 4*n+4 <= highest {
		n++
	}
	return n, power
}

// timesToOdd returns the top word of the product, made odd unless the product is exact.
func (a uint128) timesToOdd(b uint64) uint64 {
	high, middle := a.times(b)
	if middle > 1 {
		high |= 1
	}
	return high
}

// nearestInteger rounds the number times 10^p. It declines results of 2^61 or more, and those
// too close to a tie to call.
func nearestInteger(mantissa uint64, exponent, p int) (n uint64, ok bool) {
	if p < minPower || p > maxPower {
		return 0, false
	}
	high, middle, scaled := scale(mantissa, p)
	dropped := -(exponent + scaled)
	switch {
	case dropped < 3:
		return 0, false
	case dropped > 65:
		return 0, true
	case dropped == 65:
		return 0, high != 1<<64-1
	}
	half := uint64(1) << (uint(dropped-1) & 63)
	n, rest := high>>uint(dropped), high&(2*half-1)
	if rest == half && middle == 0 {
		// Powers up to 10^27 fit in one word, so their product is exact and this is a tie.
		return n + n&1, uint(p) <= 27
	}
	if rest >= half {
		n++
	}
	return n, true
}

var wholePowers = [...]uint64{
	1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17,
}

// significant rounds the number to count digits, as n × 10^power, or declines.
func significant(mantissa uint64, exponent, count int) (n uint64, power int, ok bool) {
	if count >= len(wholePowers) {
		return 0, 0, false
	}
	// The estimate of the leading digit's place is right or one too low.
	power = log10OfPow2(exponent+bits.Len64(mantissa)-1) + 1 - count
	n, ok = nearestInteger(mantissa, exponent, -power)
	if n > wholePowers[count] {
		power++
		n, ok = nearestInteger(mantissa, exponent, -power)
	}
	return n, power, ok
}

// decimal returns n × 10^power.
func (space *decimalSpace) decimal(n uint64, power int) decimal {
	if n == 0 {
		return decimal{}
	}
	for ; n%1e4 == 0; n /= 1e4 {
		power += 4
	}
	digits := space[space.fill(n):]
	return decimal{digits, len(digits) + power}.trimmed()
}
