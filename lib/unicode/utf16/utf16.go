// Package utf16 converts between runes and their UTF-16 encoding (RFC 2781).
package utf16

const (
	replacement   = '\uFFFD'
	highSurrogate = 0xD800 // holds the upper ten bits of a pair
	lowSurrogate  = 0xDC00
	tenBits       = 0x3FF
	firstPaired   = 0x10000
	lastRune      = 0x10FFFF
)

// IsSurrogate reports whether r is one half of a surrogate pair.
func IsSurrogate(r rune) bool { return r&^0x7FF == highSurrogate }

// RuneLen returns the number of 16-bit units that encode r, or -1 if it has no encoding.
func RuneLen(r rune) int {
	if uint32(r) > lastRune || IsSurrogate(r) {
		return -1
	}
	if r < firstPaired {
		return 1
	}
	return 2
}

// DecodeRune returns the rune of a surrogate pair, or U+FFFD if r1 and r2 are not one.
func DecodeRune(r1, r2 rune) rune {
	if r1&^tenBits != highSurrogate || r2&^tenBits != lowSurrogate {
		return replacement
	}
	return firstPaired + r1&tenBits<<10 + r2&tenBits
}

// EncodeRune returns the surrogate pair for r, or U+FFFD twice if it has none.
func EncodeRune(r rune) (r1, r2 rune) {
	if RuneLen(r) != 2 {
		return replacement, replacement
	}
	r -= firstPaired
	return highSurrogate | r>>10, lowSurrogate | r&tenBits
}

// AppendRune appends the encoding of r to a. An invalid rune is written as U+FFFD.
func AppendRune(a []uint16, r rune) []uint16 {
	switch RuneLen(r) {
	case 1:
		return append(a, uint16(r))
	case 2:
		high, low := EncodeRune(r)
		return append(a, uint16(high), uint16(low))
	}
	return append(a, replacement)
}

// Encode returns the encoding of s.
func Encode(s []rune) []uint16 {
	size := 0
	for _, r := range s {
		size += max(RuneLen(r), 1)
	}
	units := make([]uint16, 0, size)
	for _, r := range s {
		units = AppendRune(units, r)
	}
	return units
}

// Decode returns the runes that s encodes, with U+FFFD for each unpaired surrogate.
func Decode(s []uint16) []rune {
	runes := make([]rune, 0, len(s))
	for i := 0; i < len(s); i++ {
		r := rune(s[i])
		if IsSurrogate(r) {
			var next rune
			if i+1 < len(s) {
				next = rune(s[i+1])
			}
			if r = DecodeRune(r, next); r != replacement {
				i++
			}
		}
		runes = append(runes, r)
	}
	return runes
}
