package strconv

import "math/bits"

// A numeral is the unsigned number mantissa × 10^exponent, or × 2^exponent if hexadecimal.
type numeral struct {
	mantissa  uint64
	exponent  int
	isInexact bool // nonzero digits were dropped from the mantissa
}

// scanNumeral reads digits, a point and an exponent from s, after any base prefix. It returns the
// index of the first byte it did not use, or 0 if the syntax is wrong.
func scanNumeral(s string, isHex bool) (n numeral, end int) {
	base, full, placeValue, exponentLetter := uint64(10), uint64(1e18), 1, byte('e')
	start := 0
	if isHex {
		base, full, placeValue, exponentLetter, start = 16, 1<<60, 4, 'p', 2
	}
	count, pointAt, dropped, hasSeparators := 0, -1, 0, false
	for end = start; end < len(s); end++ {
		c := s[end]
		digit := uint64(c - '0')
		if digit > 9 {
			if c == '.' && pointAt < 0 {
				pointAt = count
				continue
			}
			if c == '_' {
				hasSeparators = true
				continue
			}
			if digit = uint64(digitValue(c)); digit >= base {
				break
			}
		}
		count++
		if n.mantissa < full {
			n.mantissa = n.mantissa*base + digit
		} else {
			dropped++
			n.isInexact = n.isInexact || digit != 0
		}
	}
	if count == 0 {
		return n, 0
	}
	if pointAt < 0 {
		pointAt = count
	}
	n.exponent = (pointAt - count + dropped) * placeValue
	if end < len(s) && s[end]|0x20 == exponentLetter {
		written, length := scanExponent(s[end+1:])
		if length == 0 {
			return n, 0
		}
		n.exponent += written
		end += 1 + length
	} else if isHex {
		return n, 0
	}
	if hasSeparators && !separatesDigits(s[:end], start, byte(base)) {
		return n, 0
	}
	return n, end
}

// scanExponent reads a signed decimal, saturating far outside any float's range. The length is 0
// if the syntax is wrong.
func scanExponent(s string) (value, length int) {
	digits, negative := cutSign(s)
	end := 0
	for ; end < len(digits) && (digits[end]-'0' < 10 || digits[end] == '_'); end++ {
		if digits[end] != '_' {
			value = min(value*10+int(digits[end]-'0'), 1<<50)
		}
	}
	if end == 0 || !separatesDigits(digits[:end], 0, 10) {
		return 0, 0
	}
	if negative {
		value = -value
	}
	return value, len(s) - len(digits) + end
}

// excessBits says how many low bits of m × 2^exponent the format cannot hold.
func (l *layout) excessBits(m uint64, exponent int) int {
	return max(bits.Len64(m)-int(l.fractionBits+1), l.minExponent-exponent)
}

func (l *layout) fromHexadecimal(n numeral) uint64 {
	excess := l.excessBits(n.mantissa, n.exponent)
	if excess <= 0 {
		return l.join(n.mantissa<<uint(-excess), n.exponent+excess)
	}
	return l.join(shiftToEven(n.mantissa, uint(excess), n.isInexact), n.exponent+excess)
}

// fromDecimal rounds n, which was read from text.
func (l *layout) fromDecimal(n numeral, text string) uint64 {
	if n.exponent < minPower {
		return 0
	}
	if n.exponent > maxPower {
		return l.infinity
	}
	high, middle, exponent := scale(n.mantissa, n.exponent)
	excess := l.excessBits(high, exponent)
	if excess > 65 {
		return 0
	}
	mantissa, exponent := high>>uint(excess), exponent+excess
	half := uint64(1) << (uint(excess-1) & 63)
	rest := high & (2*half - 1)
	// Dropped digits add less than one part in 1e18, which is under 19 units of high.
	isClose := rest == half && middle == 0 || n.isInexact && half-rest < 32 || excess == 65
	if isClose {
		order := compareWithBinary(n, text, 2*mantissa+1, exponent-1)
		if order > 0 || order == 0 && mantissa&1 == 1 {
			mantissa++
		}
	} else if rest >= half {
		mantissa++
	}
	return l.join(mantissa, exponent)
}

// compareWithBinary returns the sign of the number in text minus m × 2^exponent.
//
//go:noinline
func compareWithBinary(n numeral, text string, m uint64, exponent int) int {
	var space expansionSpace
	var short decimalSpace
	other := space.expand(m, exponent)
	if point := short.decimal(n.mantissa, n.exponent).point; point != other.point {
		return point - other.point
	}
	matched := 0
	for i := 0; i < len(text) && text[i]|0x20 != 'e'; i++ {
		c := text[i]
		if c-'0' > 9 || c == '0' && (matched == 0 || matched == len(other.digits)) {
			continue
		}
		if matched == len(other.digits) {
			return 1
		}
		if c != other.digits[matched] {
			return int(c) - int(other.digits[matched])
		}
		matched++
	}
	return matched - len(other.digits)
}

var exactPowers = [...]float64{
	1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17,
	1e18, 1e19, 1e20, 1e21, 1e22,
}

func hasPrefixFold(s, lowerCase string) bool {
	for i := range len(lowerCase) {
		if i == len(s) || s[i]|0x20 != lowerCase[i] {
			return false
		}
	}
	return true
}

// parseUnsigned reads the float at the start of s. The length is 0 if there is none.
func (l *layout) parseUnsigned(s string) (f float64, length int, overflows bool) {
	isHex := len(s) > 2 && s[0] == '0' && s[1]|0x20 == 'x'
	n, length := scanNumeral(s, isHex)
	var encoded uint64
	switch {
	case length == 0 && hasPrefixFold(s, "infinity"):
		return l.value(l.infinity), len("infinity"), false
	case length == 0 && hasPrefixFold(s, "inf"):
		return l.value(l.infinity), len("inf"), false
	case length == 0 || n.mantissa == 0:
		return 0, length, false
	case isHex:
		encoded = l.fromHexadecimal(n)
	case l == &binary64 && n.mantissa < 1<<53 && uint(-n.exponent) < uint(len(exactPowers)):
		// Both operands are exact, so the division rounds once.
		return float64(int64(n.mantissa)) / exactPowers[-n.exponent], length, false
	default:
		encoded = l.fromDecimal(n, s[:length])
	}
	return l.value(encoded), length, encoded == l.infinity
}

// parsePrefix reads the signed float at the start of s. The length is 0 if there is none.
func (l *layout) parsePrefix(s string) (f float64, length int, overflows bool) {
	unsigned, negative := cutSign(s)
	f, length, overflows = l.parseUnsigned(unsigned)
	if length == 0 {
		if hasPrefixFold(s, "nan") {
			return l.value(l.nan), len("nan"), false
		}
		return 0, 0, false
	}
	if negative {
		f = -f
	}
	return f, len(s) - len(unsigned) + length, overflows
}

// ParseFloat reads a Go floating-point literal, or NaN, Inf or Infinity in any case, and returns
// the nearest float of bitSize bits. Overflow gives an infinity and ErrRange. Errors are of type
// *NumError.
func ParseFloat(s string, bitSize int) (float64, error) {
	l := &binary64
	if bitSize == 32 {
		l = &binary32
	}
	f, length, overflows := l.parsePrefix(s)
	if length == 0 || length != len(s) {
		return 0, failure("ParseFloat", s, ErrSyntax)
	}
	if overflows {
		return f, failure("ParseFloat", s, ErrRange)
	}
	return f, nil
}

// ParseComplex reads N, Ni or N±Ni, optionally in parentheses, where each N is as for ParseFloat.
// bitSize is 64 or 128.
func ParseComplex(s string, bitSize int) (complex128, error) {
	l, text := &binary64, s
	if bitSize == 64 {
		l = &binary32
	}
	if len(s) >= 2 && s[0] == '(' && s[len(s)-1] == ')' {
		text = s[1 : len(s)-1]
	}
	first, length, overflows := l.parsePrefix(text)
	c, isValid := complex(first, 0), length > 0
	switch rest := text[length:]; {
	case rest == "":
	case rest == "i":
		c = complex(0, first)
	case rest[0] == '+' || rest[0] == '-':
		if len(rest) > 1 && rest[0] == '+' && rest[1] != '+' {
			rest = rest[1:] // NaN takes no sign of its own
		}
		second, length, secondOverflows := l.parsePrefix(rest)
		c, overflows = complex(first, second), overflows || secondOverflows
		isValid = isValid && length > 0 && rest[length:] == "i"
	default:
		isValid = false
	}
	if !isValid {
		return 0, failure("ParseComplex", s, ErrSyntax)
	}
	if overflows {
		return c, failure("ParseComplex", s, ErrRange)
	}
	return c, nil
}
