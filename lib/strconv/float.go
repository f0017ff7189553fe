package strconv

// Arithmetic shared by the formatting and parsing of floats. Both multiply by a 128-bit power of
// ten, which nearly always decides the rounding. When it does not, they consult the exact decimal
// expansion of a binary number.

import (
	"math/bits"
	"unsafe"
)

// A layout describes an IEEE 754 format. Its finite values are mantissa × 2^exponent, where the
// mantissa is an integer.
type layout struct {
	fractionBits uint
	minExponent  int    // of subnormal numbers
	infinity     uint64 // the bits of +Inf
	nan          uint64 // and of the NaN that parsing gives
}

var (
	binary32 = layout{23, -149, 0xff << 23, 0x7fc00000}
	binary64 = layout{52, -1074, 0x7ff << 52, 0x7ff80000_00000001}
)

// split takes apart the bits of a finite number without a sign.
func (l *layout) split(encoded uint64) (mantissa uint64, exponent int) {
	steps := max(encoded>>(l.fractionBits&63), 1) - 1
	return encoded - steps<<(l.fractionBits&63), l.minExponent + int(steps)
}

// join undoes split. A mantissa that rounding carried past its width moves into the exponent.
func (l *layout) join(mantissa uint64, exponent int) uint64 {
	steps := uint64(exponent - l.minExponent)
	if steps >= l.infinity>>(l.fractionBits&63) {
		return l.infinity
	}
	return min(mantissa+steps<<(l.fractionBits&63), l.infinity)
}

func (l *layout) value(encoded uint64) float64 {
	if l == &binary32 {
		return float64(reinterpret[float32](uint32(encoded)))
	}
	return reinterpret[float64](encoded)
}

func reinterpret[To, From any](x From) To { return *(*To)(unsafe.Pointer(&x)) }

type uint128 struct{ high, low uint64 }

// times returns the upper two words of the 192-bit product.
func (a uint128) times(b uint64) (high, middle uint64) {
	carried, _ := bits.Mul64(a.low, b)
	high, middle = bits.Mul64(a.high, b)
	middle, carry := bits.Add64(middle, carried, 0)
	return high + carry, middle
}

// log2OfPow10 and log10OfPow2 round down, and are exact over the exponents of float64.
func log2OfPow10(p int) int { return p * 1741647 >> 19 }
func log10OfPow2(e int) int { return e * 1262611 >> 22 }

// scale approximates m × 10^p, for m > 0, as (high + middle/2^64) × 2^exponent with high >= 2^62.
// The error is below one unit of middle, in either direction.
func scale(m uint64, p int) (high, middle uint64, exponent int) {
	zeros := bits.LeadingZeros64(m)
	high, middle = powersOfTen[p-minPower].times(m << (uint(zeros) & 63))
	return high, middle, log2OfPow10(p) + 1 - zeros
}

// A decimal is the number 0.digits × 10^point. Zero has no digits.
type decimal struct {
	digits []byte
	point  int
}

func (d decimal) trimmed() decimal {
	n := len(d.digits)
	for n > 0 && d.digits[n-1] == '0' {
		n--
	}
	return decimal{d.digits[:n], d.point}
}

// rounded keeps the first count digits of a trimmed decimal, in place. Ties go to even.
func (d decimal) rounded(count int) decimal {
	if count >= len(d.digits) {
		return d
	}
	if count < 0 {
		return decimal{}
	}
	next := d.digits[count]
	isTie := next == '5' && count+1 == len(d.digits)
	if next < '5' || isTie && (count == 0 || d.digits[count-1]&1 == 0) {
		return decimal{d.digits[:count], d.point}
	}
	for count > 0 && d.digits[count-1] == '9' {
		count--
	}
	if count == 0 {
		d.digits[0] = '1'
		return decimal{d.digits[:1], d.point + 1}
	}
	d.digits[count-1]++
	return decimal{d.digits[:count], d.point}
}

// The longest expansion, of a point halfway between two tiny float64s, has 768 digits.
const expansionLimbs = 97

type expansionSpace [expansionLimbs * 8]byte

// expand returns m × 2^exponent exactly, for m > 0, using m × 2^-k = m × 5^k / 10^k.
func (space *expansionSpace) expand(m uint64, exponent int) decimal {
	var limbs [expansionLimbs]uint32 // base 1e8, least significant first
	used := 0
	for carry := m; carry > 0; carry /= 1e8 {
		limbs[used] = uint32(carry % 1e8)
		used++
	}
	for left := max(exponent, -exponent); left > 0; {
		factor := uint64(1)
		for ; left > 0 && factor < 1<<34; left-- {
			if exponent < 0 {
				factor *= 5
			} else {
				factor *= 2
			}
		}
		carry := uint64(0)
		for i := 0; i < used || carry > 0; i++ {
			carry += uint64(limbs[i]) * factor
			limbs[i] = uint32(carry % 1e8)
			carry /= 1e8
			used = max(used, i+1)
		}
	}
	for i, limb := range limbs[:used] {
		storeDigits((*[8]byte)(space[(used-1-i)*8:]), eightDigits(uint64(limb)))
	}
	digits := space[:used*8]
	for digits[0] == '0' {
		digits = digits[1:]
	}
	return decimal{digits, len(digits) + min(exponent, 0)}.trimmed()
}
