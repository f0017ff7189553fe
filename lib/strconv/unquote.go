package strconv

import "unicode/utf8"

// UnquoteChar decodes the first character or escape of s, the inside of a literal delimited by
// quote. multibyte says that value is a code point to be encoded, rather than a single byte.
func UnquoteChar(s string, quote byte) (value rune, multibyte bool, tail string, err error) {
	switch {
	case s == "" || s == `\` || s[0] == quote && (quote == '"' || quote == '\''):
		return 0, false, "", ErrSyntax
	case s[0] >= utf8.RuneSelf:
		r, size := utf8.DecodeRuneInString(s)
		return r, true, s[size:], nil
	case s[0] != '\\':
		return rune(s[0]), false, s[1:], nil
	}
	switch letter := s[1]; letter {
	case 'x':
		return numericEscape(s[2:], 2, 16)
	case 'u':
		return numericEscape(s[2:], 4, 16)
	case 'U':
		return numericEscape(s[2:], 8, 16)
	case '\\', '"', '\'':
		if letter == '\\' || letter == quote {
			return rune(letter), false, s[2:], nil
		}
	default:
		for i := range len(controlLetters) {
			if controlLetters[i] == letter {
				return '\a' + rune(i), false, s[2:], nil
			}
		}
	}
	return numericEscape(s[1:], 3, 8)
}

func numericEscape(s string, digits, base int) (value rune, multibyte bool, tail string, err error) {
	if len(s) >= digits {
		n, cause := parseMagnitude(s[:digits], base, 31)
		value, multibyte = rune(n), digits >= 4
		if cause == nil && utf8.ValidRune(value) && (multibyte || value <= 0xff) {
			return value, multibyte, s[digits:], nil
		}
	}
	return 0, false, "", ErrSyntax
}

// measureLiteral returns the length of the literal that starts s, or 0 if there is none. When
// isVerbatim, its value is the text between the quotes.
func measureLiteral(s string) (length int, isVerbatim bool) {
	if s == "" || s[0] != '"' && s[0] != '\'' && s[0] != '`' {
		return 0, false
	}
	quote, isVerbatim := s[0], true
	for at := 1; at < len(s); {
		switch c := s[at]; {
		case c == quote:
			return at + 1, isVerbatim
		case quote == '`':
			isVerbatim = isVerbatim && c != '\r'
			at++
		case c == '\n' || quote == '\'' && at > 1:
			return 0, false
		case c != '\\' && c < utf8.RuneSelf:
			at++
		default:
			r, _, tail, err := UnquoteChar(s[at:], quote)
			if err != nil {
				return 0, false
			}
			isVerbatim = isVerbatim && c != '\\' && r != utf8.RuneError
			at = len(s) - len(tail)
		}
	}
	return 0, false
}

// QuotedPrefix returns the string or rune literal that s starts with, quotes included.
func QuotedPrefix(s string) (string, error) {
	length, _ := measureLiteral(s)
	if length == 0 {
		return "", ErrSyntax
	}
	return s[:length], nil
}

// Unquote returns the value of a Go string or rune literal.
func Unquote(s string) (string, error) {
	length, isVerbatim := measureLiteral(s)
	if length == 0 || length != len(s) {
		return "", ErrSyntax
	}
	quote, inside := s[0], s[1:length-1]
	if isVerbatim {
		return inside, nil
	}
	value := make([]byte, 0, len(inside))
	for inside != "" {
		if c := inside[0]; quote == '`' || c != '\\' && c < utf8.RuneSelf {
			if quote != '`' || c != '\r' {
				value = append(value, c)
			}
			inside = inside[1:]
			continue
		}
		r, multibyte, tail, _ := UnquoteChar(inside, quote)
		if multibyte {
			value = utf8.AppendRune(value, r)
		} else {
			value = append(value, byte(r))
		}
		inside = tail
	}
	return string(value), nil
}
