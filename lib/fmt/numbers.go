package fmt

import (
	"strconv"
	"unicode/utf8"
)

// integer prints n, or int64(n) if isSigned, and reports whether the verb suits an integer.
func (p *printer) integer(n uint64, isSigned bool, verb rune) bool {
	negative, magnitude := isSigned && int64(n) < 0, n
	if negative {
		magnitude = -n
	}
	switch verb {
	case 'v', 'd':
		if verb == 'v' && !isSigned && p.has(goSyntax) {
			p.hexadecimal(n, true)
		} else {
			p.digits(magnitude, negative, 10, 'd')
		}
	case 'x', 'X':
		p.digits(magnitude, negative, 16, byte(verb))
	case 'o', 'O':
		p.digits(magnitude, negative, 8, byte(verb))
	case 'b':
		p.digits(magnitude, negative, 2, 'b')
	case 'c', 'q':
		p.character(rune(min(n, utf8.MaxRune+1)), verb)
	case 'U':
		p.codePoint(n)
	default:
		return false
	}
	return true
}

func (p *printer) hexadecimal(n uint64, isPrefixed bool) {
	saved := p.flags
	p.flags &^= alternate
	if isPrefixed {
		p.flags |= alternate
	}
	p.digits(n, false, 16, 'x')
	p.flags = saved
}

func (p *printer) sign(negative bool) {
	switch {
	case negative:
		p.putByte('-')
	case p.has(signed):
		p.putByte('+')
	case p.has(spaced):
		p.putByte(' ')
	}
}

func (p *printer) padsWithZeros() bool { return p.flags&(zeroPadded|leftAligned) == zeroPadded }

func (p *printer) digits(magnitude uint64, negative bool, base int, verb byte) {
	start := len(p.out)
	if magnitude == 0 && p.precision == 0 && p.has(hasPrecision) {
		p.padFrom(start, false)
		return
	}
	p.sign(negative)
	least := p.precision
	if p.padsWithZeros() && !p.has(hasPrecision) {
		least = p.width - (len(p.out) - start)
	}
	if verb == 'O' {
		p.put("0o")
	} else if p.has(alternate) && (base == 2 || base == 16) {
		p.out = append(p.out, '0', verb)
	}
	first := len(p.out)
	p.out = strconv.AppendUint(p.out, magnitude, base)
	if verb == 'X' {
		toUpperCase(p.out[first:])
	}
	zeros := least - (len(p.out) - first)
	if base == 8 && p.has(alternate) && magnitude != 0 {
		zeros = max(zeros, 1)
	}
	if zeros > 0 {
		p.insert(first, zeros, '0')
	}
	p.padFrom(start, false)
}

func toUpperCase(digits []byte) {
	for i, c := range digits {
		if c >= 'a' {
			digits[i] = c - ('a' - 'A')
		}
	}
}

func (p *printer) character(r, verb rune) {
	start := len(p.out)
	switch {
	case verb == 'c':
		p.out = utf8.AppendRune(p.out, r)
	case p.has(signed):
		p.out = strconv.AppendQuoteRuneToASCII(p.out, r)
	default:
		p.out = strconv.AppendQuoteRune(p.out, r)
	}
	p.padFrom(start, true)
}

func (p *printer) codePoint(n uint64) {
	start := len(p.out)
	first := start + len("U+")
	p.out = strconv.AppendUint(append(p.out, "U+"...), n, 16)
	toUpperCase(p.out[first:])
	p.insert(first, max(p.precision, 4)-(len(p.out)-first), '0')
	if p.has(alternate) && n <= utf8.MaxRune && strconv.IsPrint(rune(n)) {
		p.out = append(utf8.AppendRune(append(p.out, " '"...), rune(n)), '\'')
	}
	p.padFrom(start, false)
}

func isFloatVerb(verb rune) bool {
	switch verb {
	case 'v', 'b', 'e', 'E', 'f', 'F', 'g', 'G', 'x', 'X':
		return true
	}
	return false
}

func (p *printer) float(f float64, bitSize int, verb rune) {
	style, precision := byte(verb), -1
	switch verb {
	case 'v':
		style = 'g'
	case 'f', 'F':
		style, precision = 'f', 6
	case 'e', 'E':
		precision = 6
	}
	if p.has(hasPrecision) {
		precision = p.precision
	}
	start := len(p.out)
	if f-f != 0 {
		p.notFinite(f)
		p.padFrom(start, false)
		return
	}
	if f > 0 || f == 0 && 1/f > 0 {
		p.sign(false)
	}
	p.out = strconv.AppendFloat(p.out, f, style, precision, bitSize)
	first := start
	if p.out[first] < '0' {
		first++
	}
	if p.has(alternate) && style != 'b' {
		p.keepPointAndZeros(first, style, precision)
	}
	if p.padsWithZeros() {
		p.insert(first, p.width-(len(p.out)-start), '0')
	} else {
		p.padFrom(start, false)
	}
}

func (p *printer) notFinite(f float64) {
	if f > 0 && !p.has(signed|spaced) {
		p.putByte('+')
	}
	p.sign(f < 0)
	if f != f {
		p.put("NaN")
	} else {
		p.put("Inf")
	}
}

// keepPointAndZeros applies the # flag to the unsigned number at the end of the output.
func (p *printer) keepPointAndZeros(first int, style byte, precision int) {
	isHex := style|0x20 == 'x'
	end, significant, hasPoint := first, 0, false
	for ; end < len(p.out); end++ {
		c := p.out[end]
		if c|0x20 == 'p' || c|0x20 == 'e' && !isHex {
			break
		}
		if c == '.' {
			hasPoint = true
		} else if c != '0' || significant > 0 {
			significant++
		}
	}
	if !hasPoint {
		p.insert(end, 1, '.')
		end++
		significant = max(significant, 1)
	}
	if style == 'g' || style == 'G' || style == 'x' {
		if precision < 0 {
			precision = 6
		}
		p.insert(end, precision-significant, '0')
	}
}

func (p *printer) complex(c complex128, partBits int, verb rune) {
	saved := p.flags
	p.putByte('(')
	p.float(real(c), partBits, verb)
	p.flags |= signed
	p.float(imag(c), partBits, verb)
	p.flags = saved
	p.put("i)")
}
