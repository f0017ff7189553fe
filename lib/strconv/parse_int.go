package strconv

import (
	"errors"
	"math/bits"
)

const notADigit = 255

func digitValue(c byte) byte {
	if c-'0' < 10 {
		return c - '0'
	}
	if letter := c | 0x20 - 'a'; letter < 26 {
		return letter + 10
	}
	return notADigit
}

func cutSign(s string) (rest string, negative bool) {
	if s != "" && (s[0] == '-' || s[0] == '+') {
		return s[1:], s[0] == '-'
	}
	return s, false
}

// impliedBase reads the base from the prefix of a Go integer literal, which is not empty.
func impliedBase(s string) (base, prefixLength int) {
	if s[0] != '0' {
		return 10, 0
	}
	if len(s) > 2 {
		switch s[1] | 0x20 {
		case 'x':
			return 16, 2
		case 'o':
			return 8, 2
		case 'b':
			return 2, 2
		}
	}
	return 8, 1
}

// separatesDigits reports whether each underscore of a literal follows a digit or the base prefix,
// and precedes a digit.
func separatesDigits(s string, prefixLength int, base byte) bool {
	for i := range len(s) {
		if s[i] != '_' {
			continue
		}
		if i == 0 || i+1 == len(s) || digitValue(s[i+1]) >= base {
			return false
		}
		if i != prefixLength && digitValue(s[i-1]) >= base {
			return false
		}
	}
	return true
}

// parseMagnitude returns a bare cause on failure, and the largest value along with ErrRange.
func parseMagnitude(s string, base, bitSize int) (uint64, error) {
	if s == "" {
		return 0, ErrSyntax
	}
	isLiteral, prefixLength := base == 0, 0
	if isLiteral {
		base, prefixLength = impliedBase(s)
	} else if base < 2 || base > 36 {
		return 0, errors.New("invalid base " + Itoa(base))
	}
	if uint(bitSize) > 64 {
		return 0, errors.New("invalid bit size " + Itoa(bitSize))
	}
	largest := ^uint64(0) >> (uint(-bitSize) & 63)
	n, hasSeparators := uint64(0), false
	for i := prefixLength; i < len(s); i++ {
		digit := uint64(digitValue(s[i]))
		if digit >= uint64(base) {
			if s[i] != '_' || !isLiteral {
				return 0, ErrSyntax
			}
			hasSeparators = true
			continue
		}
		overflow, scaled := bits.Mul64(n, uint64(base))
		n = scaled + digit
		if overflow != 0 || n < scaled || n > largest {
			return largest, ErrRange
		}
	}
	if hasSeparators && !separatesDigits(s, prefixLength, byte(base)) {
		return 0, ErrSyntax
	}
	return n, nil
}

// shortDecimal parses an optional sign and up to 18 digits, which cannot overflow.
func shortDecimal(s string) (n int64, ok bool) {
	digits, negative := cutSign(s)
	if digits == "" || len(digits) > 18 {
		return 0, false
	}
	for i := range len(digits) {
		digit := digits[i] - '0'
		if digit > 9 {
			return 0, false
		}
		n = n*10 + int64(digit)
	}
	if negative {
		n = -n
	}
	return n, true
}

func parseSigned(function, s string, base, bitSize int) (int64, error) {
	digits, negative := cutSign(s)
	magnitude, cause := parseMagnitude(digits, base, bitSize)
	largest := uint64(1)<<(uint(bitSize-1)&63) - 1
	if negative {
		largest++
	}
	if magnitude > largest {
		magnitude, cause = largest, ErrRange
	}
	if negative {
		magnitude = -magnitude
	}
	if cause != nil {
		return int64(magnitude), failure(function, s, cause)
	}
	return int64(magnitude), nil
}

// ParseUint is ParseInt for numbers without a sign.
func ParseUint(s string, base int, bitSize int) (uint64, error) {
	n, cause := parseMagnitude(s, base, bitSize)
	if cause != nil {
		return n, failure("ParseUint", s, cause)
	}
	return n, nil
}

// ParseInt reads an integer that fits in bitSize bits, where 0 stands for int. Base 0 accepts the
// prefixes and underscores of Go literals. A number out of range gives the nearest value and
// ErrRange. Errors are of type *NumError.
func ParseInt(s string, base int, bitSize int) (i int64, err error) {
	if base == 10 && (bitSize == 64 || bitSize == 0) {
		if n, ok := shortDecimal(s); ok {
			return n, nil
		}
	}
	return parseSigned("ParseInt", s, base, bitSize)
}

// Atoi reads a decimal int.
func Atoi(s string) (int, error) {
	if n, ok := shortDecimal(s); ok {
		return int(n), nil
	}
	n, err := parseSigned("Atoi", s, 10, 0)
	return int(n), err
}
