package strings

import (
	"internal/text"
	"unicode/utf8"
)

// Cut splits s around the first sep. Without one it returns s, "", false.
func Cut(s, sep string) (before, after string, found bool) {
	at := Index(s, sep)
	if at < 0 {
		return s, "", false
	}
	return s[:at], s[at+len(sep):], true
}

// CutPrefix removes prefix, and reports whether it was there.
func CutPrefix(s, prefix string) (after string, found bool) {
	if HasPrefix(s, prefix) {
		return s[len(prefix):], true
	}
	return s, false
}

// CutSuffix removes suffix, and reports whether it was there.
func CutSuffix(s, suffix string) (before string, found bool) {
	if HasSuffix(s, suffix) {
		return s[:len(s)-len(suffix)], true
	}
	return s, false
}

func TrimPrefix(s, prefix string) string {
	s, _ = CutPrefix(s, prefix)
	return s
}

func TrimSuffix(s, suffix string) string {
	s, _ = CutSuffix(s, suffix)
	return s
}

// TrimLeftFunc removes the leading runes that satisfy f.
func TrimLeftFunc(s string, f func(rune) bool) string {
	for i, r := range s {
		if !f(r) {
			return s[i:]
		}
	}
	return ""
}

// TrimRightFunc removes the trailing runes that satisfy f.
func TrimRightFunc(s string, f func(rune) bool) string {
	for len(s) > 0 {
		r, size := utf8.DecodeLastRuneInString(s)
		if !f(r) {
			break
		}
		s = s[:len(s)-size]
	}
	return s
}

func TrimFunc(s string, f func(rune) bool) string { return TrimRightFunc(TrimLeftFunc(s, f), f) }

// Most trims remove few runes, so only one that goes on for longer than this fills a byteSet.
const shortTrim = 4

func isOneASCII(cutset string) bool { return len(cutset) == 1 && cutset[0] < utf8.RuneSelf }

// TrimLeft removes the leading runes that are in cutset.
func TrimLeft(s, cutset string) string {
	if !isOneASCII(cutset) {
		return trimLeftAny(s, cutset)
	}
	start := 0
	for start < len(s) && s[start] == cutset[0] {
		start++
	}
	return s[start:]
}

func trimLeftAny(s, cutset string) string {
	for i, r := range s {
		if !hasRune(cutset, r) {
			return s[i:]
		}
		if i != shortTrim {
			continue
		}
		if set := new(byteSet); set.fillASCII(cutset) {
			for i < len(s) && set[s[i]] {
				i++
			}
			return s[i:]
		}
	}
	return ""
}

// TrimRight removes the trailing runes that are in cutset.
func TrimRight(s, cutset string) string {
	if !isOneASCII(cutset) {
		return trimRightAny(s, cutset)
	}
	end := len(s)
	for end > 0 && s[end-1] == cutset[0] {
		end--
	}
	return s[:end]
}

func trimRightAny(s, cutset string) string {
	for trimmed := 0; len(s) > 0; trimmed++ {
		r, size := utf8.DecodeLastRuneInString(s)
		if !hasRune(cutset, r) {
			break
		}
		s = s[:len(s)-size]
		if trimmed != shortTrim {
			continue
		}
		if set := new(byteSet); set.fillASCII(cutset) {
			end := len(s)
			for end > 0 && set[s[end-1]] {
				end--
			}
			return s[:end]
		}
	}
	return s
}

func Trim(s, cutset string) string { return TrimLeft(TrimRight(s, cutset), cutset) }

// TrimSpace removes leading and trailing white space, as Unicode defines it.
func TrimSpace(s string) string {
	start, end := text.WithoutSpace(s)
	return s[start:end]
}
