package strconv

import (
	"internal/ucd"
	"unicode/utf8"
)

// The control characters from 7 to 13 have these one-letter escapes.
const controlLetters = "abtnvfr"

// A repertoire says which characters beyond ASCII may appear in a literal unescaped.
type repertoire uint8

const (
	asciiOnly repertoire = iota
	printable
	graphic
)

func (set repertoire) has(r rune) bool {
	return set == printable && IsPrint(r) || set == graphic && IsGraphic(r)
}

// IsPrint reports whether r is a letter, mark, number, punctuation, symbol or the ASCII space.
//
//go:noinline
func IsPrint(r rune) bool { return ucd.IsPrint(r) }

// IsGraphic reports whether r is printable or one of Unicode's other spaces (category Zs).
func IsGraphic(r rune) bool { return ucd.IsGraphic(r) }

// CanBackquote reports whether s fits in a raw literal on one line, with no control character
// other than tab.
func CanBackquote(s string) bool {
	for _, r := range s {
		if r < ' ' && r != '\t' || r == '`' || r == 0x7f || r == 0xfeff {
			return false
		}
	}
	return utf8.ValidString(s)
}

func appendNumericEscape(dst []byte, letter byte, value rune, digits int) []byte {
	dst = append(dst, '\\', letter)
	for i := digits - 1; i >= 0; i-- {
		dst = append(dst, lowerDigits[value>>(4*uint(i))&15])
	}
	return dst
}

func appendCharacter(dst []byte, r rune, quote byte, set repertoire) []byte {
	switch {
	case r == rune(quote) || r == '\\':
		return append(dst, '\\', byte(r))
	case r >= '\a' && r <= '\r':
		return append(dst, '\\', controlLetters[r-'\a'])
	case r < ' ' || r == 0x7f:
		return appendNumericEscape(dst, 'x', r, 2)
	case r < utf8.RuneSelf || set.has(r):
		return utf8.AppendRune(dst, r)
	case r <= 0xffff:
		return appendNumericEscape(dst, 'u', r, 4)
	}
	return appendNumericEscape(dst, 'U', r, 8)
}

func appendStringLiteral(dst []byte, s string, set repertoire) []byte {
	if needed := len(s) + 2; cap(dst)-len(dst) < needed {
		dst = append(dst, make([]byte, needed)...)[:len(dst)]
	}
	dst = append(dst, '"')
	for {
		plain := 0
		for plain < len(s) && s[plain]-' ' < 0x7f-' ' && s[plain] != '"' && s[plain] != '\\' {
			plain++
		}
		dst, s = append(dst, s[:plain]...), s[plain:]
		if s == "" {
			return append(dst, '"')
		}
		r, size := utf8.DecodeRuneInString(s)
		if r == utf8.RuneError && size == 1 {
			dst = appendNumericEscape(dst, 'x', rune(s[0]), 2)
		} else {
			dst = appendCharacter(dst, r, '"', set)
		}
		s = s[size:]
	}
}

func appendRuneLiteral(dst []byte, r rune, set repertoire) []byte {
	if !utf8.ValidRune(r) {
		r = utf8.RuneError
	}
	return append(appendCharacter(append(dst, '\''), r, '\'', set), '\'')
}

func stringLiteral(s string, set repertoire) string {
	var space [128]byte
	return string(appendStringLiteral(space[:0], s, set))
}

func runeLiteral(r rune, set repertoire) string {
	var space [12]byte
	return string(appendRuneLiteral(space[:0], r, set))
}

// Quote returns s as a Go string literal, escaping what IsPrint rejects.
func Quote(s string) string { return stringLiteral(s, printable) }

// QuoteToASCII is like Quote, and also escapes everything beyond ASCII.
func QuoteToASCII(s string) string { return stringLiteral(s, asciiOnly) }

// QuoteToGraphic is like Quote, but escapes only what IsGraphic rejects.
func QuoteToGraphic(s string) string { return stringLiteral(s, graphic) }

// QuoteRune returns r as a Go rune literal. An invalid code point becomes U+FFFD.
func QuoteRune(r rune) string { return runeLiteral(r, printable) }

// QuoteRuneToASCII is like QuoteRune, and also escapes everything beyond ASCII.
func QuoteRuneToASCII(r rune) string { return runeLiteral(r, asciiOnly) }

// QuoteRuneToGraphic is like QuoteRune, but escapes only what IsGraphic rejects.
func QuoteRuneToGraphic(r rune) string { return runeLiteral(r, graphic) }

// AppendQuote appends Quote(s) to dst.
func AppendQuote(dst []byte, s string) []byte { return appendStringLiteral(dst, s, printable) }

// AppendQuoteToASCII appends QuoteToASCII(s) to dst.
func AppendQuoteToASCII(dst []byte, s string) []byte {
	return appendStringLiteral(dst, s, asciiOnly)
}

// AppendQuoteToGraphic appends QuoteToGraphic(s) to dst.
func AppendQuoteToGraphic(dst []byte, s string) []byte {
	return appendStringLiteral(dst, s, graphic)
}

// AppendQuoteRune appends QuoteRune(r) to dst.
func AppendQuoteRune(dst []byte, r rune) []byte { return appendRuneLiteral(dst, r, printable) }

// AppendQuoteRuneToASCII appends QuoteRuneToASCII(r) to dst.
func AppendQuoteRuneToASCII(dst []byte, r rune) []byte {
	return appendRuneLiteral(dst, r, asciiOnly)
}

// AppendQuoteRuneToGraphic appends QuoteRuneToGraphic(r) to dst.
func AppendQuoteRuneToGraphic(dst []byte, r rune) []byte {
	return appendRuneLiteral(dst, r, graphic)
}
