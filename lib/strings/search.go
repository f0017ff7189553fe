// Package strings searches, splits and transforms UTF-8 strings. A search returns a position in
// bytes, or -1 when it finds nothing.
package strings

import (
	"internal/rt"
	"internal/text"
	"unicode"
	"unicode/utf8"
)

func Compare(a, b string) int        { return rt.CompareString(a, b) }
func Index(s, substr string) int     { return text.Index(s, substr) }
func IndexByte(s string, c byte) int { return rt.IndexByteString(s, c) }

// Count counts the occurrences that do not overlap. An empty substr surrounds every rune.
func Count(s, substr string) int { return text.Count(s, substr) }

func Contains(s, substr string) bool                { return Index(s, substr) >= 0 }
func ContainsAny(s, chars string) bool              { return IndexAny(s, chars) >= 0 }
func ContainsRune(s string, r rune) bool            { return IndexRune(s, r) >= 0 }
func ContainsFunc(s string, f func(rune) bool) bool { return IndexFunc(s, f) >= 0 }

func HasPrefix(s, prefix string) bool { return len(prefix) <= len(s) && s[:len(prefix)] == prefix }

func HasSuffix(s, suffix string) bool {
	return len(suffix) <= len(s) && s[len(s)-len(suffix):] == suffix
}

// IndexRune finds r. A malformed byte counts as utf8.RuneError.
func IndexRune(s string, r rune) int {
	if uint32(r) < utf8.RuneSelf {
		return IndexByte(s, byte(r))
	}
	return indexLongRune(s, r)
}

func indexLongRune(s string, r rune) int {
	if r == utf8.RuneError {
		return IndexFunc(s, func(c rune) bool { return c == utf8.RuneError })
	}
	encoded := string(r)
	if !utf8.ValidRune(r) || encoded == "" {
		return -1
	}
	return Index(s, encoded)
}

// IndexFunc finds the first rune that satisfies f.
func IndexFunc(s string, f func(rune) bool) int {
	for i, r := range s {
		if f(r) {
			return i
		}
	}
	return -1
}

// LastIndexFunc finds the last rune that satisfies f.
func LastIndexFunc(s string, f func(rune) bool) int {
	for end := len(s); end > 0; {
		r, size := utf8.DecodeLastRuneInString(s[:end])
		if end -= size; f(r) {
			return end
		}
	}
	return -1
}

// A byteSet is a table, which is quicker both to fill and to ask than bits are.
type byteSet [256]bool

// fillASCII adds the bytes of chars, and reports whether they are all ASCII.
func (set *byteSet) fillASCII(chars string) bool {
	var all byte
	for i := range len(chars) {
		set[chars[i]] = true
		all |= chars[i]
	}
	return all < utf8.RuneSelf
}

// hasRune is ContainsRune without the call, where chars is too short to repay a vector search.
func hasRune(chars string, r rune) bool {
	if r >= utf8.RuneSelf || len(chars) > 2 {
		return ContainsRune(chars, r)
	}
	return chars != "" && (chars[0] == byte(r) || chars[len(chars)-1] == byte(r))
}

// repaysSet reports whether filling a byteSet beats searching chars for each rune of s.
func repaysSet(s, chars string) bool { return len(s) > 2+len(chars)/4 }

// IndexAny finds the first rune that is in chars.
func IndexAny(s, chars string) int {
	if len(chars) == 1 {
		return IndexRune(s, onlyRune(chars))
	}
	if repaysSet(s, chars) {
		var set byteSet
		if set.fillASCII(chars) {
			for i := range len(s) {
				if set[s[i]] {
					return i
				}
			}
			return -1
		}
	}
	return IndexFunc(s, func(r rune) bool { return hasRune(chars, r) })
}

// onlyRune decodes a string of one byte.
func onlyRune(s string) rune {
	if s[0] >= utf8.RuneSelf {
		return utf8.RuneError
	}
	return rune(s[0])
}

// LastIndexAny finds the last rune that is in chars.
func LastIndexAny(s, chars string) int {
	if repaysSet(s, chars) {
		var set byteSet
		if set.fillASCII(chars) {
			i := len(s) - 1
			for i >= 0 && !set[s[i]] {
				i--
			}
			return i
		}
	}
	return LastIndexFunc(s, func(r rune) bool { return hasRune(chars, r) })
}

// LastIndexByte finds the last c.
func LastIndexByte(s string, c byte) int {
	i := len(s) - 1
	for i >= 0 && s[i] != c {
		i--
	}
	return i
}

// LastIndex finds the last substr.
func LastIndex(s, substr string) int {
	n := len(substr)
	if n == 0 {
		return len(s)
	}
	// Only windows whose bytes add up as substr's do are compared, which keeps repetitive text cheap.
	surplus := 0
	for i := range min(n, len(s)) {
		surplus += int(s[len(s)-1-i]) - int(substr[i])
	}
	for at := len(s) - n; at >= 0; at-- {
		if surplus == 0 && s[at] == substr[0] && s[at:at+n] == substr {
			return at
		}
		if at > 0 {
			surplus += int(s[at-1]) - int(s[at+n-1])
		}
	}
	return -1
}

// EqualFold reports whether s and t are equal under simple Unicode case folding.
func EqualFold(s, t string) bool {
	for i := range min(len(s), len(t)) {
		a, b := s[i], t[i]
		if a|b >= utf8.RuneSelf {
			return runesFoldEqual(s[i:], t[i:])
		}
		if a != b && (a^b != 0x20 || a|0x20-'a' >= 26) {
			return false
		}
	}
	return len(s) == len(t)
}

func runesFoldEqual(s, t string) bool {
	for _, a := range s {
		b, size := utf8.DecodeRuneInString(t)
		if size == 0 {
			return false
		}
		for folded := a; folded != b; {
			if folded = unicode.SimpleFold(folded); folded == a {
				return false
			}
		}
		t = t[size:]
	}
	return t == ""
}
