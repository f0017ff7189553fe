package fmt

// Strings, and padding. Each item is first appended to the output, and then padded in place.

import (
	"strconv"
	"unicode/utf8"
)

// insert opens a gap of count bytes at an index of the output, and fills it.
func (p *printer) insert(at, count int, fill byte) {
	if count <= 0 {
		return
	}
	end := len(p.out)
	p.out = append(p.out, make([]byte, count)...)
	copy(p.out[at+count:], p.out[at:end])
	gap := p.out[at : at+count]
	for i := range gap {
		gap[i] = fill
	}
}

// padFrom brings the output from start up to the width, with zeros only if they are allowed.
func (p *printer) padFrom(start int, allowsZeros bool) {
	if p.width != 0 {
		p.widen(start, allowsZeros)
	}
}

func (p *printer) widen(start int, allowsZeros bool) {
	missing := p.width - utf8.RuneCount(p.out[start:])
	switch {
	case p.has(leftAligned):
		p.insert(len(p.out), missing, ' ')
	case allowsZeros && p.has(zeroPadded):
		p.insert(start, missing, '0')
	default:
		p.insert(start, missing, ' ')
	}
}

func (p *printer) padded(s string) {
	start := len(p.out)
	p.put(s)
	p.padFrom(start, true)
}

func isTextVerb(verb rune) bool { return verb == 's' || verb == 'q' || verb == 'x' || verb == 'X' }

// text prints a string, and reports whether the verb suits one.
func (p *printer) text(s string, verb rune) bool {
	start := len(p.out)
	switch {
	case verb == 's' || verb == 'v' && !p.has(goSyntax):
		p.put(p.clipped(s))
	case verb == 'q' || verb == 'v':
		p.quoted(p.clipped(s))
	case verb == 'x' || verb == 'X':
		p.hexBytes(s, byte(verb))
	default:
		return false
	}
	p.padFrom(start, true)
	return true
}

// clipped keeps as many characters as the precision allows.
func (p *printer) clipped(s string) string {
	if !p.has(hasPrecision) {
		return s
	}
	left := p.precision
	for at := range s {
		if left == 0 {
			return s[:at]
		}
		left--
	}
	return s
}

func (p *printer) quoted(s string) {
	switch {
	case p.has(alternate) && strconv.CanBackquote(s):
		p.out = append(append(append(p.out, '`'), s...), '`')
	case p.has(signed):
		p.out = strconv.AppendQuoteToASCII(p.out, s)
	default:
		p.out = strconv.AppendQuote(p.out, s)
	}
}

func (p *printer) hexBytes(s string, verb byte) {
	if p.has(hasPrecision) {
		s = s[:min(len(s), p.precision)]
	}
	alphabet := "0123456789abcdef"
	if verb == 'X' {
		alphabet = "0123456789ABCDEF"
	}
	out, isSpaced, isPrefixed := p.out, p.has(spaced), p.has(alternate)
	for i := range len(s) {
		if isSpaced && i > 0 {
			out = append(out, ' ')
		}
		if isPrefixed && (isSpaced || i == 0) {
			out = append(out, '0', verb)
		}
		out = append(out, alphabet[s[i]>>4], alphabet[s[i]&15])
	}
	p.out = out
}
