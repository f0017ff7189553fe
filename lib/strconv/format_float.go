package strconv

import "math/bits"

// FormatFloat returns f, taken as a float of bitSize bits, in one of the formats 'e', 'E', 'f',
// 'g', 'G', 'x', 'X' and 'b'. prec counts significant digits for 'g' and 'G', and otherwise digits
// after the point. A negative prec asks for the fewest digits that identify f.
func FormatFloat(f float64, fmt byte, prec, bitSize int) string {
	var space [40]byte
	return string(AppendFloat(space[:0], f, fmt, prec, bitSize))
}

// AppendFloat appends FormatFloat(f, fmt, prec, bitSize) to dst.
func AppendFloat(dst []byte, f float64, fmt byte, prec, bitSize int) []byte {
	l, encoded := &binary64, reinterpret[uint64](f)
	negative := int64(encoded) < 0
	encoded &^= 1 << 63
	if bitSize == 32 {
		l, encoded = &binary32, uint64(reinterpret[uint32](float32(f))&^(1<<31))
	} else if bitSize != 64 {
		panic("strconv: illegal AppendFloat/FormatFloat bitSize")
	}
	switch {
	case encoded > l.infinity:
		return append(dst, "NaN"...)
	case encoded == l.infinity && negative:
		return append(dst, "-Inf"...)
	case encoded == l.infinity:
		return append(dst, "+Inf"...)
	}
	start := len(dst)
	if negative {
		dst = append(dst, '-')
	}
	mantissa, exponent := l.split(encoded)
	switch fmt {
	case 'e', 'E', 'f', 'g', 'G':
		return l.appendDecimal(dst, mantissa, exponent, fmt, prec)
	case 'x', 'X':
		return appendHexadecimal(dst, mantissa, exponent, fmt, prec)
	case 'b':
		return appendExponent(AppendUint(dst, mantissa, 10), 'p', exponent, 1)
	}
	return append(dst[:start], '%', fmt)
}

func (l *layout) appendDecimal(dst []byte, mantissa uint64, exponent int, fmt byte, prec int) []byte {
	n, power, ok := uint64(0), 0, true
	switch {
	case mantissa == 0:
	case prec < 0:
		n, power = l.shortest(mantissa, exponent)
	case fmt == 'f':
		power = -prec
		n, ok = nearestInteger(mantissa, exponent, prec)
	default:
		n, power, ok = significant(mantissa, exponent, significantCount(fmt, prec))
	}
	if !ok {
		return appendExactly(dst, mantissa, exponent, fmt, prec)
	}
	var space decimalSpace
	return space.decimal(n, power).appendTo(dst, fmt, prec)
}

func significantCount(fmt byte, prec int) int {
	if fmt|0x20 == 'e' {
		return prec + 1
	}
	return max(prec, 1)
}

//go:noinline
func appendExactly(dst []byte, mantissa uint64, exponent int, fmt byte, prec int) []byte {
	var space expansionSpace
	d := space.expand(mantissa, exponent)
	count := d.point + prec
	if fmt != 'f' {
		count = significantCount(fmt, prec)
	}
	return d.rounded(count).trimmed().appendTo(dst, fmt, prec)
}

// appendTo lays out digits that are already rounded and trimmed.
func (d decimal) appendTo(dst []byte, fmt byte, prec int) []byte {
	if len(d.digits) == 0 {
		d.point = 1
	}
	if fmt|0x20 == 'g' {
		widest := 6
		if prec >= 0 {
			widest = max(prec, 1)
		}
		prec = -1
		if d.point < -3 || d.point > widest {
			fmt -= 'g' - 'e'
		} else {
			fmt = 'f'
		}
	}
	if fmt == 'f' {
		return d.appendPlain(dst, prec)
	}
	return appendExponent(decimal{d.digits, 1}.appendPlain(dst, prec), fmt, d.point-1, 2)
}

// appendPlain writes the given number of places after the point, or if negative, all there are.
func (d decimal) appendPlain(dst []byte, places int) []byte {
	if places < 0 {
		places = len(d.digits) - d.point
	}
	whole := min(max(d.point, 0), len(d.digits))
	dst = append(dst, d.digits[:whole]...)
	dst = appendZeros(dst, max(d.point, 1)-whole)
	if places <= 0 {
		return dst
	}
	leading, fraction := max(-d.point, 0), d.digits[whole:]
	dst = appendZeros(append(dst, '.'), leading)
	return appendZeros(append(dst, fraction...), places-leading-len(fraction))
}

func appendZeros(dst []byte, count int) []byte {
	for range count {
		dst = append(dst, '0')
	}
	return dst
}

func appendExponent(dst []byte, letter byte, exponent, minDigits int) []byte {
	sign := byte('+')
	if exponent < 0 {
		sign, exponent = '-', -exponent
	}
	dst = append(dst, letter, sign)
	if exponent < 10 && minDigits == 2 {
		dst = append(dst, '0')
	}
	return appendInteger(dst, uint64(exponent), false, 10)
}

func appendHexadecimal(dst []byte, mantissa uint64, exponent int, fmt byte, prec int) []byte {
	lead, fraction := byte('0'), uint64(0) // the fraction fills its word from the top
	if mantissa == 0 {
		exponent = 0
	} else {
		length := bits.Len64(mantissa)
		if prec >= 0 && prec < 16 && length > 4*prec+1 {
			dropped := length - (4*prec + 1)
			mantissa, exponent = shiftToEven(mantissa, uint(dropped), false), exponent+dropped
			length = bits.Len64(mantissa)
		}
		lead, fraction = '1', mantissa<<uint(65-length)
		exponent += length - 1
	}
	if prec < 0 {
		prec = 16 - bits.TrailingZeros64(fraction)/4
	}
	alphabet := lowerDigits
	if fmt == 'X' {
		alphabet = upperDigits
	}
	dst = append(dst, '0', fmt, lead)
	if prec > 0 {
		dst = append(dst, '.')
	}
	for range prec {
		dst = append(dst, alphabet[fraction>>60])
		fraction <<= 4
	}
	return appendExponent(dst, fmt-('x'-'p'), exponent, 2)
}

// shiftToEven divides by 2^count, for count > 0, rounding to nearest and ties to even. When
// isInexact, the true dividend is slightly above n.
func shiftToEven(n uint64, count uint, isInexact bool) uint64 {
	if count > 64 {
		return 0
	}
	half := uint64(1) << (count - 1)
	quotient, rest := n>>count, n&(2*half-1)
	if rest > half || rest == half && (isInexact || quotient&1 == 1) {
		quotient++
	}
	return quotient
}

// FormatComplex returns c as (a+bi), with each part as FormatFloat gives it. bitSize is 64 or 128.
func FormatComplex(c complex128, fmt byte, prec, bitSize int) string {
	if bitSize != 64 && bitSize != 128 {
		panic("invalid bitSize")
	}
	imaginary := FormatFloat(imag(c), fmt, prec, bitSize/2)
	if imaginary[0] != '+' && imaginary[0] != '-' {
		imaginary = "+" + imaginary
	}
	return "(" + FormatFloat(real(c), fmt, prec, bitSize/2) + imaginary + "i)"
}
