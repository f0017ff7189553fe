// Package utf8 converts between runes and their UTF-8 encoding (RFC 3629).
package utf8

import "unsafe"

const (
	RuneError = '\uFFFD'     // stands for anything that is not a valid rune
	RuneSelf  = 0x80         // runes below this are a single byte
	MaxRune   = '\U0010FFFF' // the last code point
	UTFMax    = 4            // the longest encoding, in bytes
)

// view reads p as a string for the length of one call.
func view(p []byte) string { return unsafe.String(unsafe.SliceData(p), len(p)) }

// RuneStart reports whether b is anything but a continuation byte.
func RuneStart(b byte) bool { return b&0xC0 != 0x80 }

// ValidRune reports whether r is a code point other than a surrogate.
func ValidRune(r rune) bool { return uint32(r) <= MaxRune && r&^0x7FF != 0xD800 }

// RuneLen returns the length of r's encoding, or -1 if it has none.
func RuneLen(r rune) int {
	switch {
	case uint32(r) < RuneSelf:
		return 1
	case uint32(r) < 0x800:
		return 2
	case !ValidRune(r):
		return -1
	case r < 0x10000:
		return 3
	}
	return 4
}

// DecodeRune returns the first rune of p and its length. It returns (RuneError, 0) for an empty
// p, and (RuneError, 1) for a malformed one.
func DecodeRune(p []byte) (r rune, size int) {
	if len(p) > 0 && p[0] < RuneSelf {
		return rune(p[0]), 1
	}
	return decodeLong(view(p))
}

// DecodeRuneInString is DecodeRune for a string.
func DecodeRuneInString(s string) (r rune, size int) {
	if len(s) > 0 && s[0] < RuneSelf {
		return rune(s[0]), 1
	}
	return decodeLong(s)
}

// decodeLong decodes a string that does not start with an ASCII byte.
func decodeLong(s string) (rune, int) {
	if len(s) == 0 {
		return RuneError, 0
	}
	if len(s) < 2 || RuneStart(s[1]) {
		return RuneError, 1
	}
	lead := s[0]
	r := rune(lead&0x1F)<<6 | rune(s[1]&0x3F)
	if 0xC2 <= lead && lead < 0xE0 {
		return r, 2
	}
	if lead < 0xE0 || len(s) < 3 || RuneStart(s[2]) {
		return RuneError, 1
	}
	r = r&0x3FF<<6 | rune(s[2]&0x3F)
	if lead < 0xF0 {
		if r < 0x800 || r&^0x7FF == 0xD800 {
			return RuneError, 1
		}
		return r, 3
	}
	if len(s) < 4 || RuneStart(s[3]) {
		return RuneError, 1
	}
	r = r<<6 | rune(s[3]&0x3F)
	if r < 0x10000 || r > MaxRune {
		return RuneError, 1
	}
	return r, 4
}

// DecodeLastRune is DecodeRune for the last rune of p.
func DecodeLastRune(p []byte) (r rune, size int) { return DecodeLastRuneInString(view(p)) }

// DecodeLastRuneInString is DecodeLastRune for a string.
func DecodeLastRuneInString(s string) (r rune, size int) {
	if len(s) > 0 && s[len(s)-1] < RuneSelf {
		return rune(s[len(s)-1]), 1
	}
	return decodeLastLong(s)
}

func decodeLastLong(s string) (rune, int) {
	if len(s) == 0 {
		return RuneError, 0
	}
	for n := 2; n <= UTFMax && n <= len(s); n++ {
		if tail := s[len(s)-n:]; RuneStart(tail[0]) {
			if r, size := decodeLong(tail); size == n {
				return r, n
			}
			break
		}
	}
	return RuneError, 1
}

// FullRune reports whether more bytes after p could no longer change how its first rune decodes.
func FullRune(p []byte) bool { return FullRuneInString(view(p)) }

// FullRuneInString is FullRune for a string.
func FullRuneInString(s string) bool {
	if len(s) >= UTFMax {
		return true
	}
	return len(s) > 0 && !isCutShort(s)
}

// isCutShort reports whether s, of one to three bytes, is a proper prefix of some encoding.
func isCutShort(s string) bool {
	if len(s) == 1 {
		return 0xC2 <= s[0] && s[0] <= 0xF4
	}
	if len(s) == 3 && s[0] < 0xF0 {
		return false
	}
	// The first two bytes decide validity, so any continuation bytes will do for the rest.
	padded := [UTFMax]byte{2: 0x80, 3: 0x80}
	copy(padded[:], s)
	_, size := decodeLong(view(padded[:]))
	return size > len(s)
}

// EncodeRune writes r to p, which must have room, and returns the number of bytes. An invalid
// rune is written as RuneError.
func EncodeRune(p []byte, r rune) int {
	if uint32(r) < RuneSelf {
		p[0] = byte(r)
		return 1
	}
	return encodeLong(p, r)
}

func continuation(bits rune) byte { return 0x80 | byte(bits)&0x3F }

// encodeLong stores the last byte first, so that a short p is left as it was.
func encodeLong(p []byte, r rune) int {
	if uint32(r) < 0x800 {
		p[1], p[0] = continuation(r), 0xC0|byte(r>>6)
		return 2
	}
	if !ValidRune(r) {
		r = RuneError
	}
	if r < 0x10000 {
		p[2], p[1], p[0] = continuation(r), continuation(r>>6), 0xE0|byte(r>>12)
		return 3
	}
	p[3], p[2], p[1] = continuation(r), continuation(r>>6), continuation(r>>12)
	p[0] = 0xF0 | byte(r>>18)
	return 4
}

// AppendRune appends the encoding of r to p. An invalid rune is written as RuneError.
func AppendRune(p []byte, r rune) []byte {
	if uint32(r) < RuneSelf {
		return append(p, byte(r))
	}
	return appendLong(p, r)
}

func appendLong(p []byte, r rune) []byte {
	var b [UTFMax]byte
	switch encodeLong(b[:], r) {
	case 2:
		return append(p, b[0], b[1])
	case 3:
		return append(p, b[0], b[1], b[2])
	}
	return append(p, b[0], b[1], b[2], b[3])
}

// RuneCount returns the number of runes in p, where each malformed byte counts as one.
func RuneCount(p []byte) int { return RuneCountInString(view(p)) }

// RuneCountInString is RuneCount for a string.
func RuneCountInString(s string) (n int) {
	for len(s) >= 8 && startsWithEightASCII(s) {
		s = s[8:]
		n += 8
	}
	for range s {
		n++
	}
	return n
}

func firstWord(s string) uint64 {
	s = s[:8]
	return uint64(s[0]) | uint64(s[1])<<8 | uint64(s[2])<<16 | uint64(s[3])<<24 |
		uint64(s[4])<<32 | uint64(s[5])<<40 | uint64(s[6])<<48 | uint64(s[7])<<56
}

const highBits = 0x8080808080808080

func startsWithEightASCII(s string) bool { return firstWord(s)&highBits == 0 }

func startsWith32ASCII(s string) bool {
	return (firstWord(s)|firstWord(s[8:])|firstWord(s[16:])|firstWord(s[24:]))&highBits == 0
}

// Valid reports whether p is well-formed UTF-8.
func Valid(p []byte) bool { return ValidString(view(p)) }

// ValidString is Valid for a string.
func ValidString(s string) bool {
	for len(s) > 0 {
		if s[0] < RuneSelf {
			s = s[1:]
			for len(s) >= 8 && startsWithEightASCII(s) {
				for s = s[8:]; len(s) >= 32 && startsWith32ASCII(s); {
					s = s[32:]
				}
			}
			continue
		}
		_, size := decodeLong(s)
		if size == 1 {
			return false
		}
		s = s[size:]
	}
	return true
}
